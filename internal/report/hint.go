package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

const (
	doubtfulObjective = "The objective is then more sensitive than the errors suggest, and may be off by 1e%.0f or more. Compare a run with more --digits."
	slimMargin        = "The problem may be infeasible by an arbitrarily small margin, or only through the rounding of its data, or have only huge solutions."
)

// hintFormats has a verb for each of a hint's figures.
var hintFormats = map[solver.HintCode]string{
	solver.HintNoInterior:   "The problem seems ill posed: no X and Y that meet the equations were found strictly inside the cones. " + doubtfulObjective,
	solver.HintLikelyPrimal: "Y all but shows that no x makes X positive semidefinite, but no exact certificate was found. " + slimMargin,
	solver.HintLikelyDual:   "x all but shows that no positive semidefinite Y meets the equations, but no exact certificate was found. " + slimMargin,
	solver.HintFreeGrowth: "Variables that cost nothing had to make X %.0e times larger to bring it into its cone. " +
		"The minimum is probably not attained, and the problem may be feasible only in the limit. Bounds on x would settle it.",
	solver.HintXGrows: "The trace of X grew from %.1e to at least %.1e as the errors fell. The minimum is probably not attained, " +
		"so the objective may be less accurate than the errors suggest. Bounds on x would settle it.",
	solver.HintYGrows: "The trace of Y grew from %.1e to at least %.1e as the errors fell. Probably no x makes X positive definite, " +
		"so the objective may be less accurate than the errors suggest. Look for inequalities that force an equality.",
	solver.HintSumGrows:        "The trace of X + Y grew from %.1e to at least %.1e as the errors fell: a solution may exist only in the limit.",
	solver.HintStalled:         "The errors stopped falling with the traces of X and Y at %.1e and %.1e.",
	solver.HintNoSmallSolution: "There is no solution whose entries are all below about %.0e.",
	solver.HintNoFeasiblePair:  "Probably no positive semidefinite X and Y satisfy the equations.",
	solver.HintContradiction: "Presolve derived a contradiction from the constraints, but in several steps that give no single certificate. " +
		"The problem is probably infeasible by an arbitrarily small margin.",
	solver.HintNoCertificate: "No certificate of infeasibility was found either. The problem may be infeasible by an arbitrarily " +
		"small margin, or have a duality gap. Relaxing the constraints slightly, or bounding x, removes both.",
	solver.HintRaiseIterations: "To go on, raise --max-iter; --start takes up a saved solution.",
	solver.HintStartDropped:    "The given start could not be brought near the central path, so it was dropped and the run began afresh.",
	solver.HintYOnPattern: "In a sparse block of more than %.0f rows, Y is given on a pattern alone. The entries that it leaves out are not zero, " +
		"but can be chosen to make it positive semidefinite.",
	solver.HintResume:           "To go on, pass a saved solution or checkpoint to --start.",
	solver.HintToleranceMet:     "This point meets a tolerance of 1e%.0f.",
	solver.HintFixedPrecision:   "Rounding errors ended the run; without --fixed-precision it would go on in more digits.",
	solver.HintDigitsDidNotHelp: "More digits no longer helped.",
	solver.HintDigitsDoNotFit: "Rounding errors ended the run, and more digits do not fit: " +
		"solving needs about %.3g GB of memory, and the limit is %.3g GB.",
	solver.HintMemoryLimit:   "The run stopped at its memory limit of %.3g GB.",
	solver.HintDigitsTooSlow: "Rounding errors ended the run. Going on in more digits would take long; --digits 14 or more allows it.",
}

// hintText puts hints into one paragraph.
func (w wording) hintText(hints []solver.Hint) string {
	const gigabyte = 1e9
	sentences := make([]string, len(hints))
	for i, hint := range hints {
		code := hint.Code
		figures := make([]any, len(hint.Figures))
		for k, figure := range hint.Figures {
			if code == solver.HintDigitsDoNotFit || code == solver.HintMemoryLimit {
				figure /= gigabyte
			}
			figures[k] = figure
		}
		sentences[i] = fmt.Sprintf(cmp.Or(w.hints[code], hintFormats[code]), figures...)
	}
	return strings.Join(sentences, " ")
}
