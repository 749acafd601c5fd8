package fast

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
)

const (
	// reachExponent describes what an order buys: a step's reach grows about as this power of it.
	reachExponent = 0.6
	// The chosen order lies between these. Beyond the last, rounding eats the gain.
	leastOrder, mostOrder = 4, 14
	// A run that needs arbitrary precision mostly converges only linearly, and would use up its iterations at a low order.
	leastWideOrder = 8
	// trialsPerStep is the usual number of points that a step search measures.
	trialsPerStep = 3
	// A trial takes so many passes over a large block, or products of a small one.
	lanczosPasses, gaugeProducts = 30, 3
	// Each pair of terms takes so many passes over the rows that stand alone.
	pairPasses = 3
	// The terms may take the sum of seriesNumbers (12 MiB in float64), half the Schur matrix, and leanMatrices matrices in the full layout.
	seriesNumbers, leanMatrices = (12 << 20) / 8, 8
)

// bestOrder returns the order that gives the most reach for its cost.
// An iteration has a fixed cost, one for each term, and one for each pair of terms, whose product a later term needs.
func bestOrder[T any](m *model.Model[T], costs newton.Costs) int {
	fixed, perTerm, perPair := costs.Factor, costs.Solve, 0.0
	for i := range m.Blocks {
		b := &m.Blocks[i]
		pass := model.StreamFlops * float64(b.N*b.N)
		fixed += trialsPerStep*(b.FactorFlops()+min(lanczosPasses*pass, gaugeProducts*b.ProductFlops())) + b.ProductFlops()/4
		perTerm += (trialsPerStep + 1) * pass
		perPair += b.OperandFlops()
	}
	perPair += pairPasses * model.StreamFlops * float64(m.Diagonal+m.Cones.Length())
	first := leastOrder
	if precision.Bits(m.Engine.Bits()) > precision.DoubleDouble {
		first = min(leastWideOrder, affordableOrder(m))
	}
	best, bestRate := first, 0.0
	for order := first; order <= affordableOrder(m); order++ {
		p := float64(order)
		if rate := math.Pow(p, reachExponent) / (fixed + p*perTerm + p*(p-1)/2*perPair); rate > bestRate {
			best, bestRate = order, rate
		}
	}
	return best
}

// affordableOrder returns the highest order whose terms are in proportion to the rest of the memory.
func affordableOrder[T any](m *model.Model[T]) int {
	termSize := m.Size + m.OperandSize() + 2*m.CoordinateSize + 2*m.Cones.Length()
	return min(mostOrder, max(leastOrder, (seriesNumbers+m.M*m.M/2+leanMatrices*m.Size)/termSize))
}
