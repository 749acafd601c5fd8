package fast

import (
	"cmp"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// defaultGamma keeps λ_min(X·Y) ≥ 0.3·μ. A longer step costs the next one more than it gains.
const defaultGamma = 0.7

// stretch lets a precision try for half as many digits again as it would hand over at: that often saves a tier.
const stretch = 1.5

const (
	// With more than relaxationRatio variables for each row of its blocks, a problem is most likely a relaxation. Its Y
	// is then seldom large, and often it has no interior: the iterate keeps the size of the start, and rounding errors to match.
	relaxationRatio = 2
	// But some optimal Y has a rank below √(2m). In a block of over mostOrderToRank times that order, its eigenvalues are large.
	mostOrderToRank = 8
)

// Parameters are the order, which is zero to have it chosen, and γ.
type Parameters struct {
	Order int
	Gamma float64
}

// WithDefaults fills in γ, if it is zero.
func (p Parameters) WithDefaults() Parameters {
	return Parameters{p.Order, cmp.Or(p.Gamma, defaultGamma)}
}

// Plan implements method.Plan.
type Plan[T any] struct{ Parameters Parameters }

// Traits implements method.Plan.
func (Plan[T]) Traits() method.Traits {
	return method.Traits{Stretch: stretch, LastPower: 1, Freezes: true}
}

// Origin implements method.Plan.
func (Plan[T]) Origin(suggested path.Sizes, m *model.Model[T]) path.Origin {
	rows, largest := 0, 0
	for i := range m.Blocks {
		rows, largest = rows+m.Blocks[i].N, max(largest, m.Blocks[i].N)
	}
	if rows > 0 && m.M > relaxationRatio*rows && float64(largest) <= mostOrderToRank*math.Sqrt(2*float64(m.M)) {
		return path.Lean(suggested, m.N)
	}
	return path.Dominating(suggested, m.N)
}

// MostOrder implements method.Plan.
func (plan Plan[T]) MostOrder(m *model.Model[T]) int {
	return cmp.Or(plan.Parameters.Order, affordableOrder(m))
}

// Order implements method.Plan.
func (plan Plan[T]) Order(m *model.Model[T], costs newton.Costs) int {
	return cmp.Or(plan.Parameters.Order, bestOrder(m, costs))
}

// New implements method.Plan.
func (plan Plan[T]) New(p *path.Path[T], systems newton.Systems[T], d method.Driver) method.Method {
	s := &stepper[T]{
		parameters: plan.Parameters, path: p, driver: d, directions: directions[T]{systems: systems},
		standing: newStanding(p), pade: newPade(p.Engine, p.Model.M, p.Series.MostOrder()),
	}
	s.forecast = newForecast(s.pade)
	s.curve = &curve[T]{path: p, standing: s.standing, pade: s.pade, gamma: plan.Parameters.Gamma, excess: memory.Make[T](p.Model.M)}
	return s
}
