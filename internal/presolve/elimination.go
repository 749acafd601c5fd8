package presolve

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// pivotShare is how small a pivot may be, next to the largest entry of its row, for the sake of sparsity.
	pivotShare = 0.1
	// weightsPerWork weights count as one unit of work, since most are zero and are only looked at.
	weightsPerWork = 8
)

// elimination is sparse Gaussian elimination that takes rows one at a time.
type elimination[T any] struct {
	e *linalg.Engine[T]
	// cost ranks the columns as pivots, cheapest first. Those beyond it are never pivots.
	cost []int
	// rows are the independent rows, each reduced by those before it, and pivotRow finds one by its pivot, from 1.
	rows     []pivotRow[T]
	pivotRow []int32
	// noise is the share of its terms below which an entry counts as zero.
	noise T
	// budget is the work that is left, and entries counts those of the rows.
	budget, entries int

	// The row at hand: its values, the sizes of the terms that made them, and the columns in use.
	values, sizes []T
	inUse         []bool
	used, pending []int32
	// terms is scratch space, and room is for the rows to come.
	terms, room []term[T]
}

// pivotRow is source − Σ multipliers·(earlier rows), whose keys are those rows' numbers.
type pivotRow[T any] struct {
	source             int
	pivot              term[T]
	others, multiplier []term[T]
}

func newElimination[T any](e *linalg.Engine[T], rows, columns int, cost []int, budget int) *elimination[T] {
	return &elimination[T]{
		e: e, cost: cost, budget: budget,
		rows: memory.Make[pivotRow[T]](min(rows, len(cost)))[:0], pivotRow: memory.Make[int32](columns),
		// Rounding may have passed through several rows.
		noise:  e.Mul(e.From(roundingErrors*roundingErrors), e.Epsilon()),
		values: memory.Make[T](columns), sizes: memory.Make[T](columns), inUse: memory.Make[bool](columns),
	}
}

// add reduces a row, and keeps it if it has a pivot. Otherwise it returns what
// is left of it, in the columns that are never pivots, and the multipliers.
func (el *elimination[T]) add(source int, row []term[T]) (rest pivotRow[T], independent bool) {
	e, reduced, largest := el.e, el.reduce(source, row), el.e.Zero
	for _, entry := range reduced.others {
		if int(entry.key) < len(el.cost) {
			largest = e.Max(largest, e.Abs(entry.value))
		}
	}
	best, least := -1, e.Mul(e.From(pivotShare), largest)
	for t, entry := range reduced.others {
		if int(entry.key) < len(el.cost) && e.Less(least, e.Abs(entry.value)) && (best < 0 || el.cost[entry.key] < el.cost[reduced.others[best].key]) {
			best = t
		}
	}
	if best < 0 {
		return reduced, false
	}
	reduced.pivot = reduced.others[best]
	reduced.others = slices.Delete(reduced.others, best, best+1)
	el.rows = append(el.rows, reduced)
	el.entries += len(reduced.others) + len(reduced.multiplier) + 1
	e.Budget.Require(bytesOf[term[T]](el.entries))
	el.pivotRow[reduced.pivot.key] = int32(len(el.rows))
	return reduced, true
}

// reduce returns what the rows so far leave of one, with no pivot.
func (el *elimination[T]) reduce(source int, row []term[T]) pivotRow[T] {
	el.e.Poll()
	e, reduced := el.e, pivotRow[T]{source: source}
	el.accumulate(row, e.One)
	terms := el.terms[:0]
	for len(el.pending) > 0 {
		k := el.pending[len(el.pending)-1]
		el.pending = el.pending[:len(el.pending)-1]
		if earlier := el.rows[k]; !el.isNoise(int32(earlier.pivot.key)) {
			factor := e.Div(el.values[earlier.pivot.key], earlier.pivot.value)
			terms = append(terms, term[T]{int64(k), factor})
			el.accumulate(earlier.others, e.Neg(factor))
		}
	}
	multipliers := len(terms)
	for _, col := range el.used {
		if el.pivotRow[col] == 0 && !el.isNoise(col) {
			terms = append(terms, term[T]{int64(col), el.values[col]})
		}
		el.values[col], el.sizes[col], el.inUse[col] = e.Zero, e.Zero, false
	}
	el.used, el.terms = el.used[:0], terms
	kept := carve(&el.room, len(terms))
	copy(kept, terms)
	reduced.multiplier, reduced.others = kept[:multipliers], kept[multipliers:]
	return reduced
}

// accumulate adds a multiple of a row to the one at hand. pending stays sorted, the earliest row last.
func (el *elimination[T]) accumulate(row []term[T], factor T) {
	e := el.e
	el.budget -= len(row)
	for _, t := range row {
		value := e.Mul(factor, t.value)
		el.values[t.key] = e.Add(el.values[t.key], value)
		el.sizes[t.key] = e.Add(el.sizes[t.key], e.Abs(value))
		if el.inUse[t.key] {
			continue
		}
		el.inUse[t.key] = true
		el.used = append(el.used, int32(t.key))
		if k := el.pivotRow[t.key] - 1; k >= 0 {
			at, _ := slices.BinarySearchFunc(el.pending, k, func(a, b int32) int { return int(b - a) })
			el.pending = slices.Insert(el.pending, at, k)
		}
	}
}

func (el *elimination[T]) isNoise(col int32) bool {
	e := el.e
	return !e.Less(e.Mul(el.noise, el.sizes[col]), e.Abs(el.values[col]))
}

// inSources turns the weights of a combination of the reduced rows into those of their sources, in place.
func (el *elimination[T]) inSources(weights []T) {
	for k := len(weights) - 1; k >= 0; k-- {
		if el.e.IsZero(weights[k : k+1]) {
			continue
		}
		for _, m := range el.rows[k].multiplier {
			weights[m.key] = el.e.Sub(weights[m.key], el.e.Mul(weights[k], m.value))
		}
	}
}

// combinationOf expresses a row that the elimination cancelled by the rows that were added before it.
func (el *elimination[T]) combinationOf(cancelled pivotRow[T]) combination[T] {
	c, weights := combination[T]{index: cancelled.source}, make([]T, len(el.rows))
	for _, m := range cancelled.multiplier {
		weights[m.key] = m.value
	}
	el.inSources(weights)
	el.budget -= len(weights) / weightsPerWork
	for k, weight := range weights {
		if !el.e.IsZero(weights[k : k+1]) {
			c.terms = append(c.terms, term[T]{int64(el.rows[k].source), weight})
		}
	}
	return c
}

// express implements combiner.
func (el *elimination[T]) express(sum []term[T]) []term[T] {
	return el.combinationOf(el.reduce(0, sum)).terms
}
