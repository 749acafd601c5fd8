package newton

import "github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"

// Costs is how long a system's operations take, in flops of a dense product.
type Costs struct{ Factor, Solve float64 }

// Costs estimates them from the structure of the data.
func (h *HKM[T]) Costs() Costs {
	m, plan := h.model, h.assembler.schurPlan
	var c Costs
	c.Factor, c.Solve = h.schur.flops()
	for position := range m.Diagonal {
		members, _ := plan.linearT.Row(position)
		c.Factor += float64(len(members)) * (gatherFlops*float64(len(members))/2 + model.CallFlops/4)
	}
	c.Solve += 3*gatherFlops*float64(m.Constraints.Nonzeros()) + 12*model.StreamFlops*float64(m.CoordinateSize)
	for i := range plan.blocks {
		b := &plan.blocks[i]
		pass := model.StreamFlops * float64(b.N*b.N)
		c.Factor += b.flops + b.FactorFlops() + b.DivideFlops()/2 + 2*pass
		c.Solve += b.OperandFlops() + b.DivideFlops() + min(b.DivideFlops(), 2*b.SampleFlops()) + 6*pass + 3*model.CallFlops
	}
	return c
}
