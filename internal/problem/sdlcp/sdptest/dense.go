package sdptest

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Dense returns the whole n × n matrix that has the given entries.
func Dense(p *sdlcp.Conic, entries iter.Seq[sdlcp.Entry]) *mat.Dense {
	a, first := mat.NewDense(p.N(), p.N(), nil), offsets(p)
	for e := range entries {
		i, j := first[e.Block]+int(e.Row), first[e.Block]+int(e.Col)
		a.Set(i, j, e.Value)
		a.Set(j, i, e.Value)
	}
	return a
}

func offsets(p *sdlcp.Conic) []int {
	first := []int{0}
	for b, block := range p.Blocks {
		first = append(first, first[b]+block.Size)
	}
	return first
}

// View returns one block of a whole matrix.
func View(p *sdlcp.Conic, a *mat.Dense, block int) *mat.Dense {
	first := offsets(p)
	return a.Slice(first[block], first[block+1], first[block], first[block+1]).(*mat.Dense)
}

// Inner returns A•B.
func Inner(a, b mat.Matrix) float64 {
	var product mat.Dense
	product.MulElem(a, b)
	return mat.Sum(&product)
}

// Times returns the product of the factors.
func Times(factors ...mat.Matrix) *mat.Dense {
	var product mat.Dense
	product.Product(factors...)
	return &product
}

// Term is a multiple of a matrix.
type Term struct {
	Weight float64
	Matrix mat.Matrix
}

// Sum adds up the terms.
func Sum(terms ...Term) *mat.Dense {
	rows, cols := terms[0].Matrix.Dims()
	var scaled mat.Dense
	sum := mat.NewDense(rows, cols, nil)
	for _, t := range terms {
		scaled.Scale(t.Weight, t.Matrix)
		sum.Add(sum, &scaled)
	}
	return sum
}

// Symmetric returns (A + Aᵀ)/2.
func Symmetric(a mat.Matrix) *mat.Dense { return Sum(Term{0.5, a}, Term{0.5, a.T()}) }

// Distance returns the Frobenius norm of A − B.
func Distance(a, b mat.Matrix) float64 { return mat.Norm(Sum(Term{1, a}, Term{-1, b}), 2) }

// LeastEigenvalue returns that of a symmetric matrix.
func LeastEigenvalue(a *mat.Dense) float64 {
	n, _ := a.Dims()
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(n, mat.DenseCopyOf(a).RawMatrix().Data), false) {
		return math.NaN()
	}
	return eigen.Values(nil)[0]
}

// leastInCones returns the least eigenvalue over the blocks, which for a second-order one is v_0 − ‖v_1‖.
func leastInCones(p *sdlcp.Conic, a *mat.Dense) float64 {
	spectral := mat.DenseCopyOf(a)
	for b, block := range p.Blocks {
		if view := View(p, spectral, b); block.Cone == sdlcp.SecondOrder {
			least := view.At(0, 0) - mat.Norm(view.Slice(1, block.Size, 1, block.Size), 2)
			view.Scale(least, Identity(block.Size))
		}
	}
	return LeastEigenvalue(spectral)
}

// Point is a solution, or a direction, in whole matrices.
type Point struct {
	Variables []float64
	X, Y      *mat.Dense
}

// PointOf gathers a solution.
func PointOf(p *sdlcp.Conic, s sdlcp.Solution) Point {
	rounded := func(entries iter.Seq[sdlcp.EntryOf[number.Number]]) *mat.Dense {
		var f sdlcp.Sparse
		for e := range entries {
			f = append(f, sdlcp.Entry{Block: e.Block, Row: e.Row, Col: e.Col, Value: e.Value.Float64()})
		}
		return Dense(p, slices.Values(f))
	}
	point := Point{X: rounded(s.X), Y: rounded(s.Y)}
	for _, x := range s.Variables {
		point.Variables = append(point.Variables, x.Float64())
	}
	return point
}

// Residuals returns Σ x_i F_i − F_0 − X and the c_i − F_i•Y.
func Residuals(p *sdlcp.Conic, at Point) (primal *mat.Dense, dual []float64) {
	primal = Sum(Term{-1, at.X}, Term{-1, Dense(p, slices.Values(p.F[0]))})
	for i, c := range p.Cost {
		f := Dense(p, slices.Values(p.F[i+1]))
		primal = Sum(Term{1, primal}, Term{at.Variables[i], f})
		dual = append(dual, c-Inner(f, at.Y))
	}
	return primal, dual
}

// Errors returns the DIMACS errors, straight from their definitions.
func Errors(p *sdlcp.Conic, at Point) [6]float64 {
	primalResidual, dualResidual := Residuals(p, at)
	constant := Dense(p, slices.Values(p.F[0]))
	primal, dual, costScale, squares := 0.0, Inner(constant, at.Y), 1.0, 0.0
	for i, c := range p.Cost {
		primal, costScale, squares = primal+c*at.Variables[i], max(costScale, 1+math.Abs(c)), squares+dualResidual[i]*dualResidual[i]
	}
	constantScale, gapScale := 1+max(mat.Max(constant), -mat.Min(constant)), 1+math.Abs(primal)+math.Abs(dual)
	return [6]float64{
		math.Sqrt(squares) / costScale, max(0, -leastInCones(p, at.Y)) / costScale,
		mat.Norm(primalResidual, 2) / constantScale, max(0, -leastInCones(p, at.X)) / constantScale,
		(primal - dual) / gapScale, Inner(at.X, at.Y) / gapScale,
	}
}

// Identity returns I.
func Identity(n int) mat.Matrix { return mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)) }

// IdentityOf returns that of a problem's cones, which in a second-order one is (√w, 0) for its weight w.
func IdentityOf(p *sdlcp.Conic) *mat.Dense {
	identity := mat.DenseCopyOf(Identity(p.N()))
	for b, block := range p.Blocks {
		if view := View(p, identity, b); block.Cone == sdlcp.SecondOrder {
			view.Zero()
			view.Set(0, 0, math.Sqrt(float64(block.Size/2)))
		}
	}
	return identity
}
