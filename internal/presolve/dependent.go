package presolve

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// The search for dependent constraints gives up after this much work, and this
// much for each entry of the data. The iteration copes with any that it misses.
const searchWork, searchWorkPerEntry = 1_000_000, 4

// mismatchRoundings is how many roundings of its terms a mismatch in c must exceed to be
// a contradiction. It is generous because the weights carry the errors of the whole elimination.
const mismatchRoundings = 1e4

// dependence removes the constraints whose F_i are combinations of the others.
type dependence[T any] struct {
	*restriction[T]
	dropped []int
	// rows has the positions of each F_i, by which the combiner knows them.
	rows     linalg.Sparse[struct{}]
	combiner combiner[T]
}

// combiner is what has found some rows to depend on the rest.
type combiner[T any] interface {
	// express returns the weights, keyed by source, with which the rest add up to a sum of the dependent ones.
	express(sum []term[T]) []term[T]
}

// combination expresses one F_i by others, keyed by variable.
type combination[T any] struct {
	index int
	terms []term[T]
}

func (r *Reduction[T]) dropDependent() {
	if r.known.independent {
		return
	}
	e, p := r.e, r.Reduced
	rows, positions := numberPositions(p, r.Layout)
	left := peel(rows, positions)
	if len(left.core) == 0 || areClearlyIndependent(e, p, rows, left.core) {
		return
	}
	d, allowed := &dependence[T]{rows: rows}, e.Mul(r.negligible, e.From(r.Original.Scales(e).Cost))
	settled := len(left.core) >= leastGramRows && d.searchGram(e, p, left, allowed)
	if !settled {
		d.eliminate(r, left, allowed)
	}
	if len(d.dropped) > 0 && r.Suspect.Layout == nil {
		var reduced *sdlcp.ConicOf[T]
		d.restriction, reduced = restrict(e, p, allBut(p.M(), marks(p.M(), d.dropped)), nil)
		r.record(d, reduced, counted(DroppedConstraints, len(d.dropped)))
	}
	r.known.independent = settled
}

// searchGram reports whether it has settled which are dependent.
func (d *dependence[T]) searchGram(e *linalg.Engine[T], p *sdlcp.ConicOf[T], left peeling, allowed T) (settled bool) {
	given := equations[T]{linalg.NewSparse[T](len(left.core), d.rows.Nonzeros()), len(left.count), memory.Make[T](len(left.core)), left.core}
	for k, i := range left.core {
		columns, _ := d.rows.Row(i)
		for t, col := range columns {
			given.rows.Append(col, p.F[i+1][t].Value)
		}
		given.rows.EndRow()
		given.constants[k] = p.Cost[i]
	}
	g := newGram(e, given)
	if g == nil {
		return false
	}
	d.combiner = g
	d.dropped, settled = g.dependent(e.Zero, allowed)
	return settled
}

// eliminate finds the dependent ones as far as its budget allows. It stops at one whose cost contradicts the others, and makes that the Suspect.
func (d *dependence[T]) eliminate(r *Reduction[T], left peeling, allowed T) {
	e, p := r.e, r.Reduced
	el := newElimination(e, len(left.core), len(left.count), left.count, searchWork+searchWorkPerEntry*p.Nonzeros()+surplusWork(len(left.core), left.count))
	span := span[T]{elimination: el, cost: p.Cost}
	d.combiner = el
	var row []term[T]
	for _, i := range left.core {
		row = d.appendRow(e, row[:0], p, i, e.One)
		if !span.holds(row, p.Cost[i], allowed) {
			if el.budget < 0 {
				continue
			}
			before := el.budget
			rest, independent := el.add(i, row)
			if independent {
				continue
			}
			c := el.combinationOf(rest)
			if mismatch, size := c.costMismatch(e, p.Cost); exceedsRounding(e, mismatch, size, allowed) {
				r.Suspect = c.ray(e, r.Layout, p.M(), mismatch)
				r.Notes = append(r.Notes, Note{Code: FoundContradiction})
				return
			}
			span.noteWork(before - el.budget)
		}
		d.dropped = append(d.dropped, i)
	}
}

// surplusWork is the further work that is allowed when constraints outnumber their positions, so that some must be dependent.
func surplusWork(constraints int, users []int) int {
	// A unit of work takes as long as unitFlops of the Schur matrix's factorisation, and mostWork about ten seconds.
	const unitFlops, mostWork = 2000, 1e9
	positions := 0
	for _, count := range users {
		positions += min(1, count)
	}
	if constraints <= positions {
		return 0
	}
	return int(min(math.Pow(float64(constraints-positions), 3)/unitFlops, mostWork))
}

// appendRow appends a multiple of F_i, keyed by position.
func (d *dependence[T]) appendRow(e *linalg.Engine[T], row []term[T], p *sdlcp.ConicOf[T], i int, factor T) []term[T] {
	columns, _ := d.rows.Row(i)
	for k, entry := range p.F[i+1] {
		row = append(row, term[T]{int64(columns[k]), e.Mul(factor, entry.Value)})
	}
	return row
}

// exceedsRounding reports whether a sum is more than is allowed, and more than the rounding of terms of the given size.
func exceedsRounding[T any](e *linalg.Engine[T], sum, size, allowed T) bool {
	return e.Less(e.Max(allowed, e.Mul(size, e.Mul(e.From(mismatchRoundings), e.Epsilon()))), e.Abs(sum))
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
	var sum []term[T]
	for _, i := range d.dropped {
		sum = d.appendRow(s.e, sum, s.problem, i, from.Variables[i])
	}
	for _, t := range d.combiner.express(sum) {
		from.Variables[t.key] = s.e.Add(from.Variables[t.key], t.value)
	}
	d.restriction.push(s, to, from)
}
