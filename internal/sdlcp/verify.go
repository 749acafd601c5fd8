package sdlcp

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

// Verdict is the quality of a point, measured from the problem's own entries.
type Verdict struct {
	Quality
	// LogBound is the logarithm of the largest error with its doubt: an estimate of how
	// much rounding, in the sums and in the decimal forms of the data and the point, may have hidden.
	LogBound float64
	// LogDoubt is that of the largest doubt alone.
	LogDoubt float64
}

// Verify measures a point. A cone error below the tolerance is only bounded
// from above. It overwrites work, which is as long as the point's matrices.
func (p *SDPOf[T]) Verify(e *linalg.Engine[T], at Point[T], tolerance T, work []T) Verdict {
	scales, sums := p.Scales(e), Sums[T]{Primal: e.Dot(p.Cost, at.Variables), Complementarity: e.Dot(at.X, at.Y)}
	// The squares of the terms that go into each error.
	var squares [6]float64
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

	q := sums.Quality(e, scales)
	return at.judge(e, q, scales, q.GapScale(), squares, tolerance, work)
}

// judge adds the cones' errors to a point's quality, and the doubt that comes from the squares of each error's terms.
func (p Point[T]) judge(e *linalg.Engine[T], q Quality, scales Scales, gapScale float64, squares [6]float64, tolerance T, work []T) Verdict {
	v := Verdict{Quality: q, LogBound: math.Inf(-1), LogDoubt: math.Inf(-1)}
	v.DIMACS[PrimalCone] = relative(e, p.violation(e, p.X, work, e.Mul(tolerance, e.From(scales.Constant))), scales.Constant)
	v.DIMACS[DualCone] = relative(e, p.violation(e, p.Y, work, e.Mul(tolerance, e.From(scales.Cost))), scales.Cost)
	for i, scale := range [...]float64{scales.Cost, 1, scales.Constant, 1, gapScale, gapScale} {
		// Independent roundings, each of about ε/4 of its term, add in squares.
		doubt := e.Log(e.Epsilon()) + math.Log(math.Sqrt(squares[i])/2/scale)
		v.LogDoubt, v.LogBound = max(v.LogDoubt, doubt), max(v.LogBound, logSum(v.DIMACS[i].Log(), doubt))
	}
	return v
}

// logSum returns log(e^a + e^b).
func logSum(a, b float64) float64 {
	if high := max(a, b); !math.IsInf(high, 0) {
		return high + math.Log1p(math.Exp(min(a, b)-high))
	}
	return max(a, b)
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
