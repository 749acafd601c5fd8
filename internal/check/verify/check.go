package verify

import (
	"context"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/chordal"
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

	// cover, unless it is nil, has split the problem and the solution.
	cover *chordal.Cover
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
	layout := sdlcp.LayoutWith(c.Problem, c.Solution)
	if whole, ok := c.Problem.(*sdlcp.SDP); ok {
		c.cover = chordal.OfOpenBlocks(whole, c.Solution, layout)
	}
	if c.cover != nil {
		split := c.cover.Split(c.Problem.(*sdlcp.SDP))
		c.Problem, c.Solution = split, c.cover.Spread(c.Solution, split.M())
		layout = sdlcp.LayoutWith(c.Problem, c.Solution)
	}
	find := precision.Generic[Finding]{
		Float64: finder[float64](c, layout), DoubleDouble: finder[doubledouble.Float](c, layout), Big: finder[bigfloat.Float](c, layout),
	}
	// Doubling, less two, leads from float64 to double-double.
	for bits := c.firstBits(); ; bits = 2*bits - 2 {
		if err := c.Admit(checkMatrices * int64(layout.Size) * bits.Bytes()); err != nil {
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

func finder[T any](c Check, layout *sdlcp.Layout) func(linalg.Arithmetic[T]) Finding {
	return func(a linalg.Arithmetic[T]) Finding {
		e := linalg.NewEngine(a, c.Team)
		point, tolerance, work := sdlcp.Gather(e, layout, c.Solution), e.Import(c.Tolerance), memory.Make[T](layout.Size)
		f := Finding{Bits: precision.Bits(e.Bits())}
		switch given := c.Problem.(type) {
		case *sdlcp.General:
			f.Verdict = General(e, sdlcp.ConvertGeneral(e, given), point, tolerance, work)
		case *sdlcp.SDP:
			problem := sdlcp.Convert(e, given)
			if c.cover == nil {
				f.Verdict = SDP(e, problem, point, tolerance, work)
			} else {
				chordal.Settle(e, c.cover, point)
				f.Verdict = OnCliques(e, c.cover, problem, point, tolerance, work)
			}
			if !(f.LogBound <= c.Tolerance.Log()) {
				f.Ray, f.Proven = judgeRay(e, NewProver(context.Background(), given, c.Tolerance, c.Team), problem, point)
			}
		}
		if f.Ray != nil && c.cover != nil {
			f.Ray.Point = c.cover.Join(f.Ray.Point, f.Bits)
		}
		f.Optimal = f.LogBound <= c.Tolerance.Log()
		return f
	}
}

// judgeRay returns the side that a point is the better ray of, if it is near one or is written as one.
func judgeRay[T any](e *linalg.Engine[T], p *Prover, data *sdlcp.SDPOf[T], point sdlcp.Point[T]) (best *Ray, proven bool) {
	for _, side := range [...]Side{Primal, Dual} {
		ray, unused := MeasureRay(e, data, side, point), point.Variables
		if side == Dual {
			unused = point.Y
		}
		if ray == nil || !(ray.Error.Float64() < sdlcp.NearError || e.IsZero(unused)) {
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
