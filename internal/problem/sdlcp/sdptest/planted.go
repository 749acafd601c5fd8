// Package sdptest makes problems with known solutions, and checks points with plain dense matrices.
package sdptest

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Texture is a kind of data, for one block of one constraint.
type Texture int

// The textures, each of which some formula of the solver is made for.
const (
	Empty Texture = iota
	Full
	OneEntry
	FewEntries
	Arrow
	RankOne
)

// Recipe describes a random problem.
type Recipe struct {
	Blocks []sdlcp.Block
	M      int
	// Textures are drawn from, for all constraints but the first, which is I.
	Textures []Texture
}

// Constraints returns a problem that has F_1 to F_m, and zeros for c and F_0.
func (r Recipe) Constraints(rng *rand.Rand) *sdlcp.Conic {
	p := &sdlcp.Conic{Blocks: r.Blocks, Cost: make([]float64, r.M), F: make([]sdlcp.Sparse, r.M+1)}
	for i := 1; i <= r.M; i++ {
		for b, block := range r.Blocks {
			f := mat.NewSymDense(block.Size, nil)
			switch {
			case i == 1 && block.Cone == sdlcp.SecondOrder:
				f.SetSym(0, 0, 1)
			case i == 1:
				for j := range block.Size {
					f.SetSym(j, j, 1)
				}
			default:
				r.Textures[rng.IntN(len(r.Textures))].fill(rng, f, block.IsVector(), i)
			}
			p.F[i] = appendBlock(p.F[i], b, block, f)
		}
	}
	return p
}

func (t Texture) fill(rng *rand.Rand, f *mat.SymDense, diagonal bool, constraint int) {
	n := f.SymmetricDim()
	switch t {
	case Empty:
	case OneEntry, FewEntries:
		// The first entry differs from one constraint to the next, which keeps them independent.
		i, j := constraint%n, (constraint%n+constraint/n*3)%n
		for range 1 + 3*int(t-OneEntry) {
			if diagonal {
				j = i
			}
			f.SetSym(i, j, rng.NormFloat64())
			i, j = rng.IntN(n), rng.IntN(n)
		}
	case Arrow:
		for row, j := rng.IntN(n), 0; j < n; j++ {
			f.SetSym(row, j, rng.NormFloat64())
		}
	case RankOne:
		v := mat.NewVecDense(n, nil)
		for j := range n {
			v.SetVec(j, float64(rng.IntN(7)-3))
		}
		f.SymOuterK(-0.125, v)
	case Full:
		for k := range n * n {
			f.SetSym(k/n, k%n, rng.NormFloat64())
		}
	}
}

func appendBlock(f sdlcp.Sparse, index int, block sdlcp.Block, values mat.Matrix) sdlcp.Sparse {
	for i := range block.Size {
		for j := i; j < block.Size && (j == i || !block.IsVector()); j++ {
			if v := values.At(i, j); v != 0 {
				f = append(f, sdlcp.Entry{Block: int32(index), Row: int32(i), Col: int32(j), Value: v})
			}
		}
	}
	return f
}

// Planted returns a problem built around a strictly complementary solution, and its optimal value.
func (r Recipe) Planted(rng *rand.Rand) (p *sdlcp.Conic, optimum float64) {
	p = r.Constraints(rng)
	X, Y := complementary(rng, p)
	// F_0 = Σ x_i F_i − X, and c_i = F_i•Y.
	X.Scale(-1, X)
	for i := range r.M {
		f, x := Dense(p, slices.Values(p.F[i+1])), rng.NormFloat64()
		p.Cost[i] = Inner(f, Y)
		optimum += x * p.Cost[i]
		f.Scale(x, f)
		X.Add(X, f)
	}
	for b, block := range r.Blocks {
		p.F[0] = appendBlock(p.F[0], b, block, View(p, X, b))
	}
	return p, optimum
}

func orthonormal(rng *rand.Rand, block sdlcp.Block) *mat.Dense {
	q := mat.NewDense(block.Size, block.Size, nil)
	q.Apply(func(i, j int, _ float64) float64 {
		if block.IsVector() && i != j {
			return 0
		}
		return rng.NormFloat64()
	}, q)
	var qr mat.QR
	qr.Factorize(q)
	qr.QTo(q)
	return q
}

// complementary returns random X, Y ⪰ 0 with X·Y = 0 and X + Y ≻ 0.
func complementary(rng *rand.Rand, p *sdlcp.Conic) (X, Y *mat.Dense) {
	X, Y = mat.NewDense(p.N(), p.N(), nil), mat.NewDense(p.N(), p.N(), nil)
	for b, block := range p.Blocks {
		if block.Cone == sdlcp.SecondOrder {
			complementaryVectors(rng, View(p, X, b), View(p, Y, b))
			continue
		}
		basis := orthonormal(rng, block)
		for k := range block.Size {
			side := View(p, X, b)
			if k%3 == 0 {
				side = View(p, Y, b)
			}
			side.RankOne(side, 1+rng.Float64(), basis.ColView(k), basis.ColView(k))
		}
	}
	return X, Y
}

// complementaryVectors does the same in a second-order cone: mostly both lie on its boundary, and else one is zero.
func complementaryVectors(rng *rand.Rand, x, y *mat.Dense) {
	n, _ := x.Dims()
	direction := mat.NewVecDense(n-1, nil)
	for i := range n - 1 {
		direction.SetVec(i, rng.NormFloat64())
	}
	direction.ScaleVec(1/direction.Norm(2), direction)
	for sign, side := range []*mat.Dense{x, y} {
		side.Set(0, 0, 1)
		for i := 1; i < n; i++ {
			side.Set(i, i, float64(1-2*sign)*direction.AtVec(i-1))
		}
	}
	switch rng.IntN(4) {
	case 0:
		x.Set(0, 0, 2)
		y.Zero()
	case 1:
		y.Set(0, 0, 2)
		x.Zero()
	}
	x.Scale(1+rng.Float64(), x)
}
