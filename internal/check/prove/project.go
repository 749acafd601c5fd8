package prove

import (
	"math"
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// roundingMargin is how many times the textbook bound is allowed for the rounding in a sum.
// It covers the rounding of the coefficients, and the extended types, whose operations err by a few ε.
const roundingMargin = 16

// projector moves a system's values onto its equations by the least change, with each unknown in its own scale.
// A is the matrix of the equations in those scales, with the largest entry of each row near 1.
type projector interface {
	// measure finds the residuals exactly, and returns an integer above log2 of the largest.
	measure() int
	// step removes most of the residuals that were last measured.
	step()
	// logSingular returns a proven lower bound on log2 of the least singular value of A, if it finds one.
	logSingular() (int, bool)
}

// noResidual is the measure of equations that hold exactly.
const noResidual = math.MinInt32 / 2

// newProjector returns nil if it cannot factor A·Aᵀ.
func newProjector(team *parallel.Team, s *system, bits precision.Bits) projector {
	return precision.Generic[projector]{
		Float64: projectorIn[float64](team, s), DoubleDouble: projectorIn[doubledouble.Float](team, s), Big: projectorIn[bigfloat.Float](team, s),
	}.Call(bits)
}

type normalEquations[T any] struct {
	*system
	e *linalg.Engine[T]
	// Each equation is divided by 2^sizes[i].
	sizes   []int
	columns linalg.Sparse[T]
	// gram is the upper triangle of A·Aᵀ, to within the distance in norm. factor is that of gram with its diagonal raised a little.
	gram, factor linalg.Matrix[T]
	distance     T
	residuals    []proof.Number
	worst        int
}

func projectorIn[T any](team *parallel.Team, s *system) func(linalg.Arithmetic[T]) projector {
	return func(arithmetic linalg.Arithmetic[T]) projector {
		e, m := linalg.NewEngine(arithmetic, team), len(s.equations)
		p := &normalEquations[T]{system: s, e: e, sizes: make([]int, m), residuals: make([]proof.Number, m)}
		a, longest := linalg.NewSparse[T](m, 0), 0
		for i, q := range s.equations {
			p.sizes[i], longest = s.largest(q), max(longest, len(q.terms))
			for _, t := range q.terms {
				a.Append(int32(t.unknown), e.Import(floating(t.factor, s.scales[t.unknown]-p.sizes[i], precision.Bits(e.Bits()))))
			}
			a.EndRow()
		}
		p.columns, p.gram, p.factor = a.Transposed(len(s.values)), linalg.NewMatrix[T](m, m), linalg.NewMatrix[T](m, m)
		// passed counts the entries of each column that lie in earlier rows.
		passed, trace := make([]int, len(s.values)), e.Zero
		for i := range m {
			e.Poll()
			index, value := a.Row(i)
			for t, col := range index {
				rows, entries := p.columns.Row(int(col))
				e.ScatterAxpy(p.gram.Row(i), rows[passed[col]:], value[t], entries[passed[col]:])
				passed[col]++
			}
			trace = e.Add(trace, p.gram.At(i, i))
		}
		p.distance = e.Mul(roundingOf(e, longest), trace)
		// The raised diagonal lets dependent equations through.
		p.factor.CopyFrom(p.gram)
		for i := range m {
			p.factor.Set(i, i, e.Mul(e.Add(e.One, roundingOf(e, m)), p.gram.At(i, i)))
		}
		if !e.Cholesky(p.factor) {
			return nil
		}
		return p
	}
}

func (p *normalEquations[T]) measure() int {
	p.worst = noResidual
	for i, q := range p.equations {
		if p.residuals[i] = p.residual(q); p.residuals[i].Sign() != 0 {
			p.worst = max(p.worst, exponent(p.residuals[i])+1-p.sizes[i])
		}
	}
	return p.worst
}

func (p *normalEquations[T]) step() {
	e, multipliers, changes := p.e, make([]T, len(p.residuals)), make([]T, len(p.values))
	for i, r := range p.residuals {
		multipliers[i] = e.Import(floating(r.Neg(), -p.sizes[i]-p.worst, precision.Bits(e.Bits())))
	}
	e.SolveCholesky(p.factor, multipliers)
	e.SparseRowDots(changes, 0, p.columns, multipliers)
	for k, change := range changes {
		if x := e.Export(change); !x.IsZero() && isFinite(x) {
			p.values[k] = plusProduct(p.values[k], decimal(ldexp(x, p.scales[k]+p.worst), AllDigits), one)
		}
	}
}

// ldexp returns x·2^shift, for an x that is finite and not zero.
func ldexp(x number.Number, shift int) number.Number {
	if short := math.Ldexp(x.Float64(), shift); number.Wide(x) == nil && math.Abs(short) > number.SmallestNormal && !math.IsInf(short, 0) {
		return number.Of(short)
	}
	return number.OfBig(new(big.Float).SetMantExp(x.Big(), shift))
}

func (p *normalEquations[T]) logSingular() (int, bool) {
	return int(math.Floor(p.e.Log(p.distance)/math.Ln2/2)) - 1, exceeds(p.e, p.gram, p.e.Add(p.distance, p.distance))
}

// roundingOf bounds the error in a sum of so many rounded products, relative to the sum of their magnitudes.
func roundingOf[T any](e *linalg.Engine[T], terms int) T {
	return e.Mul(e.From(roundingMargin*float64(terms+2)), e.Epsilon())
}

// exceeds proves that the least eigenvalue of a, given by its upper triangle, is above a level. The diagonal must be near 1.
//
// For any U, a − s·I = UᵀU + R gives λ_min ≥ s − ‖R‖. A factorisation only
// suggests U: the proof rests on the product, whose rounding is at most n·ε·‖U‖².
func exceeds[T any](e *linalg.Engine[T], a linalg.Matrix[T], level T) bool {
	n, trace := a.Rows, e.Zero
	for i := range n {
		trace = e.Add(trace, e.Abs(a.At(i, i)))
	}
	noise := e.Mul(roundingOf(e, n), trace)
	// The shift leaves room for the computed R, which is held below the noise, and for the rounding in it.
	const noiseShares = 4
	shift := e.Add(level, e.Mul(e.From(noiseShares), noise))
	u, rest := linalg.NewMatrix[T](n, n), linalg.NewMatrix[T](n, n)
	rest.CopyFrom(a)
	for i := range n {
		rest.Set(i, i, e.Sub(a.At(i, i), shift))
	}
	e.Mirror(rest)
	u.CopyFrom(rest)
	if !e.Cholesky(u) {
		return false
	}
	u.ClearLower()
	e.Multiply(rest, 1, -1, u, u, linalg.TransposeA)
	return e.Less(e.Dot(u.Data, u.Data), e.Add(trace, trace)) && e.Less(e.Norm(rest.Data), noise)
}
