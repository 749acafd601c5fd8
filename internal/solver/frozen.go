package solver

import (
	"context"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
)

// At a nondegenerate solution the AHO Jacobian is nonsingular. So Newton's
// method for X·Y + Y·X = 0 within F converges linearly on one factorisation
// that is frozen near the solution, in a low precision, as far as the residuals
// are computed. Its points leave the interior, so the cones are checked last.

const (
	// guardBits is what the residuals carry beyond the tolerance.
	guardBits = 32
	// contraction is the least factor by which two passes must cut the residuals.
	contraction = 30
	// frozenMargin is how far below the tolerance the passes go, for the cones' errors are only bounded.
	frozenMargin = 1e-3
)

// frozenSystem is a factored Newton system in some lower precision.
type frozenSystem interface {
	// correct returns the dx and dY that cancel a product X·Y and the residuals of Y's equations.
	correct(product, dual numbers) (dx, dY numbers)
}

// numbers gives the entries of a vector in any precision.
type numbers func(i int) number.Number

func exported[T any](e *linalg.Engine[T], x []T) numbers {
	return func(i int) number.Number { return e.Export(x[i]) }
}

func importInto[T any](e *linalg.Engine[T], dst []T, from numbers) {
	for i := range dst {
		dst[i] = e.Import(from(i))
	}
}

// refine tries the short cut from a tier that stopped short of many digits.
func (s *session) refine(ctx context.Context, low tier, from snapshot) (Result, bool) {
	bits := s.options.toleranceBits() + guardBits
	if s.options.Method != Fast || !s.options.wantsDigits() || bits <= low.bits() || ctx.Err() != nil {
		return Result{}, false
	}
	high, err := s.newTier(bits)
	if err != nil {
		return Result{}, false
	}
	status := s.halting(ctx, func() Status {
		if system := low.freeze(); system != nil {
			return high.refine(ctx, from, system)
		}
		return Inaccurate
	})
	if status != Optimal {
		return Result{}, false
	}
	return high.result(status), true
}

type frozenAHO[T any] struct {
	*run[T]
	system newton.System[T]
}

func (r *run[T]) freeze() frozenSystem {
	if r.quality.LogError() < math.Log(farFromSolved) {
		if system := r.systems.newAHO(); r.factor(system) {
			return frozenAHO[T]{r, system}
		}
	}
	return nil
}

func (f frozenAHO[T]) correct(product, dual numbers) (dx, dY numbers) {
	e, d := f.engine, f.series.terms[1]
	equations := newton.Equations[T]{Cross: f.series.cross, HasCross: true, Slack: e.Sqrt(e.Epsilon())}
	equations.Residuals.Dual = f.trialResiduals.Dual
	importInto(e, equations.Cross, product)
	importInto(e, equations.Residuals.Dual, dual)
	f.system.Solve(d, equations)
	return exported(e, d.Variables), exported(e, d.Y)
}

func (r *run[T]) refine(ctx context.Context, from snapshot, system frozenSystem) Status {
	if from.shape != r.shape() {
		return Inaccurate
	}
	e, m := r.engine, r.model
	r.path.allocate(0, m.NewFull())
	at, product, change := r.series.iterate(), r.series.cross, r.probe.point
	m.SetPoint(at, sdlcp.Gather(e, m.Layout, from.solution))
	operand, dual := m.NewOperand(at.X), memory.Make[T](m.M)
	earlier, last := math.Inf(1), math.Inf(1)
	for pass := 0; ctx.Err() == nil; pass++ {
		m.Combine(at.X, at.Variables)
		e.Axpy(at.X, e.MinusOne, m.Constant)
		multiply(m, product, at, operand)
		r.quality = m.Measure(at, r.residuals, r.probe.work)
		size := e.Add(e.Norm(product), e.Norm(r.residuals.Dual))
		level := max(e.Log(size)-math.Log(r.quality.GapScale()), r.quality.LogError())
		if !(level < earlier-math.Log(contraction)) && pass > 1 || pass == 2 && !(level < last) {
			return Inaccurate
		}
		if earlier, last = last, level; pass > 0 {
			r.reportFrozen(size)
		}
		if level < r.best.tolerance+math.Log(frozenMargin) {
			if r.best.offerUnfactored(at) {
				return Optimal
			}
			return Inaccurate
		}
		// The low precision sees residuals of norm 1.
		e.Scale(product, e.Div(e.One, size), product)
		e.Scale(dual, e.Div(e.One, size), r.residuals.Dual)
		dx, dY := system.correct(exported(e, product), exported(e, dual))
		importInto(e, change.Variables, dx)
		importInto(e, change.Y, dY)
		e.Axpy(at.Variables, size, change.Variables)
		e.Axpy(at.Y, size, change.Y)
	}
	return Inaccurate
}

// multiply sets product to X·Y, and brings Y's traces up to date.
func multiply[T any](m *model.Model[T], product []T, at model.Point[T], x *model.Operand[T]) {
	m.Engine.MulEach(product[:m.Diagonal], at.X, at.Y)
	copy(at.Traces[:m.Diagonal], at.Y)
	m.Each(func(e *linalg.Engine[T], b *model.Block[T]) {
		x.Load(e, b)
		x.Multiply(e, b, b.Matrix(product), 0, b.Matrix(at.Y))
		e.Symmetrize(b.Matrix(product), 0.5)
		b.Traces(e, b.Coordinates(at.Traces), b.Matrix(at.Y))
	})
}

// reportFrozen reports a pass, with a θ from the norm of its residuals.
func (r *run[T]) reportFrozen(size T) {
	before, nan := r.position.logTheta, math.NaN()
	r.position.logTheta = r.engine.Log(size) - math.Log(math.Sqrt(float64(r.model.N))*r.position.origin.mu())
	r.record = Record{Frozen: true, Gamma: nan, AlphaPredictor: nan, AlphaCorrector: nan}
	r.passes++
	r.report(before)
}
