package solver

import (
	"context"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

const (
	float64Bits, doubleDoubleBits = 53, 104
	// float64Reach is the least tolerance that float64 is expected to meet.
	float64Reach = 1e-13
	// rescueBits is the precision that a solve may always rise to, for an ill-posed problem.
	rescueBits = 1024
	// rescueFlops bounds the cost of an iteration in arbitrary precision, unless the tolerance itself calls for it: about ten seconds.
	rescueFlops = 1.5e12
)

// These statuses pass only between the tiers.
const (
	// statusSpoiled says that rounding errors ended the run.
	statusSpoiled Status = "spoiled"
	// statusOutgrown says that the run stopped ahead of them, for a tolerance beyond its precision.
	statusOutgrown Status = "outgrown"
	// statusRebalanced says that the run is to start again on a rescaled problem.
	statusRebalanced Status = "rebalanced"
)

// tier is a run in one precision.
type tier interface {
	bits() int
	// iterationFlops estimates the cost of an iteration, counted in float64.
	iterationFlops() float64
	// begin starts at the origin, or at the point in the options. resume takes over from a lower tier.
	begin()
	resume(from snapshot)
	// follow iterates until there is a reason to stop, and returns it.
	follow(ctx context.Context) Status
	// snapshot returns the iterate, if the status lets another tier take over.
	snapshot(status Status) snapshot
	// freeze factors the AHO system at the iterate, or returns nil. refine converges from a snapshot on such factors.
	freeze() frozenSystem
	refine(ctx context.Context, from snapshot, system frozenSystem) Status
	// result ends the run.
	result(status Status) Result

	inspect() Inspection
	// memory estimates the peak, for numbers of the given size.
	memory(bytesEach int64) int64
}

// snapshot is an iterate of a reduced problem.
type snapshot struct {
	solution sdlcp.Solution
	position position
	// shape tells whether presolve in another precision has come to the same problem.
	shape string
}

// inPrecision holds one generic function, instantiated for each number type.
type inPrecision[R any] struct {
	float64      func(linalg.Arithmetic[float64]) R
	doubleDouble func(linalg.Arithmetic[doubledouble.Float]) R
	big          func(linalg.Arithmetic[bigfloat.Float]) R
}

// call runs the function in the cheapest arithmetic that has the bits.
func (f inPrecision[R]) call(bits int) R {
	switch {
	case bits <= float64Bits:
		return f.float64(linalg.Float64(kernel.Default()))
	case bits <= doubleDoubleBits:
		return f.doubleDouble(doubledouble.New(kernel.Default()))
	default:
		return f.big(bigfloat.New((bits + 63) &^ 63))
	}
}

// newTier lays the problem out in a precision, and checks that its solve would fit in memory.
func (s *session) newTier(bits int) (tier, error) {
	t := s.planTier(bits)
	if err := s.options.MemoryLimit.admit(t.inspect().Memory); err != nil {
		return nil, err
	}
	return t, nil
}

func (s *session) planTier(bits int) tier {
	return inPrecision[tier]{runner[float64](s), runner[doubledouble.Float](s), runner[bigfloat.Float](s)}.call(bits)
}

func runner[T any](s *session) func(linalg.Arithmetic[T]) tier {
	return func(a linalg.Arithmetic[T]) tier { return newRun(s, linalg.NewEngine(a, s.team)) }
}

// toleranceBits is the number of bits in the tolerance.
func (o Options) toleranceBits() int { return int(-o.Tolerance.Log() / math.Ln2) }

// wantsDigits reports whether the tolerance itself calls for more than float64.
func (o Options) wantsDigits() bool { return o.Tolerance.Float() < float64Reach }

// bitsLimit is the highest precision that the solve may use. The Schur matrix
// can be as ill conditioned as 1/μ², and a last step of order p can raise μ to the power p + 1.
func (o Options) bitsLimit() int {
	needed := 2*o.toleranceBits() + 64
	if o.Method == AHO {
		needed *= o.Order + 1
	}
	switch {
	case !o.FixedPrecision:
		return max(rescueBits, 2*needed)
	case o.wantsDigits():
		return needed
	default:
		return float64Bits
	}
}

// nextTier returns the tier to go on in, or else the reason why there is none.
func (s *session) nextTier(current tier, gained bool) (next tier, whyNot []Hint) {
	bits := min(s.options.bitsLimit(), max(doubleDoubleBits, 2*current.bits()))
	if current.bits() == float64Bits {
		bits = min(bits, doubleDoubleBits)
	}
	switch {
	case bits <= current.bits() && s.options.FixedPrecision:
		return nil, []Hint{hint(HintFixedPrecision)}
	case bits <= current.bits() || !gained && current.bits() > doubleDoubleBits:
		return nil, []Hint{hint(HintDigitsDidNotHelp)}
	}
	next, err := s.newTier(bits)
	switch {
	case err != nil:
		return nil, []Hint{hint(HintDigitsDoNotFit, float64(err.(*MemoryError).Needed), float64(err.(*MemoryError).Limit))}
	case bits > doubleDoubleBits && !s.options.wantsDigits() && current.iterationFlops()*bigSlowdown(bits) > rescueFlops:
		return nil, []Hint{hint(HintDigitsTooSlow)}
	}
	return next, nil
}

func bigSlowdown(bits int) float64 { return float64(bigfloat.New(bits).Slowdown()) }

// digitsOf returns the decimal digits in a precision.
func digitsOf(bits int) int { return int(math.Round(float64(bits) * math.Ln2 / math.Ln10)) }
