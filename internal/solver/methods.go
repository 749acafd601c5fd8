package solver

import (
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/aho"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/fast"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
)

// This file is the one place that knows which interior-point methods there are.

// ResolvedMethod returns the method that these options run on an SDP, a trial of Split aside.
func (o Options) ResolvedMethod() Method {
	switch {
	case o.Method == AHO || o.Method == Fast || o.Method == Split:
		return o.Method
	case o.Order != 0 || o.ThetaStar != 0:
		return AHO
	default:
		return Fast
	}
}

// withMethod returns the options with the method for a problem, and that method's defaults.
func (o Options) withMethod(problem sdlcp.Problem) (Options, error) {
	if _, general := problem.(*sdlcp.General); general {
		if o.Method == Fast || o.Method == Split {
			return o, fmt.Errorf("%w: a general SDLCP needs method aho, not %s", ErrOptions, o.Method)
		}
		o.Method = AHO
	}
	o.Method = o.ResolvedMethod()
	if o.Method == Split {
		return o, nil
	}
	if o.Method == Fast {
		if o.ThetaStar != 0 || o.Zeta != 0 {
			return o, fmt.Errorf("%w: theta-star and zeta belong to method aho, not fast", ErrOptions)
		}
		o.Gamma = o.fastParameters().Gamma
		return o, nil
	}
	p := o.ahoParameters()
	o.Order, o.ThetaStar, o.Gamma, o.Zeta = p.Order, p.ThetaStar, p.Gamma, p.Zeta
	if n := float64(problem.N()); o.Zeta*n <= 1 {
		return o, fmt.Errorf("%w: zeta %g is not above 1/n = %g", ErrOptions, o.Zeta, 1/n)
	}
	return o, nil
}

func (o Options) fastParameters() fast.Parameters {
	return fast.Parameters{Order: o.Order, Gamma: o.Gamma}.WithDefaults()
}

func (o Options) ahoParameters() aho.Parameters {
	return aho.Parameters{Order: o.Order, ThetaStar: o.ThetaStar, Gamma: o.Gamma, Zeta: o.Zeta}.WithDefaults()
}

// leavesChoice reports whether the options, as given, leave the solver to choose between Fast and Split.
func (o Options) leavesChoice() bool { return (o.Method == "" || o.Method == Auto) && !o.steersPath() }

// planOf returns the interior-point method of options that are complete.
func planOf[T any](o Options) method.Plan[T] {
	if o.Method == AHO {
		return aho.Plan[T]{Parameters: o.ahoParameters()}
	}
	return fast.Plan[T]{Parameters: o.fastParameters()}
}

// traits are the same in every precision.
func (o Options) traits() method.Traits { return planOf[float64](o).Traits() }

// canHandOver reports whether Fast may yet take AHO's place.
func (s *session) canHandOver() bool { return s.automatic && s.running().Method == AHO && s.isSDP() }

// running returns the options of the method that is running. After a handover only the order is kept.
func (s *session) running() Options {
	o := s.options
	if s.journal.handedOver {
		o.Method, o.ThetaStar, o.Gamma, o.Zeta = Fast, 0, 0, 0
	}
	return o
}
