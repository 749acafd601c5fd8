package solver

// Hint is one thing that was seen, or is worth trying, when a run falls short or its answer needs care.
type Hint struct {
	Code HintCode
	// Figures are those that the code's comment lists, in that order.
	Figures []float64
}

// HintCode names a kind of hint.
type HintCode = string

// What the iterates showed of the problem.
const (
	// HintNoInterior says that no point met the equations strictly inside the cones, and gives the power of ten nearest the result's Doubt.
	HintNoInterior HintCode = "no_interior"
	// HintLikelyPrimal says that the primal is likely infeasible, but that no proof was found.
	HintLikelyPrimal HintCode = "likely_primal_infeasible"
	// HintLikelyDual says the same of the dual.
	HintLikelyDual HintCode = "likely_dual_infeasible"
	// HintFreeGrowth says that variables without a cost had to make X so many times larger to bring it into its cone.
	HintFreeGrowth HintCode = "free_growth"
	// HintXGrows says that X's trace grew as the errors fell: from, to.
	HintXGrows HintCode = "x_grows"
	// HintYGrows says the same of Y's.
	HintYGrows HintCode = "y_grows"
	// HintSumGrows says the same of the trace of X + Y, in a general SDLCP.
	HintSumGrows HintCode = "sum_grows"
	// HintStalled says that the errors stopped falling far from a solution: the traces of X and Y.
	HintStalled HintCode = "stalled"
	// HintNoSmallSolution gives a size that some entry of every solution exceeds.
	HintNoSmallSolution HintCode = "no_small_solution"
	// HintNoFeasiblePair says that a general SDLCP's equations probably miss the cones.
	HintNoFeasiblePair HintCode = "no_feasible_pair"
	// HintContradiction says that presolve derived one, in steps that give no single certificate.
	HintContradiction HintCode = "contradiction"
	// HintNoCertificate says that neither a solution nor a certificate was found.
	HintNoCertificate HintCode = "no_certificate"
)

// Why the run ended, and how it could go on.
const (
	// HintRaiseIterations says that more iterations would take it further.
	HintRaiseIterations HintCode = "raise_iterations"
	// HintStartDropped says that the given start was of no use, and the run began from the origin.
	HintStartDropped HintCode = "start_dropped"
	// HintYOnPattern says that in a block of more than so many rows, Y lists only entries that can be completed to a semidefinite matrix.
	HintYOnPattern HintCode = "y_on_pattern"
	// HintResume says that the point can serve as a start.
	HintResume HintCode = "resume"
	// HintToleranceMet gives the least whole k for which the point meets a tolerance of 10^k.
	HintToleranceMet HintCode = "tolerance_met"
	// HintFixedPrecision says that rounding ended the run, and the options forbid more digits.
	HintFixedPrecision HintCode = "fixed_precision"
	// HintDigitsDidNotHelp says that the last rise in precision gained nothing.
	HintDigitsDidNotHelp HintCode = "digits_did_not_help"
	// HintDigitsDoNotFit says that more digits need too much memory: the bytes needed, and the limit.
	HintDigitsDoNotFit HintCode = "digits_do_not_fit"
	// HintMemoryLimit says that the run stopped at its limit of so many bytes.
	HintMemoryLimit HintCode = "memory_limit"
	// HintDigitsTooSlow says that more digits would take long, and the tolerance does not call for them.
	HintDigitsTooSlow HintCode = "digits_too_slow"
)

func hint(code HintCode, figures ...float64) Hint { return Hint{code, figures} }
