package sdptest

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Monotone describes a random general SDLCP: Y = L(X) + Aᵀ·z + Q with side equations A·X = b.
type Monotone struct {
	Blocks []sdlcp.Block
	// Free is the number of side equations.
	Free int
	// L is G·Gᵀ + Shift·I + a skew part.
	Shift float64
	// Mixed replaces the equations with combinations of them, so that neither X nor Y is explicit.
	Mixed bool
}

// Planted returns the problem, and its solution, which is strictly complementary.
func (r Monotone) Planted(rng *rand.Rand) (*sdlcp.General, Point) {
	positions, frame := sdlcp.AllEntries[float64](r.Blocks), &sdlcp.Conic{Blocks: r.Blocks}
	n, k := len(positions), len(positions)+r.Free
	random := func(rows, cols int) *mat.Dense {
		a := mat.NewDense(rows, cols, nil)
		a.Apply(func(int, int, float64) float64 { return rng.NormFloat64() / math.Sqrt(float64(cols)) }, a)
		return a
	}
	// The columns are X, Y and z, with entries off the diagonal scaled by √2.
	g, skew, equations := random(n, n), random(n, n), mat.NewDense(k, 2*n+r.Free, nil)
	equations.Slice(0, n, 0, n).(*mat.Dense).Copy(Sum(Term{-1, Times(g, g.T())}, Term{-r.Shift, Identity(n)}, Term{1, skew}, Term{-1, skew.T()}))
	equations.Slice(0, n, n, 2*n).(*mat.Dense).Copy(Identity(n))
	if r.Free > 0 {
		a := random(r.Free, n)
		equations.Slice(n, k, 0, n).(*mat.Dense).Copy(a)
		equations.Slice(0, n, 2*n, 2*n+r.Free).(*mat.Dense).Copy(a.T())
	}
	if r.Mixed {
		equations = Times(random(k, k), equations)
	}
	p := &sdlcp.General{Blocks: r.Blocks, Free: r.Free, RHS: make([]float64, k)}
	for row := range k {
		var parts [3]sdlcp.Sparse
		for col, value := range equations.RawRowView(row) {
			entry := sdlcp.Entry{Col: int32(col - 2*n), Value: value}
			if col < 2*n {
				entry = positions[col%n]
				if entry.Row != entry.Col {
					value /= math.Sqrt2
				}
			}
			entry.Value = value
			if value != 0 {
				parts[min(2, col/n)] = append(parts[min(2, col/n)], entry)
			}
		}
		p.P, p.Q, p.B = append(p.P, parts[0]), append(p.Q, parts[1]), append(p.B, parts[2])
	}
	solution := Point{Variables: make([]float64, r.Free)}
	solution.X, solution.Y = complementary(rng, frame)
	for j := range solution.Variables {
		solution.Variables[j] = rng.NormFloat64()
	}
	p.RHS = LeftSides(p, solution)
	return p, solution
}

// LeftSides returns the P_k•X + Q_k•Y + Σ B_kj·z_j.
func LeftSides(p *sdlcp.General, at Point) []float64 {
	frame, sides := &sdlcp.Conic{Blocks: p.Blocks}, make([]float64, p.K())
	for k := range sides {
		sides[k] = Inner(Dense(frame, slices.Values(p.P[k])), at.X) + Inner(Dense(frame, slices.Values(p.Q[k])), at.Y)
		for _, entry := range p.B[k] {
			sides[k] += entry.Value * at.Variables[entry.Col]
		}
	}
	return sides
}

// Weighted describes a weighted nearest correlation problem: Y = W∘X + Diag(z) + C, with the diagonal of X given.
type Weighted struct {
	Blocks []sdlcp.Block
	// The weights lie between 1 and Spread.
	Spread float64
}

// Planted returns the problem, and its solution. Diagonal blocks have no side equations.
func (w Weighted) Planted(rng *rand.Rand) (*sdlcp.General, Point) {
	p := &sdlcp.General{Blocks: w.Blocks}
	add := func(x, y, z sdlcp.Sparse) { p.P, p.Q, p.B = append(p.P, x), append(p.Q, y), append(p.B, z) }
	for _, x := range sdlcp.AllEntries[float64](w.Blocks) {
		y := x
		x.Value, y.Value = -math.Pow(w.Spread, rng.Float64()), 1
		if x.Row != x.Col || w.Blocks[x.Block].IsVector() {
			add(sdlcp.Sparse{x}, sdlcp.Sparse{y}, nil)
			continue
		}
		add(sdlcp.Sparse{x}, sdlcp.Sparse{y}, sdlcp.Sparse{{Col: int32(p.Free), Value: -1}})
		add(sdlcp.Sparse{y}, nil, nil)
		p.Free++
	}
	solution := Point{Variables: make([]float64, p.Free)}
	solution.X, solution.Y = complementary(rng, &sdlcp.Conic{Blocks: w.Blocks})
	p.RHS = make([]float64, len(p.P))
	p.RHS = LeftSides(p, solution)
	return p, solution
}
