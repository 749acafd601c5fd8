package sdlcpsolve

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// view puts what the solver says of an SDP into the terms of the problem that the SDP restates.
type view struct {
	// dualised tells that primal and dual change places, and negated that the objectives change sign.
	dualised, negated bool
}

func viewOf(problem *Problem) view {
	embedding := problem.embedding()
	if embedding == nil {
		return view{}
	}
	return view{embedding.Dualised, embedding.Negated()}
}

// sides returns a primal thing and a dual one, swapped if the view is dualised.
func sides[T any](v view, primal, dual T) (T, T) {
	if v.dualised {
		return dual, primal
	}
	return primal, dual
}

// seen turns the word primal into dual, and dual into primal, if the view is dualised. Any other word stays.
func seen[T comparable](v view, word, primal, dual T) T {
	forPrimal, forDual := sides(v, primal, dual)
	switch word {
	case primal:
		return forPrimal
	case dual:
		return forDual
	default:
		return word
	}
}

func (v view) settings(o solver.Options) solver.Options {
	o.PrimalRayResidual, o.DualRayResidual = sides(v, o.PrimalRayResidual, o.DualRayResidual)
	return o
}

func (v view) objectives(primal, dual number.Number) (number.Number, number.Number) {
	signed := func(x number.Number) number.Number {
		if v.negated && !x.IsZero() {
			return x.Neg()
		}
		return x
	}
	return sides(v, signed(primal), signed(dual))
}

func (v view) record(r solver.Record) solver.Record {
	r.PrimalObjective, r.DualObjective = v.objectives(r.PrimalObjective, r.DualObjective)
	r.PrimalResidual, r.DualResidual = sides(v, r.PrimalResidual, r.DualResidual)
	return r
}

// result leaves the gap's sign alone: it is that of the minimum less the maximum, whichever is the primal.
func (v view) result(r solver.Result) solver.Result {
	r.Status = seen(v, r.Status, solver.PrimalInfeasible, solver.DualInfeasible)
	r.Likely = seen(v, r.Likely, solver.PrimalInfeasible, solver.DualInfeasible)
	r.PrimalObjective, r.DualObjective = v.objectives(r.PrimalObjective, r.DualObjective)
	d := &r.DIMACS
	d[sdlcp.PrimalEquations], d[sdlcp.DualEquations] = sides(v, d[sdlcp.PrimalEquations], d[sdlcp.DualEquations])
	d[sdlcp.PrimalCone], d[sdlcp.DualCone] = sides(v, d[sdlcp.PrimalCone], d[sdlcp.DualCone])
	r.Hints = slices.Clone(r.Hints)
	for i, hint := range r.Hints {
		r.Hints[i] = v.hint(hint)
	}
	return r
}

func (v view) hint(h solver.Hint) solver.Hint {
	h.Code = seen(v, h.Code, solver.HintLikelyPrimal, solver.HintLikelyDual)
	h.Code = seen(v, h.Code, solver.HintXGrows, solver.HintYGrows)
	if h.Code == solver.HintStalled {
		primal, dual := sides(v, h.Figures[0], h.Figures[1])
		h.Figures = []float64{primal, dual}
	}
	return h
}
