package standin

import (
	"context"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// phase is SDPA's verdict.
type phase string

// SDPA's pINF_dFEAS and pFEAS_dINF state the same facts as dUNBD and pUNBD. They
// are never given, because Macaulay2 finds "FEAS" in them and reports a solution.
const (
	optimal         phase = "pdOPT"
	bothFeasible    phase = "pdFEAS"
	primalFeasible  phase = "pFEAS"
	dualFeasible    phase = "dFEAS"
	noInformation   phase = "noINFO"
	oneInfeasible   phase = "pdINF"
	primalUnbounded phase = "pUNBD"
	dualUnbounded   phase = "dUNBD"
)

// gapScaleRatio is the most by which the divisor of the DIMACS gap exceeds SDPA's.
const gapScaleRatio = 3

// answer is a result in SDPA's terms.
type answer struct {
	solver.Result
	measures    measures
	relativeGap number.Number
	phase       phase
}

// tolerance is the DIMACS error that gives SDPA's gap, and its feasibility if the data are of size 1.
func (p *sdpaParameters) tolerance() number.Number {
	const endOfFloat64 = 1e-14
	tolerance := times(least(p.reals[epsilonStar], p.reals[epsilonDash]), 1.0/gapScaleRatio)
	if p.exhaustive {
		return least(tolerance, number.Of(endOfFloat64))
	}
	return tolerance
}

// rayResidual accepts a ray that leaves no feasible point within SDPA's region, whose size is
// omegaStar·lambdaStar. That is small by default, so the ray must also meet its equations to epsilonDash.
func (p *sdpaParameters) rayResidual() float64 {
	return min(p.reals[epsilonDash].Float64(), 1/max(1, p.reals[omegaStar].Float64()*p.reals[lambdaStar].Float64()))
}

func (p *sdpaParameters) judge(problem *sdlcp.Conic, result solver.Result) answer {
	m := measure(problem, result)
	// SDPA divides the gap by the mean of the objectives' magnitudes, and DIMACS by 1 plus their sum.
	meanObjective := (m.GapScale() - 1) / 2
	a := answer{Result: result, measures: m, relativeGap: times(m.gap.Abs(), 1/max(1, meanObjective))}
	primal := within(p.reals[epsilonDash], m.primalResidual, m.DIMACS[sdlcp.PrimalCone])
	dual := within(p.reals[epsilonDash], m.dualResidual, m.DIMACS[sdlcp.DualCone])
	switch {
	case isCertificate(result):
		a.phase = oneInfeasible
	case primal && dual && within(p.reals[epsilonStar], a.relativeGap):
		a.phase = optimal
	case primal && dual:
		a.phase = bothFeasible
	case primal:
		a.phase = primalFeasible
	case dual:
		a.phase = dualFeasible
	default:
		a.phase = noInformation
	}
	return a
}

// decide solves the problem and, if one side is infeasible, asks whether the other is feasible and so unbounded.
func (r *sdpaRun) decide(ctx context.Context, problem *sdlcp.Conic, options solver.Options) (answer, error) {
	a, err := r.solve(ctx, problem, options)
	if err != nil || a.phase != oneInfeasible || r.log.iterations >= options.MaxIterations {
		return a, err
	}
	relaxed, feasible, unbounded := leastTraceOfX(problem), primalFeasible, primalUnbounded
	if infeasibleSide(a.Result) == solver.PrimalInfeasible {
		relaxed, feasible, unbounded = leastTraceOfY(problem), dualFeasible, dualUnbounded
	}
	options.Start = nil
	// Whatever becomes of this solve, the certificate stands.
	other, err := r.solve(ctx, relaxed, options)
	if err == nil && slices.Contains([]phase{optimal, bothFeasible, feasible}, other.phase) {
		a.phase = unbounded
	}
	return a, nil
}

// solve goes on from an optimal point that is not yet feasible by SDPA's measure, which is absolute.
// To ask for that from the start would send most problems with large data into extended precision.
func (r *sdpaRun) solve(ctx context.Context, problem *sdlcp.Conic, options solver.Options) (answer, error) {
	limit := options.MaxIterations
	pass := func() (answer, error) {
		r.log.earlier, options.MaxIterations = r.log.iterations, limit-r.log.iterations
		result, err := r.host.Solve(ctx, problem, options, r.log)
		if err != nil {
			return answer{}, err
		}
		return r.parameters.judge(problem, result), nil
	}
	a, err := pass()
	for err == nil && a.Status == solver.Optimal && a.phase != optimal && r.log.iterations < limit {
		m := a.measures
		// The errors fall together, so all must gain what the worst residual lacks, and a margin.
		const margin = 4
		lack := max(m.primalResidual.Log(), m.dualResidual.Log()) - r.parameters.reals[epsilonDash].Log()
		options.Tolerance = number.Exp(m.LogError() - max(0, lack) - math.Log(margin))
		options.Start = &a.Solution
		next, err := pass()
		if err != nil || next.Status != solver.Optimal && next.phase != optimal {
			if ctx.Err() != nil {
				a.Status = solver.Interrupted
			}
			break
		}
		a = next
	}
	return a, err
}

// leastTraceOfY keeps the constraints on Y. With F_0 = −I, it has a solution if they can be met.
func leastTraceOfY(problem *sdlcp.Conic) *sdlcp.Conic {
	relaxed := *problem
	relaxed.F = append([]sdlcp.Sparse{nil}, problem.F[1:]...)
	for b, block := range problem.Blocks {
		for i := range int32(block.Size) {
			relaxed.F[0] = append(relaxed.F[0], sdlcp.Entry{Block: int32(b), Row: i, Col: i, Value: -1})
		}
	}
	return &relaxed
}

// leastTraceOfX likewise keeps the constraints on X, with c_i = F_i•I.
func leastTraceOfX(problem *sdlcp.Conic) *sdlcp.Conic {
	relaxed := *problem
	relaxed.Cost, relaxed.CostDecimals = make([]float64, problem.M()), nil
	for i, f := range problem.F[1:] {
		for _, entry := range f {
			if entry.Row == entry.Col {
				relaxed.Cost[i] += entry.Value
			}
		}
	}
	return &relaxed
}
