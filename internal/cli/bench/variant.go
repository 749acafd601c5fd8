package bench

import (
	"fmt"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// Variant names what was asked for, as in "aho-4" or "auto". The solver may
// fill in the rest differently from one problem to the next.
type Variant string

func variantOf(o solver.Options) Variant {
	if o.Order == 0 {
		return Variant(o.Method)
	}
	return Variant(fmt.Sprintf("%s-%d", o.Method, o.Order))
}

// Variants returns base under each method and order, leaving out repeats.
// An empty list stands for the default. Where the methods are mixed, θ* and ζ go only to AHO, and Split takes no parameters.
func Variants(base solver.Options, methods []solver.Method, orders []int) ([]solver.Options, error) {
	if len(methods) == 0 {
		methods = []solver.Method{solver.Auto}
	}
	if len(orders) == 0 {
		orders = []int{0}
	}
	mixed := slices.ContainsFunc(methods, func(method solver.Method) bool {
		return runsAHO(method, orders[0], base.ThetaStar)
	})
	var variants []solver.Options
	for _, method := range methods {
		for _, order := range orders {
			variant := base
			variant.Method, variant.Order = method, order
			// Otherwise Auto stays, since it means AHO for a general SDLCP.
			if runsAHO(method, order, base.ThetaStar) {
				variant.Method = solver.AHO
			} else if mixed {
				variant.ThetaStar, variant.Zeta = 0, 0
			}
			if method == solver.Split && len(methods) > 1 {
				variant.Order, variant.Gamma, variant.Mu0 = 0, 0, 0
			}
			if err := variant.Validate(); err != nil {
				return nil, err
			}
			if !slices.ContainsFunc(variants, func(o solver.Options) bool { return variantOf(o) == variantOf(variant) }) {
				variants = append(variants, variant)
			}
		}
	}
	return variants, nil
}

// runsAHO reports whether these options mean AHO whatever the problem.
func runsAHO(method solver.Method, order int, thetaStar float64) bool {
	return solver.Options{Method: method, Order: order, ThetaStar: thetaStar}.ResolvedMethod() == solver.AHO
}
