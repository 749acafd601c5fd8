package presolve

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// digestBits of the hash weight each term of a digest, so that rows with the same values in another order differ.
	digestBits = 10
	// oppositeRoundings allows for the rounding of two entries, of the ratio and of the product.
	oppositeRoundings = 4
	// windowKeys is a number of variables whose data fit the cache.
	windowKeys = 2048
)

// equality is a row of the zero cone, with no second row, or else two inequalities, of which the second is −ratio times the first.
type equality[T any] struct {
	first, second *scalarRow[T]
	ratio         T
}

// multiplier returns the equality's at a point, as that of its first row.
func (eq equality[T]) multiplier(e *linalg.Engine[T], p sdlcp.Point[T]) T {
	if eq.second == nil {
		return p.Y[eq.first.offset(p.Layout)]
	}
	return e.Sub(p.Y[eq.first.offset(p.Layout)], e.Mul(eq.ratio, p.Y[eq.second.offset(p.Layout)]))
}

// rows returns its one or two.
func (eq equality[T]) rows() []*scalarRow[T] {
	if eq.second == nil {
		return []*scalarRow[T]{eq.first}
	}
	return []*scalarRow[T]{eq.first, eq.second}
}

// addMultiplier gives one to the side that has its sign.
func (eq equality[T]) addMultiplier(e *linalg.Engine[T], p sdlcp.Point[T], value T) {
	side := eq.first
	if eq.second != nil && e.Less(value, e.Zero) {
		side, value = eq.second, e.Div(e.Neg(value), eq.ratio)
	}
	at := side.offset(p.Layout)
	p.Y[at] = e.Add(p.Y[at], value)
}

// equalities returns the reduced problem's equalities, whether they are stated as such or as opposite inequalities.
func (r *Reduction[T]) equalities() []equality[T] {
	if !r.known.paired && r.Layout.Scalar > 0 {
		r.known.equalities, r.known.paired = findEqualities(r.e, r.scalarRows(), r.Layout.Zero > 0), true
	}
	return r.known.equalities
}

// findEqualities pairs off opposite inequalities, and adds the rows of block 0 if that is the zero cone.
// Short ones come first, which keeps an elimination sparse.
func findEqualities[T any](e *linalg.Engine[T], rows []scalarRow[T], hasZero bool) []equality[T] {
	logBuckets := bits.Len(uint(len(rows)))
	order, ends := bucketed(len(rows), 1<<logBuckets, func(i int) int { return int(rows[i].hash >> (64 - logBuckets)) })
	var found []equality[T]
	begin := int32(0)
	var candidates []candidate[T]
	for _, end := range ends {
		candidates, found = memory.Reserve(candidates[:0], int(end-begin)), memory.Reserve(found, int(end-begin))
		for _, i := range order[begin:end] {
			if hasZero && rows[i].block == 0 {
				found = append(found, equality[T]{first: &rows[i]})
			} else {
				candidates = append(candidates, candidate[T]{scalarRow: &rows[i]})
			}
		}
		if len(candidates) > 1 {
			found = appendOpposites(e, found, candidates)
		}
		begin = end
	}
	longest, keys := 0, 0
	for _, pair := range found {
		longest, keys = max(longest, len(pair.first.terms)), max(keys, int(pair.first.terms[0].key))
	}
	// In the scattered order of their hashes, the pairs make short chains in an elimination, but miss the cache.
	// So they keep that order only within each window of variables.
	found = sortedBy(found, keys/windowKeys+1, func(pair equality[T]) int { return int(pair.first.terms[0].key) / windowKeys })
	return sortedBy(found, longest+1, func(pair equality[T]) int { return len(pair.first.terms) })
}

// sortedBy returns the pairs sorted stably by a key below the bound.
func sortedBy[T any](pairs []equality[T], bound int, key func(equality[T]) int) []equality[T] {
	order, _ := bucketed(len(pairs), bound, func(i int) int { return key(pairs[i]) })
	sorted := memory.Make[equality[T]](len(pairs))
	for k, i := range order {
		sorted[k] = pairs[i]
	}
	return sorted
}

// candidate is a row that may have an opposite.
type candidate[T any] struct {
	*scalarRow[T]
	// digest is nearly the same for multiples of a row.
	digest float64
	// signs is the same for multiples, and tells apart rows whose entries differ only in sign.
	signs  uint64
	paired bool
	// opposite is set in the first row of a pair.
	opposite *scalarRow[T]
	ratio    T
}

// appendOpposites pairs off a few rows, or many that have the same keys.
func appendOpposites[T any](e *linalg.Engine[T], found []equality[T], rows []candidate[T]) []equality[T] {
	// Multiples of a row sort next to each other; only so many neighbours are compared.
	const digestSpread, neighbours = 1e-10, 32
	// Two rows are neighbours anyway.
	for i := 0; i < len(rows) && len(rows) > 2; i++ {
		e.Poll()
		rows[i].digest, rows[i].signs = digestOf(e, rows[i].terms)
	}
	inOrder := func(a, b candidate[T]) int {
		return cmp.Or(cmp.Compare(a.hash, b.hash), cmp.Compare(a.digest, b.digest), cmp.Compare(a.block, b.block), cmp.Compare(a.row, b.row))
	}
	slices.SortFunc(rows, func(a, b candidate[T]) int { return cmp.Or(cmp.Compare(a.signs, b.signs), inOrder(a, b)) })
	for i := range rows {
		e.Poll()
		a := &rows[i]
		for j := i + 1; !a.paired && j < min(len(rows), i+neighbours) && rows[j].hash == a.hash && rows[j].digest <= a.digest*(1+digestSpread); j++ {
			ratio, ok := opposite(e, a.terms, rows[j].terms)
			if ok && !rows[j].paired {
				a.opposite, a.ratio = rows[j].scalarRow, ratio
				a.paired, rows[j].paired = true, true
			}
		}
	}
	// A checkpoint's state lists the equalities in this order.
	slices.SortFunc(rows, inOrder)
	for _, row := range rows {
		if row.opposite != nil {
			found = append(found, equality[T]{row.scalarRow, row.opposite, row.ratio})
		}
	}
	return found
}

func digestOf[T any](e *linalg.Engine[T], terms []term[T]) (digest float64, signs uint64) {
	first, hash := e.Float(terms[0].value), uint64(0)
	for _, t := range terms {
		hash = withKey(hash, t.key)
		digest += math.Abs(e.Float(t.value)/first) * (1 + float64(hash>>(64-digestBits))/(1<<digestBits))
		if e.Float(t.value)/first < 0 {
			signs = withKey(signs, t.key)
		}
	}
	return digest, signs
}

// opposite returns the positive ratio with b = −ratio·a, to rounding, if there is one.
func opposite[T any](e *linalg.Engine[T], a, b []term[T]) (ratio T, ok bool) {
	ratio = e.Neg(e.Div(b[0].value, a[0].value))
	if len(a) != len(b) || !e.Less(e.Zero, ratio) {
		return ratio, false
	}
	noise := e.Mul(e.From(oppositeRoundings), e.Epsilon())
	for k, t := range a {
		if t.key != b[k].key || e.Less(e.Mul(noise, e.Abs(b[k].value)), e.Abs(e.Add(b[k].value, e.Mul(ratio, t.value)))) {
			return ratio, false
		}
	}
	return ratio, true
}
