package solver

import (
	"math"
	"slices"
)

// imbalance is the least span of the rows' scales, as a power of two, that is worth a restart.
const imbalance = 4

// balance is a scaling of the reduced problem's rows, with the size of the start that goes with it.
//
// Unlike HKM's, the AHO direction depends on the scale of the rows. Where X is
// huge in some and Y in others, its path bends so sharply that the steps shrink to nothing.
type balance struct {
	// exponents has log2 of each row's factor, and is nil for no scaling.
	exponents []int
	size      float64
}

// rebalance reports whether the iterate calls for another scaling, and if so notes it for the next tier.
func (r *run[T]) rebalance() bool {
	described := r.form.describe()
	if r.options.Method != AHO || !described.scalable {
		return false
	}
	e, at := r.engine, r.model.Dense(r.series.iterate(), r.probe.work)
	next := balance{size: 1}
	for block, shape := range described.blocks {
		for row := range int32(shape.Size) {
			offset := at.Offset(int32(block), row, row)
			x, y := max(1, e.Float(at.X[offset])), max(1, e.Float(at.Y[offset]))
			next.exponents, next.size = append(next.exponents, int(math.Round(math.Log2(y/x)/4))), max(next.size, math.Sqrt(x*y))
		}
	}
	if slices.Max(next.exponents)-slices.Min(next.exponents) < imbalance {
		return false
	}
	for row := range min(len(next.exponents), len(r.balance.exponents)) {
		next.exponents[row] += r.balance.exponents[row]
	}
	r.balance, r.history.early = next, sizes{}
	return true
}
