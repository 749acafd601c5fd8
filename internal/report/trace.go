package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// traceFields is one iteration as CSV and JSON give it.
func traceFields(r solver.Record) Fields {
	return Fields{
		Int("iteration", r.Iteration),
		Literal("theta", powerOfTen(r.Log10Theta, 'g', -1)),
		Float("gamma", r.Gamma),
		Float("alpha_predictor", r.AlphaPredictor),
		Float("alpha_corrector", r.AlphaCorrector),
		Int("order", r.Order).When(r.Order > 0),
		Float("observed_order", r.ObservedOrder),
		Exact("primal_objective", r.PrimalObjective),
		Exact("dual_objective", r.DualObjective),
		Exact("primal_residual", r.PrimalResidual),
		Exact("dual_residual", r.DualResidual),
		Float("seconds", r.Elapsed.Seconds()),
		Int("digits", r.Digits).When(r.Digits > 0),
	}
}

// maxExponent is safely inside the decimal range of a normal float64.
const maxExponent = 300

// powerOfTen writes 10^exponent as Number does, even beyond float64's range.
func powerOfTen(exponent float64, format byte, precision int) string {
	whole := math.Floor(exponent)
	switch {
	case math.IsNaN(exponent) || math.IsInf(exponent, 0):
		return Number(math.Pow(10, exponent), format, precision)
	case math.Abs(exponent) < maxExponent:
		return Number(math.Pow(10, exponent-whole)*math.Pow10(int(whole)), format, precision)
	}
	mantissa, carry, _ := strings.Cut(Number(math.Pow(10, exponent-whole), 'e', precision), "e")
	if carry != "+00" { // rounded up to ten
		whole++
	}
	return mantissa + "e" + strconv.Itoa(int(whole))
}
