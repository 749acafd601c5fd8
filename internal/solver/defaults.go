package solver

import (
	"cmp"
	"fmt"
	"runtime"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// The defaults of Algorithm 3.1.
const (
	defaultOrder     = 4
	defaultThetaStar = 1
	defaultGamma     = 0.8
	defaultZeta      = 2
)

// completed returns the options with every default filled in.
func (o Options) completed(problem *sdlcp.SDP) (Options, error) {
	if err := o.Validate(); err != nil {
		return o, err
	}
	o.Method = AHO
	o.Tolerance = cmp.Or(o.Tolerance, DefaultTolerance)
	o.MaxIterations = cmp.Or(o.MaxIterations, DefaultMaxIterations)
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	o.Order = cmp.Or(o.Order, defaultOrder)
	o.ThetaStar = cmp.Or(o.ThetaStar, defaultThetaStar)
	o.Gamma = cmp.Or(o.Gamma, defaultGamma)
	o.Zeta = cmp.Or(o.Zeta, defaultZeta)
	if o.Mu0 == 0 {
		o.Mu0 = defaultMu0(problem)
	}
	if n := float64(problem.N()); o.Zeta*n <= 1 {
		return o, fmt.Errorf("%w: zeta %g is not above 1/n = %g", ErrOptions, o.Zeta, 1/n)
	}
	return o, nil
}
