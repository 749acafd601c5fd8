package solver

import "github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"

const (
	// rescueFlops bounds the cost of an iteration in arbitrary precision, unless the tolerance itself calls for it: about ten seconds.
	rescueFlops = 1.5e12
	// spareBits go beyond what the condition of the Schur matrix takes.
	spareBits = 64
)

// wantsDigits reports whether the tolerance itself calls for more than float64.
func (o Options) wantsDigits() bool { return precision.BeyondFloat64(o.Tolerance) }

// bitsLimit is the highest precision that the solve may use. The Schur matrix can be as ill conditioned as 1/μ².
func (s *session) bitsLimit() precision.Bits {
	o := s.running()
	needed := (2*precision.Of(o.Tolerance) + spareBits) * precision.Bits(o.traits().LastPower)
	switch {
	case s.ceiling != 0:
		return s.ceiling
	case !o.FixedPrecision:
		return max(precision.Rescue, 2*needed)
	case o.wantsDigits():
		return needed
	default:
		return precision.Float64
	}
}

// MayRaisePrecision implements method.Driver. A tolerance that calls for more digits has its own horizon.
// A cluster would lose all its processes but one, so it stays in float64 for as long as it can.
func (r *run[T]) MayRaisePrecision() bool {
	const next = precision.DoubleDouble
	s := r.session
	return r.bits() < next && s.bitsLimit() >= next && !s.options.wantsDigits() && !r.form.Describe().Distributed &&
		s.budget.Admit(r.footprint().bytes(next)) == nil
}

// rise is all that the choice of the next precision depends on.
type rise struct {
	bits, limit precision.Bits
	// fixed tells that the options set the limit, and wanted that the tolerance calls for more than float64.
	fixed, wanted bool
	// gained tells that this precision got further than the one before.
	gained bool
	// iterationFlops is the cost of an iteration, counted in float64.
	iterationFlops float64
}

// next returns the precision to go on in, or else the reason why there is none.
func (r rise) next() (precision.Bits, HintCode) {
	bits := min(r.limit, 2*r.bits)
	if r.bits == precision.Float64 {
		bits = min(bits, precision.DoubleDouble)
	}
	switch {
	case bits <= r.bits && r.fixed:
		return 0, HintFixedPrecision
	case bits <= r.bits || !r.gained && r.bits > precision.DoubleDouble:
		return 0, HintDigitsDidNotHelp
	case bits > precision.DoubleDouble && !r.wanted && r.iterationFlops*bits.Slowdown() > rescueFlops:
		return 0, HintDigitsTooSlow
	default:
		return bits, ""
	}
}
