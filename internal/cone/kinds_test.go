package cone_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// kinds is the truth that the battery holds each cone to, in formulas that share nothing with the package. A new cone needs a row here.
var kinds = map[sdlcp.Cone]kind{
	sdlcp.Zero:         {sizes: []int{2, 1}, sides: [2]shape{origin, everything}},
	sdlcp.Free:         {sizes: []int{2, 1}, sides: [2]shape{everything, origin}},
	sdlcp.Nonnegative:  {sizes: []int{3, 1}, sides: selfDual(orthant(1)), barrier: orthantBarrier, product: entrywise, projects: true},
	sdlcp.Nonpositive:  {sizes: []int{3, 1}, sides: selfDual(orthant(-1))},
	sdlcp.SecondOrder:  {sizes: []int{3, 2, 26, 6}, sides: selfDual(lorentz), barrier: lorentzBarrier, product: arrow, projects: true},
	sdlcp.Rotated:      {sizes: []int{3, 2, 7}, sides: selfDual(rotated)},
	sdlcp.Semidefinite: {sizes: []int{2, 25, 1, 5}, sides: selfDual(matrices)},
	sdlcp.Hermitian:    {sizes: []int{1, 4}, sides: selfDual(matrices)},
}

func TestEveryKindHasARow(t *testing.T) {
	for c := sdlcp.Cone(0); sdlcp.ConeName(c) != ""; c++ {
		if len(kinds[c].sizes) == 0 {
			t.Errorf("the %s cone has no row in kinds", sdlcp.ConeName(c))
		}
	}
}

// kind describes one cone. Its vectors list a block's entries in the order of sdlcp.Positions.
type kind struct {
	sizes []int
	// sides is the cone and its dual.
	sides [2]shape
	// barrier, product and projects are set exactly if it is a Barrier, a Jordan and a Projector.
	barrier  func(v []float64) float64
	product  func(x, y []float64) []float64
	projects bool
}

type shape struct {
	// depth is how far v can move against the inward direction and stay inside. Outside it is minus the violation.
	depth func(b sdlcp.Block, v []float64) float64
	// boundary returns a point of depth 0, and the inward direction. They are of small integers, so exact in every arithmetic.
	boundary func(rng *rand.Rand, b sdlcp.Block) (point, inward []float64)
	// flat is for a cone with no inside, and whole for one with no outside.
	flat, whole bool
}

func selfDual(s shape) [2]shape { return [2]shape{s, s} }

func integers(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = []float64{-2, -1, 1, 2}[rng.IntN(4)]
	}
	return v
}

var origin = shape{
	depth: func(_ sdlcp.Block, v []float64) float64 { return -floats.Norm(v, math.Inf(1)) },
	boundary: func(rng *rand.Rand, b sdlcp.Block) (point, inward []float64) {
		return make([]float64, b.Size), slices.Repeat([]float64{float64(2*rng.IntN(2) - 1)}, b.Size)
	},
	flat: true,
}

var everything = shape{
	depth: func(sdlcp.Block, []float64) float64 { return math.Inf(1) },
	boundary: func(rng *rand.Rand, b sdlcp.Block) (point, inward []float64) {
		return integers(rng, b.Size), integers(rng, b.Size)
	},
	whole: true,
}

func orthant(sign float64) shape {
	return shape{
		depth: func(_ sdlcp.Block, v []float64) float64 { return floats.Min(scaled(sign, v)) },
		boundary: func(rng *rand.Rand, b sdlcp.Block) (point, inward []float64) {
			for _, i := range rng.Perm(b.Size) {
				point, inward = append(point, sign*float64(i)), append(inward, sign)
			}
			return point, inward
		},
	}
}

func orthantBarrier(v []float64) float64 { return -math.Log(floats.Prod(v)) }

func entrywise(x, y []float64) []float64 { return floats.MulTo(make([]float64, len(x)), x, y) }

var lorentz = shape{
	depth: func(_ sdlcp.Block, v []float64) float64 { return v[0] - floats.Norm(v[1:], 2) },
	boundary: func(rng *rand.Rand, b sdlcp.Block) (point, inward []float64) {
		// The tail has a square number of entries ±1, so its norm is an integer.
		point, inward = make([]float64, b.Size), make([]float64, b.Size)
		norm := int(math.Sqrt(float64(b.Size - 1)))
		for i := range norm * norm {
			point[b.Size-1-i] = float64(2*rng.IntN(2) - 1)
		}
		point[0], inward[0] = float64(norm), 1
		return point, inward
	},
}

// lorentzBarrier counts the usual one once for each cone of size 3 that the tail would fill.
func lorentzBarrier(v []float64) float64 {
	return -math.Ceil(float64(len(v)-1)/2) / 2 * math.Log(v[0]*v[0]-floats.Dot(v[1:], v[1:]))
}

func arrow(x, y []float64) []float64 {
	z := plus(scaled(x[0], y), y[0], x)
	z[0] = floats.Dot(x, y)
	return z
}

var rotated = shape{
	// The cone is that of the semidefinite matrices [v_0, s; s, v_1], with 2·s² = ‖u‖².
	depth: func(_ sdlcp.Block, v []float64) float64 {
		s := floats.Norm(v[2:], 2) / math.Sqrt2
		return leastEigenvalue(mat.NewSymDense(2, []float64{v[0], s, s, v[1]}))
	},
	boundary: func(rng *rand.Rand, b sdlcp.Block) (point, inward []float64) {
		point, inward = integers(rng, b.Size), make([]float64, b.Size)
		i := rng.IntN(2)
		point[i], point[1-i], inward[0], inward[1] = 0.5, floats.Dot(point[2:], point[2:]), 1, 1
		return point, inward
	},
}

// matrices serves real and complex ones. An entry below the diagonal is the imaginary part of the one above.
var matrices = shape{
	depth: func(b sdlcp.Block, v []float64) float64 {
		// A + iB has the eigenvalues of [A, −B; B, A].
		n, a := b.Size, mat.NewSymDense(2*b.Size, nil)
		for k, at := range positionsOf(b) {
			if i, j := int(at.Row), int(at.Col); i <= j {
				a.SetSym(i, j, v[k])
				a.SetSym(n+i, n+j, v[k])
			} else {
				a.SetSym(j, n+i, -v[k])
				a.SetSym(i, n+j, v[k])
			}
		}
		return leastEigenvalue(a)
	},
	boundary: func(rng *rand.Rand, b sdlcp.Block) (point, inward []float64) {
		positions := positionsOf(b)
		point, inward = make([]float64, len(positions)), make([]float64, len(positions))
		// These are too few terms z·z* for the sum to be regular.
		for range b.Size - 1 {
			re, im := integers(rng, b.Size), make([]float64, b.Size)
			if b.Cone == sdlcp.Hermitian {
				im = integers(rng, b.Size)
			}
			for k, at := range positions {
				if i, j := at.Row, at.Col; i <= j {
					point[k] += re[i]*re[j] + im[i]*im[j]
				} else {
					point[k] += im[j]*re[i] - re[j]*im[i]
				}
			}
		}
		for k, at := range positions {
			if at.Row == at.Col {
				inward[k] = 1
			}
		}
		return point, inward
	},
}

func positionsOf(b sdlcp.Block) (positions []sdlcp.Position) {
	for entry := range sdlcp.Positions[float64]([]sdlcp.Block{b}) {
		positions = append(positions, sdlcp.Position{Row: entry.Row, Col: entry.Col})
	}
	return positions
}

func leastEigenvalue(a *mat.SymDense) float64 {
	var eigen mat.EigenSym
	if !eigen.Factorize(a, false) {
		return math.NaN()
	}
	return eigen.Values(nil)[0]
}

func scaled(c float64, v []float64) []float64 { return floats.ScaleTo(make([]float64, len(v)), c, v) }

func plus(x []float64, c float64, v []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(x)), x, c, v)
}
