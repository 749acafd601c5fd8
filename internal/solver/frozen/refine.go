package frozen

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// contraction is the least factor by which two passes must cut the residuals.
	contraction = 30
	// margin is how far below the tolerance the passes go, for they do not see the cones' errors.
	margin = 1e-3
)

// Pass describes the point after a correction.
type Pass struct {
	Quality sdlcp.Quality
	// LogSize is the logarithm of the norm of X·Y, plus those of the residuals.
	LogSize float64
}

// Refinement is the point of an SDP's model that is being corrected, in a high precision.
type Refinement[T any] struct {
	Point model.Point[T]

	model     *model.Model[T]
	scratch   model.Scratch[T]
	x         *model.Operand[T]
	residuals model.Residuals[T]
	dx        []T
}

// NewRefinement starts from a point of the model.
func NewRefinement[T any](m *model.Model[T], scratch model.Scratch[T], from sdlcp.Solution) *Refinement[T] {
	r := &Refinement[T]{Point: m.NewPoint(), model: m, scratch: scratch, residuals: m.NewResiduals(), dx: memory.Make[T](m.M)}
	m.SetPoint(r.Point, sdlcp.Gather(m.Engine, m.Layout, from))
	r.x = m.NewOperand(r.Point.X)
	return r
}

// Converge corrects the point, and reports whether its equations then meet the tolerance, given as a logarithm.
func (r *Refinement[T]) Converge(f Factors, logTolerance float64, report func(Pass)) bool {
	m, e, product := r.model, r.model.Engine, r.scratch.Second
	earlier, last := math.Inf(1), math.Inf(1)
	for pass := 0; ; pass++ {
		e.Poll()
		r.multiply(product)
		quality := m.Measure(r.Point, r.residuals, r.scratch.First)
		size := e.Add(e.Add(e.Norm(product), e.Norm(r.residuals.Primal[:m.Zero])), e.Norm(r.residuals.Dual))
		level := max(e.Log(size)-math.Log(quality.GapScale()), quality.LogError())
		// The first pass may lose ground, as it leaves the path. The second may not.
		if pass > 1 && !(level < earlier-math.Log(contraction)) || pass == 2 && !(level < last) {
			return false
		}
		earlier, last = last, level
		if pass > 0 {
			report(Pass{quality, e.Log(size)})
		}
		if level < logTolerance+math.Log(margin) {
			return true
		}
		r.correct(f, product, size)
	}
}

// multiply makes X follow x and the traces follow Y, and sets product to the symmetric part of X·Y.
func (r *Refinement[T]) multiply(product []T) {
	m, at := r.model, r.Point
	m.Combine(at.X, at.Variables)
	m.Engine.Axpy(at.X, m.Engine.MinusOne, m.Constant)
	clear(at.X[:m.Zero])
	clear(product[:m.Diagonal])
	for _, c := range m.Jordans {
		c.AddProduct(m.Engine, product, at.X, at.Y)
	}
	copy(at.Traces[:m.Diagonal], at.Y)
	m.Each(func(e *linalg.Engine[T], b *model.Block[T]) {
		r.x.Load(e, b)
		r.x.Multiply(e, b, b.Matrix(product), 0, b.Matrix(at.Y))
		e.Symmetrize(b.Matrix(product), 0.5)
		b.Traces(e, b.Coordinates(at.Traces), b.Matrix(at.Y))
	})
}

// correct scales the residuals to norm 1, so that the low precision can hold them, and scales its correction back. It overwrites product.
func (r *Refinement[T]) correct(f Factors, product []T, size T) {
	e := r.model.Engine
	e.Scale(product, e.Div(e.One, size), product)
	r.residuals.Set(e, e.Div(e.One, size), r.residuals)
	dx, dY := f.correct(exported(e, product), exported(e, r.residuals.Primal), exported(e, r.residuals.Dual))
	importInto(e, r.dx, dx)
	importInto(e, product, dY)
	e.Axpy(r.Point.Variables, size, r.dx)
	e.Axpy(r.Point.Y, size, product)
}
