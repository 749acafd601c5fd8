package presolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// The search for dependent constraints gives up after this much work, and this
// much for each entry of the data. The iteration copes with any that it misses.
const searchWork, searchWorkPerEntry = 1_000_000, 4

const (
	// mismatchRoundings is how many roundings of its terms a mismatch in c must exceed to be
	// a contradiction. It is generous because the weights carry the errors of the whole elimination.
	mismatchRoundings = 1e4
	// weightsPerWork weights count as one unit of work, since most are zero and are only looked at.
	weightsPerWork = 8
)

// dependence removes the constraints whose F_i are combinations of the others.
type dependence[T any] struct {
	*restriction[T]
	// combinations has, for each of them, that combination, keyed by variable.
	combinations []combination[T]
}

type combination[T any] struct {
	index int
	terms []term[T]
}

func (r *Reduction[T]) dropDependent() {
	e, p := r.e, r.Reduced
	rows, positions := numberPositions(p, r.Layout)
	core, count := peel(rows, positions)
	if len(core) == 0 {
		return
	}
	el := newElimination(e, positions, count, searchWork+searchWorkPerEntry*p.Nonzeros())
	allowed, gone := e.Mul(r.negligible, e.From(r.Original.Scales(e).Cost)), memory.Make[bool](p.M())
	var d dependence[T]
	var row []term[T]
	for _, i := range core {
		if el.budget < 0 {
			break
		}
		columns, _ := rows.Row(i)
		row = row[:0]
		for k, entry := range p.F[i+1] {
			row = append(row, term[T]{int64(columns[k]), entry.Value})
		}
		rest, independent := el.add(i, row)
		if independent {
			continue
		}
		c := el.combinationOf(rest)
		mismatch, size := c.costMismatch(e, p.Cost)
		rounding := e.Mul(size, e.Mul(e.From(mismatchRoundings), e.Epsilon()))
		if e.Less(e.Max(allowed, rounding), e.Abs(mismatch)) {
			r.Suspect = c.ray(e, r.Layout, p.M(), mismatch)
			r.Notes = append(r.Notes, Note{Code: FoundContradiction})
			return
		}
		d.combinations = append(d.combinations, c)
		gone[i] = true
	}
	if len(d.combinations) > 0 {
		var reduced *sdlcp.SDPOf[T]
		d.restriction, reduced = restrict(e, p, allBut(p.M(), gone), nil)
		r.record(&d, reduced, counted(DroppedConstraints, len(d.combinations)))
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

// costMismatch returns by how much the constraint's c_i exceeds the combination's, and the size of that sum's terms.
func (c combination[T]) costMismatch(e *linalg.Engine[T], cost []T) (mismatch, size T) {
	mismatch, size = cost[c.index], e.Abs(cost[c.index])
	for _, t := range c.terms {
		product := e.Mul(t.value, cost[t.key])
		mismatch, size = e.Sub(mismatch, product), e.Add(size, e.Abs(product))
	}
	return mismatch, size
}

// ray returns the x with Σ x_i F_i = 0 and c·x = −1.
func (c combination[T]) ray(e *linalg.Engine[T], l *sdlcp.Layout, m int, mismatch T) sdlcp.Point[T] {
	p := sdlcp.NewPoint[T](l, m)
	p.Variables[c.index] = e.Div(e.MinusOne, mismatch)
	for _, t := range c.terms {
		p.Variables[t.key] = e.Div(t.value, mismatch)
	}
	return p
}

// push first hands the weight of each dependent variable to the others.
func (d *dependence[T]) push(s *stage[T], to, from sdlcp.Point[T]) {
	for _, c := range d.combinations {
		for _, t := range c.terms {
			from.Variables[t.key] = s.e.Add(from.Variables[t.key], s.e.Mul(from.Variables[c.index], t.value))
		}
	}
	d.restriction.push(s, to, from)
}
