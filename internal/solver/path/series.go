package path

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Series is the Taylor expansion Σ α^k (X_k, Y_k) of a path through the
// iterate, which is term 0. Matching powers of α in X(α)·Y(α) = target(α) gives
//
//	H(X_k·Y + X·Y_k) = H(target_k − Σ_{0<i<k} X_i·Y_{k−i}),
//
// so one factorisation serves every order.
type Series[T any] struct {
	model *model.Model[T]
	terms []newton.Direction[T]
	// The parts of the terms are the rows of these.
	variables, x, y, traces linalg.Matrix[T]
	order                   int
	// cross is borrowed scratch space in the full layout.
	cross             []T
	crossJob, loadJob model.BlockJob[T]
	// pair is nil unless the path is homogeneous.
	pair *homogeneous[T]
}

func newSeries[T any](m *model.Model[T], maxOrder int, cross []T) *Series[T] {
	rows := maxOrder + 1
	s := &Series[T]{
		model: m, terms: make([]newton.Direction[T], rows), cross: cross,
		variables: linalg.NewMatrix[T](rows, m.M), x: linalg.NewMatrix[T](rows, m.CoordinateSize),
		y: linalg.NewMatrix[T](rows, m.Size), traces: linalg.NewMatrix[T](rows, m.CoordinateSize),
	}
	for k := range s.terms {
		s.terms[k].Point = model.Point[T]{Variables: s.variables.Row(k), X: s.x.Row(k), Y: s.y.Row(k), Traces: s.traces.Row(k)}
		if k > 0 {
			s.terms[k].Operand, s.terms[k].Image = m.NewOperand(s.terms[k].X), memory.Make[T](m.M)
		}
	}
	s.crossJob = s.crossBlock
	s.loadJob = func(e *linalg.Engine[T], b *model.Block[T]) { s.terms[s.order].Operand.Load(e, b) }
	return s
}

// Term returns term k.
func (s *Series[T]) Term(k int) newton.Direction[T] { return s.terms[k] }

// Order returns the last term that has been computed.
func (s *Series[T]) Order() int { return s.order }

// MostOrder returns the last term that there is room for.
func (s *Series[T]) MostOrder() int { return len(s.terms) - 1 }

// Span makes the series the straight line from a point, which it overwrites, to an origin. The path then has no iterate until it is moved.
func (s *Series[T]) Span(from sdlcp.Point[T], to Origin) {
	e, at, line := s.model.Engine, s.terms[0].Point, s.terms[1].Point
	s.model.SetPoint(at, from)
	s.model.SetStart(line, e.From(to.X), e.From(to.Y))
	line.Add(e, e.MinusOne, at)
	s.order, s.pair = 1, nil
}

// Extend computes the next term, given its equations without the cross products.
func (s *Series[T]) Extend(system newton.System[T], equations newton.Equations[T]) {
	s.order++
	equations.Cross, equations.HasCross = s.cross, s.order > 1
	if equations.HasCross {
		system.Remainder(s.cross, s.order, s.x, s.y)
		s.model.Each(s.crossJob)
	}
	system.Solve(s.terms[s.order], equations)
	if s.pair != nil {
		s.pair.complete(s.order, s.terms[s.order], s.terms[0].Point, equations)
		s.model.Each(s.loadJob)
	}
}

// crossBlock sets a block of cross to Σ X_i·Y_{k−i}, for k = order.
func (s *Series[T]) crossBlock(e *linalg.Engine[T], b *model.Block[T]) {
	beta := 0.0
	for i := 1; i < s.order; i++ {
		s.terms[i].Operand.Multiply(e, b, b.Matrix(s.cross), beta, b.Matrix(s.terms[s.order-i].Y))
		beta = 1
	}
}

// sumOutline sets p to Σ weights[k]·(term k), all but the blocks of Y.
func (s *Series[T]) sumOutline(p model.Point[T], weights []T) {
	e, terms := s.model.Engine, len(weights)
	e.MulVecT(p.Variables, 0, 1, s.variables.RowRange(0, terms), weights)
	e.MulVecT(p.X, 0, 1, s.x.RowRange(0, terms), weights)
	e.MulVecT(p.Traces, 0, 1, s.traces.RowRange(0, terms), weights)
	copy(p.Y[:s.model.Diagonal], p.Traces)
}

// sumBlock does the same for one block of Y.
func (s *Series[T]) sumBlock(e *linalg.Engine[T], b *model.Block[T], p model.Point[T], weights []T) {
	e.MulVecT(b.Flat(p.Y), 0, 1, b.Columns(s.y.RowRange(0, len(weights))), weights)
}
