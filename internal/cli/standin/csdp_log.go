package standin

import (
	"fmt"
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// reducedAccuracy is the factor by which CSDP lets a partial success miss each tolerance.
const reducedAccuracy = 1000

// The significant digits that CSDP prints.
const objectiveDigits, errorDigits, certificateDigits = 8, 3, 6

// csdpLog is CSDP's standard output, in which primal and dual change places.
type csdpLog struct{ *report.Printer }

func beginCSDPLog(out *console, p csdpParameters) csdpLog {
	if p.printlevel == 0 {
		return csdpLog{report.NewPrinter(io.Discard)}
	}
	out.Printf(csdpBanner)
	return csdpLog{out.Printer}
}

func (csdpLog) Start(solver.Setup) {}

func (l csdpLog) Iteration(r solver.Record) {
	step := stepLength(r)
	l.Printf("Iter: %2d Ap: %.2e Pobj: % .7e Ad: %.2e Dobj: % .7e \n", r.Iteration, step, r.DualObjective.Float64(), step, r.PrimalObjective.Float64())
}

// conclude prints the verdict and returns its exit code.
func (l csdpLog) conclude(problem *sdlcp.Conic, result solver.Result, p csdpParameters) int {
	if isCertificate(result) {
		return l.certificate(problem, result, p)
	}
	m := measure(problem, result)
	cost, constant := dataNorms(problem)
	primal, dual := times(m.dualResidual, 1/(1+cost)), times(m.primalResidual, 1/(1+constant))
	gap, xzGap := m.DIMACS[sdlcp.ObjectiveGap], m.DIMACS[sdlcp.Complementarity]
	meets := func(factor float64) bool {
		return within(times(p.axtol, factor), primal, m.DIMACS[sdlcp.DualCone]) &&
			within(times(p.atytol, factor), dual, m.DIMACS[sdlcp.PrimalCone]) &&
			within(times(p.objtol, factor), gap, xzGap)
	}
	code := csdpNoProgress
	switch {
	case result.Status == solver.Interrupted:
		code = csdpSignal
	case meets(1):
		code = csdpSolved
	case meets(reducedAccuracy):
		code = csdpReducedAccuracy
	case result.Status == solver.IterationLimit:
		code = csdpIterationLimit
	}
	if result.Status == solver.IterationLimit && code != csdpSolved {
		l.Printf("Maximum iterations reached. \n")
	}
	l.status(code)
	l.Printf("Primal objective value: %s \nDual objective value: %s \n", m.DualObjective.Rounded(objectiveDigits), m.PrimalObjective.Rounded(objectiveDigits))
	l.Printf("Relative primal infeasibility: %s \nRelative dual infeasibility: %s \n", primal.Rounded(errorDigits), dual.Rounded(errorDigits))
	l.Printf("Real Relative Gap: %s \nXZ Relative Gap: %s \nDIMACS error measures:", gap.Rounded(errorDigits), xzGap.Rounded(errorDigits))
	for _, err := range m.DIMACS {
		l.Printf(" %s", err.Rounded(errorDigits))
	}
	l.Printf("\n")
	return code
}

// certificate claims infeasibility only if the objective exceeds the residual by the ratio that the caller asked for.
func (l csdpLog) certificate(problem *sdlcp.Conic, result solver.Result, p csdpParameters) int {
	// A certificate solves the equations with c and F_0 left out.
	homogeneous := sdlcp.Conic{Blocks: problem.Blocks, Cost: make([]float64, problem.M()), F: append([]sdlcp.Sparse{nil}, problem.F[1:]...)}
	m := measure(&homogeneous, result)
	code, side, claim, residual, ratio := csdpPrimalInfeasible, "primal", "a'*y=-1.00000e+00, ||A'(y)-Z||", m.primalResidual, p.pinftol
	if infeasibleSide(result) == solver.PrimalInfeasible {
		code, side, claim, residual, ratio = csdpDualInfeasible, "dual", "tr(CX)=1.00000e+00, ||A(X)||", m.dualResidual, p.dinftol
	}
	if within(number.Exp(-ratio.Log()), residual) {
		l.Printf("Declaring %s infeasibility.\n", side)
	} else {
		code = csdpNoProgress
	}
	l.status(code)
	l.Printf("Certificate of %s infeasibility: %s=%s\n", side, claim, residual.Rounded(certificateDigits))
	return code
}

func (l csdpLog) status(code int) {
	line := fmt.Sprintf("Failure: return code is %d ", code)
	switch code {
	case csdpSolved:
		line = "Success: SDP solved"
	case csdpPrimalInfeasible:
		line = "Success: SDP is primal infeasible"
	case csdpDualInfeasible:
		line = "Success: SDP is dual infeasible"
	case csdpReducedAccuracy:
		line = "Partial Success: SDP solved with reduced accuracy"
	}
	l.Printf("%s\n", line)
}
