package aho

import (
	"cmp"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// The defaults of the parameters.
const (
	defaultOrder     = 4
	defaultThetaStar = 1
	defaultGamma     = 0.95
	defaultZeta      = 2
)

// The paper starts from X = Y. That size is at least yFactor times a dominating Y, and xShare of such an X.
const yFactor, xShare = 2, 10

// Parameters are the paper's p, θ*, γ and ζ.
type Parameters struct {
	Order                  int
	ThetaStar, Gamma, Zeta float64
}

// WithDefaults fills in those that are zero.
func (p Parameters) WithDefaults() Parameters {
	return Parameters{cmp.Or(p.Order, defaultOrder), cmp.Or(p.ThetaStar, defaultThetaStar), cmp.Or(p.Gamma, defaultGamma), cmp.Or(p.Zeta, defaultZeta)}
}

// Plan implements method.Plan.
type Plan[T any] struct{ Parameters Parameters }

// Traits implements method.Plan. Every row of the trace is a true iteration, which rounding never shortens.
func (plan Plan[T]) Traits() method.Traits {
	return method.Traits{LastPower: plan.Parameters.Order + 1, AlwaysAHO: true}
}

// Origin implements method.Plan.
func (Plan[T]) Origin(suggested path.Sizes, m *model.Model[T]) path.Origin {
	o := path.Dominating(suggested, m.N)
	size := max(yFactor*o.Y, o.X/xShare)
	return path.Origin{X: size, Y: size}
}

// MostOrder implements method.Plan.
func (plan Plan[T]) MostOrder(*model.Model[T]) int { return plan.Parameters.Order }

// Order implements method.Plan.
func (plan Plan[T]) Order(*model.Model[T], newton.Costs) int { return plan.Parameters.Order }

// New implements method.Plan.
func (plan Plan[T]) New(p *path.Path[T], systems newton.Systems[T], d method.Driver) method.Method {
	return &algorithm[T]{
		parameters: plan.Parameters, driver: d, path: p, system: systems.AHO(), initial: p.NewResiduals(), drift: p.NewResiduals(),
		neighbourhood: &neighbourhood[T]{parameters: plan.Parameters, path: p, gauge: path.NewJordanGauge(p.Probe)},
	}
}
