package sdlcp

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

// Scales are the divisors of the DIMACS errors: 1 + max|c_i|, and 1 + the largest entry of |F_0|.
type Scales struct{ Cost, Constant float64 }

// Scales returns the problem's.
func (p *SDPOf[T]) Scales(e *linalg.Engine[T]) Scales {
	s := Scales{1, 1}
	for _, c := range p.Cost {
		s.Cost = max(s.Cost, 1+math.Abs(e.Float(c)))
	}
	for _, entry := range p.F[0] {
		s.Constant = max(s.Constant, 1+math.Abs(e.Float(entry.Value)))
	}
	return s
}

// Quality is the objectives and errors of a point.
type Quality struct {
	PrimalObjective, DualObjective float64
	Errors                         DIMACS
}

// Sums is what the quality of a point inside the cones depends on. The residuals are norms.
type Sums[T any] struct{ Primal, Dual, Complementarity, PrimalResidual, DualResidual T }

// Quality scales the sums.
func (s Sums[T]) Quality(e *linalg.Engine[T], scales Scales) Quality {
	q := Quality{PrimalObjective: e.Float(s.Primal), DualObjective: e.Float(s.Dual)}
	q.Errors = DIMACS{
		DualEquations:   e.Float(s.DualResidual) / scales.Cost,
		PrimalEquations: e.Float(s.PrimalResidual) / scales.Constant,
		ObjectiveGap:    e.Float(e.Sub(s.Primal, s.Dual)) / q.GapScale(),
		Complementarity: e.Float(s.Complementarity) / q.GapScale(),
	}
	return q
}

// GapScale is the divisor of the last two errors.
func (q Quality) GapScale() float64 {
	return 1 + math.Abs(q.PrimalObjective) + math.Abs(q.DualObjective)
}

// Verdict is the quality of a point, measured from the problem's own entries.
type Verdict struct {
	Quality
	// Doubt estimates by how much rounding, in the sums and in the decimal
	// forms of the data and the point, may have changed each error.
	Doubt DIMACS
}

// Bound returns the largest error, doubt included.
func (v Verdict) Bound() float64 {
	bound := 0.0
	for i, err := range v.Errors {
		bound = max(bound, math.Abs(err)+v.Doubt[i])
	}
	return bound
}

// Verify measures a point. A cone error below the tolerance is only bounded
// from above. It overwrites work, which is as long as the point's matrices.
func (p *SDPOf[T]) Verify(e *linalg.Engine[T], at Point[T], tolerance float64, work []T) Verdict {
	scales, sums := p.Scales(e), Sums[T]{Primal: e.Dot(p.Cost, at.Variables), Complementarity: e.Dot(at.X, at.Y)}
	// The squares of the terms that go into each error.
	var squares DIMACS
	e.MulEach(work, at.X, at.Y)
	squares[Complementarity] = e.Float(e.Dot(work, work))
	e.Copy(work, at.X)
	for i, f := range p.F {
		weight := e.One
		if i > 0 {
			weight = e.Neg(at.Variables[i-1])
		}
		inner, innerSquares, entrySquares := f.visit(e, at, work, weight)
		squares[PrimalEquations] += square(e.Float(weight)) * entrySquares
		if i == 0 {
			sums.Dual, squares[ObjectiveGap] = inner, innerSquares
			continue
		}
		excess := e.Sub(inner, p.Cost[i-1])
		sums.DualResidual = e.Add(sums.DualResidual, e.Mul(excess, excess))
		squares[DualEquations] += innerSquares
		squares[ObjectiveGap] += square(e.Float(e.Mul(weight, p.Cost[i-1])))
	}
	Mirror(e, at.Layout, work)
	sums.PrimalResidual, sums.DualResidual = e.Norm(work), e.Sqrt(sums.DualResidual)

	v := Verdict{Quality: sums.Quality(e, scales)}
	// Independent roundings, each of about ε/4 of its term, add in squares.
	for i, scale := range (DIMACS{scales.Cost, 1, scales.Constant, 1, v.GapScale(), v.GapScale()}) {
		v.Doubt[i] = e.Float(e.Epsilon()) / 2 * math.Sqrt(squares[i]) / scale
	}
	v.Errors[PrimalCone] = at.violation(e, at.X, work, tolerance*scales.Constant) / scales.Constant
	v.Errors[DualCone] = at.violation(e, at.Y, work, tolerance*scales.Cost) / scales.Cost
	return v
}

// visit adds weight·f to the upper triangle of sum. It returns f•Y, the sum of the squares of that product's terms, and ‖f‖².
func (f SparseOf[T]) visit(e *linalg.Engine[T], at Point[T], sum []T, weight T) (inner T, innerSquares, entrySquares float64) {
	for _, entry := range f {
		offset, copies := at.Offset(entry.Block, entry.Row, entry.Col), 1.0
		sum[offset] = e.Add(sum[offset], e.Mul(weight, entry.Value))
		term := e.Mul(entry.Value, at.Y[offset])
		if entry.Row != entry.Col {
			term, copies = e.Add(term, term), 2
		}
		inner = e.Add(inner, term)
		innerSquares += square(e.Float(term))
		entrySquares += copies * square(e.Float(entry.Value))
	}
	return inner, innerSquares, entrySquares
}

func square(x float64) float64 { return x * x }
