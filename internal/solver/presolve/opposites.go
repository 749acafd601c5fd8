package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

const (
	// digestBits of the hash weight each term of a digest, so that rows with the same values in another order differ.
	digestBits = 10
	// oppositeRoundings allows for the rounding of two entries, of the ratio and of the product.
	oppositeRoundings = 4
)

// scalarRow is a row of X that stands alone: the linear inequality terms·(x, −1) ≥ 0. Its key m is F_0's.
type scalarRow[T any] struct {
	block, row int32
	terms      []term[T]
	// hash is the same for rows with the same keys, and digest nearly so for multiples of a row.
	hash   uint64
	digest float64
}

// variables counts those in the row, of a problem that has m.
func (r *scalarRow[T]) variables(m int) int {
	if int(r.terms[len(r.terms)-1].key) == m {
		return len(r.terms) - 1
	}
	return len(r.terms)
}

// unit returns the vector that picks the row out.
func (r *scalarRow[T]) unit(e *linalg.Engine[T]) blockVector[T] {
	return blockVector[T]{r.block, vector[T]{[]int32{r.row}, []T{e.One}}}
}

// equality is two inequalities, of which the second is −ratio times the first.
type equality[T any] struct {
	first, second *scalarRow[T]
	ratio         T
}

func (r *scalarRow[T]) offset(l *sdlcp.Layout) int { return l.Offset(r.block, r.row, r.row) }

// multiplier returns the equality's at a point, as that of its first row.
func (eq equality[T]) multiplier(e *linalg.Engine[T], p sdlcp.Point[T]) T {
	return e.Sub(p.Y[eq.first.offset(p.Layout)], e.Mul(eq.ratio, p.Y[eq.second.offset(p.Layout)]))
}

// addMultiplier gives one to the side that has its sign.
func (eq equality[T]) addMultiplier(e *linalg.Engine[T], p sdlcp.Point[T], value T) {
	side := eq.first
	if e.Less(value, e.Zero) {
		side, value = eq.second, e.Div(e.Neg(value), eq.ratio)
	}
	at := side.offset(p.Layout)
	p.Y[at] = e.Add(p.Y[at], value)
}

// scalarRows returns the rows that stand alone and have a variable.
func scalarRows[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T], l *sdlcp.Layout) []scalarRow[T] {
	rows := make([]scalarRow[T], l.Diagonal)
	for k := range p.F {
		// F_0 comes last.
		for _, entry := range p.F[(k+1)%len(p.F)] {
			if entry.Row != entry.Col {
				continue
			}
			if where := l.Place(entry.Block, entry.Row); where.Component == sdlcp.InDiagonal {
				r := &rows[where.Index]
				r.block, r.row = entry.Block, entry.Row
				r.terms = append(memory.Reserve(r.terms, 1), term[T]{int64(k), entry.Value})
				r.hash = (r.hash + uint64(k) + 1) * hashMultiplier
				r.digest += math.Abs(e.Float(entry.Value)/e.Float(r.terms[0].value)) * (1 + float64(r.hash>>(64-digestBits))/(1<<digestBits))
			}
		}
	}
	return slices.DeleteFunc(rows, func(r scalarRow[T]) bool { return len(r.terms) == 0 || int(r.terms[0].key) == p.M() })
}

// findEqualities pairs off opposite inequalities.
func findEqualities[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T], l *sdlcp.Layout) (found []equality[T]) {
	if l.Diagonal < 2 {
		return nil
	}
	// Multiples of a row sort next to each other; only so many neighbours are compared.
	const digestSpread, neighbours = 1e-10, 32
	rows := scalarRows(e, p, l)
	slices.SortStableFunc(rows, func(a, b scalarRow[T]) int {
		return cmp.Or(cmp.Compare(a.hash, b.hash), cmp.Compare(a.digest, b.digest))
	})
	paired := make([]bool, len(rows))
	for i := range rows {
		a := &rows[i]
		for j := i + 1; !paired[i] && j < min(len(rows), i+neighbours) && rows[j].hash == a.hash && rows[j].digest <= a.digest*(1+digestSpread); j++ {
			if ratio, ok := opposite(e, a.terms, rows[j].terms); ok && !paired[j] {
				found = append(found, equality[T]{a, &rows[j], ratio})
				paired[i], paired[j] = true, true
			}
		}
	}
	// Short rows first keep an elimination sparse.
	slices.SortStableFunc(found, func(a, b equality[T]) int { return len(a.first.terms) - len(b.first.terms) })
	return found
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
