package presolve

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// splits joins free variables that were written as differences x_i − x_j of two with lower bounds.
// The halves would grow together without limit, and in Y the two bounds leave no interior.
type splits[T any] struct {
	*restriction[T]
	pairs [][2]bounded[T]
}

// bounded is a variable with a row of X to itself, which says that it is at least lower.
type bounded[T any] struct {
	index int
	row   *scalarRow[T]
	lower T
	// f is its F_i, and own the entry in that row.
	f   sdlcp.SparseOf[T]
	own int
}

// other returns the k-th of the other entries.
func (v bounded[T]) other(k int) *sdlcp.EntryOf[T] {
	if k >= v.own {
		k++
	}
	return &v.f[k]
}

func (r *Reduction[T]) joinSplitVariables() {
	e, p := r.e, r.Reduced
	if r.Layout.Scalar < 2 {
		return
	}
	s := &splits[T]{pairs: findSplits(e, p, r.scalarRows())}
	if len(s.pairs) == 0 {
		return
	}
	gone, dropped := memory.Make[bool](p.M()), newRowSet(p.Blocks)
	for _, pair := range s.pairs {
		gone[pair[1].index] = true
		dropped.add(pair[0].row.block, pair[0].row.row)
		dropped.add(pair[1].row.block, pair[1].row.row)
	}
	var reduced *sdlcp.ConicOf[T]
	s.restriction, reduced = dropRows(e, p, allBut(p.M(), gone), dropped)
	r.record(s, reduced, counted(JoinedSplits, len(s.pairs)))
}

// findSplits pairs off bounded variables whose costs and other entries are exact opposites.
func findSplits[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], rows []scalarRow[T]) (pairs [][2]bounded[T]) {
	waiting, seen := map[uint64]bounded[T]{}, memory.Make[bool](p.M())
	for k := range rows {
		if p.Blocks[rows[k].block].Cone == sdlcp.Zero {
			continue
		}
		v, ok := boundedBy(e, p, &rows[k], seen)
		if !ok {
			continue
		}
		e.Poll()
		opposite := v.hash(e, p, -1)
		if other, found := waiting[opposite]; found && v.opposes(e, p, other) {
			pairs = append(pairs, [2]bounded[T]{other, v})
			delete(waiting, opposite)
		} else {
			waiting[v.hash(e, p, 1)] = v
		}
	}
	return pairs
}

// boundedBy returns the variable that a row is the first lower bound of, if it is one, and marks it as seen.
func boundedBy[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], row *scalarRow[T], seen []bool) (v bounded[T], ok bool) {
	first := row.terms[0]
	if row.variables(p.M()) != 1 || !e.Less(e.Zero, first.value) || seen[first.key] {
		return v, false
	}
	seen[first.key] = true
	v = bounded[T]{index: int(first.key), row: row, f: p.F[first.key+1]}
	if len(row.terms) > 1 {
		v.lower = e.Div(row.terms[1].value, first.value)
	}
	v.own = slices.IndexFunc(v.f, func(entry sdlcp.EntryOf[T]) bool { return entry.Block == row.block && entry.Row == row.row })
	return v, len(v.f) > 1
}

// hash digests the variable's data, times a sign.
func (v bounded[T]) hash(e *linalg.Engine[T], p *sdlcp.ConicOf[T], sign float64) uint64 {
	// A place has three fields of fieldBits. Rotating by halfWord brings the well-mixed high bits of a product down.
	const fieldBits, halfWord = 21, 32
	// Adding zero turns −0 into 0.
	hash := math.Float64bits(sign*e.Float(p.Cost[v.index]) + 0)
	for k := range len(v.f) - 1 {
		entry := v.other(k)
		place := uint64(entry.Block)<<(2*fieldBits) ^ uint64(entry.Row)<<fieldBits ^ uint64(entry.Col)
		hash = bits.RotateLeft64((hash+place)*hashMultiplier, halfWord) + math.Float64bits(sign*e.Float(entry.Value))
	}
	return hash
}

func (v bounded[T]) opposes(e *linalg.Engine[T], p *sdlcp.ConicOf[T], other bounded[T]) bool {
	cancel := func(a, b T) bool { return !e.Less(e.Zero, e.Abs(e.Add(a, b))) }
	if len(v.f) != len(other.f) || !cancel(p.Cost[v.index], p.Cost[other.index]) {
		return false
	}
	for k := range len(v.f) - 1 {
		a, b := v.other(k), other.other(k)
		if a.Block != b.Block || a.Row != b.Row || a.Col != b.Col || !cancel(a.Value, b.Value) {
			return false
		}
	}
	return true
}

// lift makes both halves as small as their bounds allow.
func (s *splits[T]) lift(st *stage[T], from sdlcp.Point[T], how lifting[T]) {
	s.restriction.lift(st, from, how)
	e, x := st.e, st.point.Variables
	for _, pair := range s.pairs {
		plus, minus := pair[0], pair[1]
		x[minus.index] = e.Max(e.Mul(how.constant, minus.lower), e.Sub(e.Mul(how.constant, plus.lower), x[plus.index]))
		x[plus.index] = e.Add(x[plus.index], x[minus.index])
	}
	st.formX(how.constant)
}

func (s *splits[T]) push(st *stage[T], to, from sdlcp.Point[T]) {
	for _, pair := range s.pairs {
		from.Variables[pair[0].index] = st.e.Sub(from.Variables[pair[0].index], from.Variables[pair[1].index])
	}
	s.restriction.push(st, to, from)
}
