package solver

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
)

// series is the Taylor expansion Σ α^k (X_k, Y_k) of a path through the
// iterate, which is term 0. Matching powers of α in X(α)·Y(α) = target(α) gives
//
//	H(X_k·Y + X·Y_k) = H(target_k − Σ_{0<i<k} X_i·Y_{k−i}),
//
// so one factorisation serves every order.
type series[T any] struct {
	model *model.Model[T]
	terms []newton.Direction[T]
	// The parts of the terms are the rows of these.
	variables, x, y, traces linalg.Matrix[T]
	// order is the last term that has been computed.
	order int
	// cross is scratch space in the full layout, and product scratch space for the diagonal part.
	cross, product []T
	crossJob       model.BlockJob[T]
}

func newSeries[T any](m *model.Model[T], maxOrder int, cross []T) *series[T] {
	rows := maxOrder + 1
	s := &series[T]{
		model: m, terms: make([]newton.Direction[T], rows), cross: cross, product: memory.Make[T](m.Diagonal),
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
	return s
}

// iterate returns the point that the series expands around.
func (s *series[T]) iterate() model.Point[T] { return s.terms[0].Point }

// begin computes term 1, discarding all later ones.
func (s *series[T]) begin(system newton.System[T], equations newton.Equations[T]) {
	s.order = 0
	s.extend(system, equations)
}

// extend computes the next term, given its equations without the cross products.
func (s *series[T]) extend(system newton.System[T], equations newton.Equations[T]) {
	s.order++
	if equations.Cross, equations.HasCross = s.cross, s.order > 1; equations.HasCross {
		s.formCross()
	}
	system.Solve(s.terms[s.order], equations)
}

// formCross sets cross to Σ X_i·Y_{k−i}, for k = order.
func (s *series[T]) formCross() {
	e, diagonal := s.model.Engine, s.cross[:s.model.Diagonal]
	clear(diagonal)
	for i := 1; i < s.order; i++ {
		e.MulEach(s.product, s.terms[i].X, s.terms[s.order-i].Y)
		e.Axpy(diagonal, e.One, s.product)
	}
	s.model.Each(s.crossJob)
}

func (s *series[T]) crossBlock(e *linalg.Engine[T], b *model.Block[T]) {
	beta := 0.0
	for i := 1; i < s.order; i++ {
		s.terms[i].Operand.Multiply(e, b, b.Matrix(s.cross), beta, b.Matrix(s.terms[s.order-i].Y))
		beta = 1
	}
}

// sumOutline sets p to Σ weights[k]·(term k), all but the blocks of Y.
func (s *series[T]) sumOutline(p model.Point[T], weights []T) {
	e, terms := s.model.Engine, len(weights)
	e.MulVecT(p.Variables, 0, 1, s.variables.RowRange(0, terms), weights)
	e.MulVecT(p.X, 0, 1, s.x.RowRange(0, terms), weights)
	e.MulVecT(p.Traces, 0, 1, s.traces.RowRange(0, terms), weights)
	copy(p.Y[:s.model.Diagonal], p.Traces)
}

// sumBlock does the same for one block of Y.
func (s *series[T]) sumBlock(e *linalg.Engine[T], b *model.Block[T], p model.Point[T], weights []T) {
	e.MulVecT(b.Flat(p.Y), 0, 1, b.Columns(s.y.RowRange(0, len(weights))), weights)
}
