package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// Method names an algorithm.
type Method string

// The methods. Auto is AHO when Order or ThetaStar is set, and otherwise Fast, after a trial of Split where that may be faster.
const (
	Auto  Method = "auto"
	AHO   Method = "aho"
	Fast  Method = "fast"
	Split Method = "split"
)

// MaxOrder bounds Options.Order. Memory grows with the order and work with its square.
const MaxOrder = 64

// MaxDigits bounds the number of digits that a tolerance may ask for.
const MaxDigits = 20_000

// Defaults that do not depend on the problem.
const (
	DefaultTolerance     = 1e-8
	DefaultMaxIterations = 300
)

// Options steer a solve. A zero field asks for its default.
type Options struct {
	Method Method
	// Order is p, the number of derivatives taken from one factorisation.
	Order int
	// ThetaStar is θ*: the AHO predictor has order 1 while θ > θ*.
	ThetaStar float64
	// Gamma and Zeta are γ and ζ of the neighbourhood N(γ,θ).
	Gamma, Zeta float64
	// Mu0 is μ0: the run starts at multiples of I with X·Y = μ0·I.
	Mu0 float64
	// Tolerance bounds all six DIMACS errors of an optimal point.
	Tolerance     number.Number
	MaxIterations int
	TimeLimit     time.Duration
	Threads       int
	// FixedPrecision forbids raising the precision beyond what the tolerance itself calls for.
	FixedPrecision bool
	// PrimalRayResidual and DualRayResidual end the run without a proof, as Inaccurate with Likely
	// set, at a ray of that side whose equations' residual is below them in norm. Zero never does.
	PrimalRayResidual, DualRayResidual float64
	NoPresolve                         bool
	MemoryLimit                        MemoryLimit
	// Start, if set, is a point to start from. It may lie on or outside the cones' boundary.
	Start *sdlcp.Solution
	// Checkpoint, if set, receives the iterate at most once a CheckpointInterval.
	// An error from it ends the run, and is returned along with the result.
	Checkpoint         func(sdlcp.Solution) error
	CheckpointInterval time.Duration
}

// ErrOptions is wrapped by every error that blames the options, not the problem.
var ErrOptions = errors.New("invalid option")

// Validate reports the first option that is out of range for every problem.
func (o Options) Validate() error {
	// Half a digit of room lets 1e-MaxDigits through, however its logarithm is rounded.
	const leastLogTolerance = -(MaxDigits + 0.5) * math.Ln10
	within := func(v, limit float64) bool { return v >= 0 && v < limit }
	var fault string
	switch {
	case o.Method != "" && o.Method != Auto && o.Method != AHO && o.Method != Fast && o.Method != Split:
		fault = fmt.Sprintf("method %q is none of auto, aho, fast and split", o.Method)
	case o.Method == Split && o.steersPath():
		fault = "method split has no order, theta-star, gamma, zeta or mu0"
	case o.Order < 0 || o.Order > MaxOrder:
		fault = fmt.Sprintf("order %d is not between 1 and %d", o.Order, MaxOrder)
	case !(o.ThetaStar >= 0 && o.ThetaStar <= 1):
		fault = fmt.Sprintf("theta-star %g is not in (0, 1]", o.ThetaStar)
	case !within(o.Gamma, 1):
		fault = fmt.Sprintf("gamma %g is not in (0, 1)", o.Gamma)
	case !within(o.Zeta, math.Inf(1)):
		fault = fmt.Sprintf("zeta %g is not a positive number", o.Zeta)
	case !within(o.Mu0, math.Inf(1)):
		fault = fmt.Sprintf("mu0 %g is not a positive number", o.Mu0)
	case !within(o.Tolerance.Float64(), 1) || math.Signbit(o.Tolerance.Float64()) && !o.Tolerance.IsZero() || !o.Tolerance.IsZero() && o.Tolerance.Log() < leastLogTolerance:
		fault = fmt.Sprintf("the tolerance is not between 1e-%d and 1", MaxDigits)
	case !within(o.PrimalRayResidual, math.Inf(1)) || !within(o.DualRayResidual, math.Inf(1)):
		fault = "the residual of a ray is not a positive number"
	case o.MaxIterations < 0:
		fault = fmt.Sprintf("iteration limit %d is negative", o.MaxIterations)
	case o.TimeLimit < 0:
		fault = fmt.Sprintf("time limit %v is negative", o.TimeLimit)
	case o.Threads < 0:
		fault = fmt.Sprintf("thread count %d is negative", o.Threads)
	default:
		return nil
	}
	return fmt.Errorf("%w: %s", ErrOptions, fault)
}

// steersPath reports whether any option is set that only an interior-point method has.
func (o Options) steersPath() bool {
	return o.Order != 0 || o.ThetaStar != 0 || o.Gamma != 0 || o.Zeta != 0 || o.Mu0 != 0
}

// completed returns the options with every default filled in.
func (o Options) completed(problem sdlcp.Problem) (Options, error) {
	// iterationsPerDigit is added to the default limit for each digit beyond float64's, since convergence may be only linear.
	const iterationsPerDigit = 4
	if err := o.Validate(); err != nil {
		return o, err
	}
	if o.Tolerance.IsZero() {
		o.Tolerance = number.Of(DefaultTolerance)
	}
	extraDigits := max(0, precision.Of(o.Tolerance).Digits()-precision.Float64.Digits())
	o.MaxIterations = cmp.Or(o.MaxIterations, DefaultMaxIterations+iterationsPerDigit*extraDigits)
	o.Threads = parallel.SizeFor(o.Threads)
	return o.withMethod(problem)
}
