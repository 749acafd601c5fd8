package sdptest

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// The problems here have small integers for data, so that each property holds exactly. Each has one block.

// integers returns a symmetric matrix of them.
func integers(rng *rand.Rand, n int) *mat.Dense {
	a := mat.NewDense(n, n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			setBoth(a, i, j, float64(rng.IntN(9)-4))
		}
	}
	return a
}

func setBoth(a *mat.Dense, i, j int, value float64) {
	a.Set(i, j, value)
	a.Set(j, i, value)
}

// leading returns the diagonal matrix with so many ones, and then zeros.
func leading(n, ones int) *mat.Dense {
	a := mat.NewDense(n, n, nil)
	for i := range ones {
		a.Set(i, i, 1)
	}
	return a
}

// withInner changes a's corner so that its product with b, whose corner is 1, has the given value.
func withInner(a, b *mat.Dense, value float64) *mat.Dense {
	a.Set(0, 0, a.At(0, 0)+value-Inner(a, b))
	return a
}

// hidden returns the SDP of F_0 to F_m after a congruence by a unit triangular matrix, which changes no answer.
func hidden(rng *rand.Rand, cost []float64, matrices []*mat.Dense) *sdlcp.Conic {
	n, _ := matrices[0].Dims()
	basis, order := mat.NewDense(n, n, nil), rng.Perm(n)
	for i := range n {
		basis.Set(i, order[i], 1)
		for j := range i {
			basis.Set(i, order[j], float64(rng.IntN(3)-1))
		}
	}
	p := &sdlcp.Conic{Blocks: Blocks(n), Cost: cost}
	for _, f := range matrices {
		p.F = append(p.F, appendBlock(nil, 0, p.Blocks[0], Times(basis.T(), f, basis)))
	}
	return p
}

// WithoutX returns a problem with no feasible x. It has a certificate of the given rank, and none of a higher one.
func WithoutX(rng *rand.Rand, n, rank, m int) *sdlcp.Conic {
	ray := leading(n, rank)
	matrices := []*mat.Dense{withInner(integers(rng, n), ray, 1)}
	for range m {
		matrices = append(matrices, withInner(integers(rng, n), ray, 0))
	}
	if rank < n {
		// A semidefinite F_i confines every certificate.
		matrices[1] = Sum(Term{1, Identity(n)}, Term{-1, ray})
	}
	// Y = I is feasible.
	cost := make([]float64, m)
	for i := range cost {
		cost[i] = mat.Trace(matrices[i+1])
	}
	return hidden(rng, cost, matrices)
}

// WithoutY returns a problem with no feasible Y. It has a certificate whose X has the given rank, and none of a higher one.
func WithoutY(rng *rand.Rand, n, rank, m int) *sdlcp.Conic {
	rest := leading(n, n-rank)
	matrices, cost := []*mat.Dense{Sum(Term{-1, Identity(n)}), Sum(Term{1, Identity(n)}, Term{-1, rest})}, []float64{-1}
	for range m - 1 {
		f := integers(rng, n)
		if rank < n {
			// No Σ x_i F_i has a trace outside the ray's range.
			f = withInner(f, rest, 0)
		}
		matrices, cost = append(matrices, f), append(cost, float64(rng.IntN(5)-2))
	}
	return hidden(rng, cost, matrices)
}

// chain returns F_k with F_k•Y = Y_kk + 2·Y_{k−1,n}, for k up to depth. Were all zero, each row of Y would empty the next.
func chain(n, depth int) (matrices []*mat.Dense) {
	for k := range depth {
		f := mat.NewDense(n, n, nil)
		f.Set(k, k, 1)
		if k > 0 {
			setBoth(f, k-1, n-1, 1)
		}
		matrices = append(matrices, f)
	}
	return matrices
}

// OnAFace returns a problem whose Y has no interior, by a chain of the given depth, and its optimum.
func OnAFace(rng *rand.Rand, depth int) (p *sdlcp.Conic, optimum float64) {
	// On the face Y is a 2 × 2 block of trace 1, and F_0 is diag(a, b) there.
	n, constant := depth+2, integers(rng, depth+2)
	setBoth(constant, n-2, n-1, 0)
	matrices := append(append([]*mat.Dense{constant}, chain(n, depth)...), leading(n, n))
	return hidden(rng, append(make([]float64, depth), 1), matrices), max(constant.At(n-2, n-2), constant.At(n-1, n-1))
}

// NearlyFeasible returns a problem with no feasible Y and no certificate: the end of a chain asks for a negative diagonal entry.
func NearlyFeasible(rng *rand.Rand, depth int) *sdlcp.Conic {
	n := depth + 1
	return hidden(rng, append(make([]float64, depth-1), -1), append([]*mat.Dense{Sum(Term{-1, Identity(n)})}, chain(n, depth)...))
}

// FarAway returns min x_1 with x_1·x_2 ≥ size² and x_2 ≤ 1, which is well posed, and has the optimum size².
func FarAway(rng *rand.Rand, size float64) *sdlcp.Conic {
	return hidden(rng, []float64{1, 0}, []*mat.Dense{
		mat.NewDense(3, 3, []float64{0, size, 0, size, 0, 0, 0, 0, -1}), leading(3, 1), mat.NewDense(3, 3, []float64{0, 0, 0, 0, 1, 0, 0, 0, -1}),
	})
}
