package solver

import (
	"cmp"
	"fmt"
	"runtime"

	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// The defaults of Algorithm 3.1.
const (
	defaultOrder     = 4
	defaultThetaStar = 1
	defaultGamma     = 0.8
	defaultZeta      = 2
)

// defaultFastGamma keeps λ_min(X·Y) ≥ 0.3·μ. A longer step costs the next one more than it gains.
const defaultFastGamma = 0.7

// iterationsPerDigit is added to the default limit for each digit beyond float64's, since convergence may be only linear.
const iterationsPerDigit = 4

// completed returns the options with every default filled in.
func (o Options) completed(problem sdlcp.Problem) (Options, error) {
	if err := o.Validate(); err != nil {
		return o, err
	}
	if _, general := problem.(*sdlcp.General); general && o.Method == Fast {
		return o, fmt.Errorf("%w: a general SDLCP needs method aho, not fast", ErrOptions)
	} else if general {
		o.Method = AHO
	}
	o.Method = o.ResolvedMethod()
	if o.Tolerance.IsZero() {
		o.Tolerance = number.Of(DefaultTolerance)
	}
	o.MaxIterations = cmp.Or(o.MaxIterations, DefaultMaxIterations+iterationsPerDigit*max(0, digitsOf(o.toleranceBits())-16))
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	if o.Method == Fast {
		if o.ThetaStar != 0 || o.Zeta != 0 {
			return o, fmt.Errorf("%w: theta-star and zeta belong to method aho, not fast", ErrOptions)
		}
		o.Gamma = cmp.Or(o.Gamma, defaultFastGamma)
		return o, nil
	}
	o.Order = cmp.Or(o.Order, defaultOrder)
	o.ThetaStar = cmp.Or(o.ThetaStar, defaultThetaStar)
	o.Gamma = cmp.Or(o.Gamma, defaultGamma)
	o.Zeta = cmp.Or(o.Zeta, defaultZeta)
	if n := float64(problem.N()); o.Zeta*n <= 1 {
		return o, fmt.Errorf("%w: zeta %g is not above 1/n = %g", ErrOptions, o.Zeta, 1/n)
	}
	return o, nil
}
