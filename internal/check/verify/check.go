package verify

import (
	"context"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

const (
	// checkMatrices is the number of matrices that a check holds at most.
	checkMatrices = 8
	// An error has its first digit once its doubt is smaller by the factor exp(trustedMargin).
	trustedMargin = 2
)

// Check is a solution or certificate from any solver, to be judged against the exact data.
type Check struct {
	Problem   sdlcp.Problem
	Solution  sdlcp.Solution
	Tolerance number.Number
	Team      *parallel.Team
	// Admit may refuse the bytes that a precision needs.
	Admit func(bytes int64) error
}

// Finding is the result of a check.
type Finding struct {
	Verdict
	// Optimal tells that the point meets the tolerance.
	Optimal bool
	// Ray is nil unless the point is put forward as a certificate, or nearly is one. Proven
	// tells that its error is within the tolerance, and that an exact certificate lies near it.
	Ray    *Ray
	Proven bool
	// Bits is the precision that the check ended in.
	Bits precision.Bits
}

// Run judges the point, in enough precision for its digits and for the tolerance.
func (c Check) Run() (Finding, error) {
	layout := newSpace(c.Problem, c.Solution, sdlcp.MostCompleted+1)
	find := precision.Generic[Finding]{
		Float64: finder[float64](c, layout), DoubleDouble: finder[doubledouble.Float](c, layout), Big: finder[bigfloat.Float](c, layout),
	}
	// Doubling, less two, leads from float64 to double-double.
	for bits := c.firstBits(); ; bits = 2*bits - 2 {
		if err := c.Admit(checkMatrices * int64(layout.length()) * bits.Bytes()); err != nil {
			return Finding{}, err
		}
		f := find.Call(bits)
		if !c.isDoubtful(f) || bits > precision.Rescue {
			return f, nil
		}
	}
}

// firstBits takes float64 for a point that was written in it, whose shortest decimals read back with some bits more.
func (c Check) firstBits() precision.Bits {
	written := c.Solution.Precision()
	if precision.BeyondFloat64(c.Tolerance) || written > precision.DoubleDouble {
		return max(precision.Of(c.Tolerance), written) + precision.Guard
	}
	return precision.Float64
}

// isDoubtful reports whether more digits might change a finding.
func (c Check) isDoubtful(f Finding) bool {
	if f.Optimal || f.Proven {
		return false
	}
	if f.Ray != nil {
		return f.Ray.Error.Float64() < sdlcp.NearError && f.Bits <= precision.DoubleDouble
	}
	return f.LogDoubt > f.LogError()-trustedMargin || f.LogError() <= c.Tolerance.Log()
}

func finder[T any](c Check, layout *space) func(linalg.Arithmetic[T]) Finding {
	return func(a linalg.Arithmetic[T]) Finding {
		e := linalg.NewEngine(a, c.Team)
		point, tolerance, work := gather(e, layout, c.Solution), e.Import(c.Tolerance), memory.Make[T](layout.length())
		f := Finding{Bits: precision.Bits(e.Bits())}
		switch given := c.Problem.(type) {
		case *sdlcp.General:
			f.Verdict = General(e, sdlcp.ConvertGeneral(e, given), point, tolerance, work)
		case *sdlcp.Conic:
			problem := sdlcp.Convert(e, given)
			f.Verdict = Conic(e, problem, point, tolerance, work)
			if !(f.LogBound <= c.Tolerance.Log()) {
				f.Ray, f.Proven = judgeRay(e, NewProver(context.Background(), given, c.Tolerance, c.Team), problem, point)
			}
		}
		f.Optimal = f.LogBound <= c.Tolerance.Log()
		return f
	}
}

// judgeRay returns the side that a point is the better ray of, if it is near one or is written as one.
func judgeRay[T any](e *linalg.Engine[T], p *Prover, data *sdlcp.ConicOf[T], point Point[T]) (best *Ray, proven bool) {
	for _, side := range [...]Side{Primal, Dual} {
		ray, isAlone := MeasureRay(e, data, side, point), e.IsZero(weightedVariables(e, data, point))
		if side == Dual {
			isAlone = e.IsZero(point.Y)
		}
		if ray == nil || !(ray.Error.Float64() < sdlcp.NearError || isAlone) {
			continue
		}
		if ray.Error.Log() <= p.tolerance.Log() && Prove(e, p, data, side, point) != nil {
			return ray, true
		}
		if best == nil || ray.Error.Log() < best.Error.Log() {
			best = ray
		}
	}
	return best, false
}
