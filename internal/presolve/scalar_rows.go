package presolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// scalarRow is a row of X that stands alone: the inequality terms·(x, −1) ≥ 0, or the equality. Its key m is F_0's.
type scalarRow[T any] struct {
	block, row int32
	terms      []term[T]
	// hash is the same for rows with the same keys.
	hash uint64
}

// matrixOfKey returns the i of the F_i that a key stands for, in a problem with m variables.
func matrixOfKey(key, m int) int { return (key + 1) % (m + 1) }

// variables counts those in the row, of a problem that has m.
func (r *scalarRow[T]) variables(m int) int {
	if int(r.terms[len(r.terms)-1].key) == m {
		return len(r.terms) - 1
	}
	return len(r.terms)
}

func (r *scalarRow[T]) offset(l *sdlcp.Layout) int { return l.Offset(r.block, r.row, r.row) }

// scalarRows returns the reduced problem's rows that stand alone and have a variable.
func (r *Reduction[T]) scalarRows() []scalarRow[T] {
	if r.known.rows == nil {
		r.known.rows = findScalarRows(r.e, r.Reduced, r.Layout)
	}
	return r.known.rows
}

func findScalarRows[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], l *sdlcp.Layout) []scalarRow[T] {
	// number first counts a row's terms, and then gives its place in the list, from 1.
	number, count, total := memory.Make[int32](l.Scalar), 0, 0
	// F_0 comes last, and counts only in the rows that have a variable.
	for key := range p.F {
		f := p.F[matrixOfKey(key, p.M())]
		for k := range f {
			at := scalarIndex(l, &f[k])
			if at < 0 || number[at] == 0 && key == p.M() {
				continue
			}
			if number[at] == 0 {
				count++
			}
			number[at]++
			total++
		}
	}
	rows, terms := memory.Make[scalarRow[T]](count)[:0], memory.Make[term[T]](total)
	for at, length := range number {
		if length > 0 {
			rows, terms = append(rows, scalarRow[T]{terms: terms[:0:length]}), terms[length:]
			number[at] = int32(len(rows))
		}
	}
	for key := 0; key < len(p.F) && count > 0; key++ {
		e.Poll()
		f := p.F[matrixOfKey(key, p.M())]
		for k := range f {
			if at := scalarIndex(l, &f[k]); at >= 0 && number[at] > 0 {
				r := &rows[number[at]-1]
				r.block, r.row = f[k].Block, f[k].Row
				r.terms = append(r.terms, term[T]{int64(key), f[k].Value})
				r.hash = withKey(r.hash, int64(key))
			}
		}
	}
	return rows
}

// scalarIndex returns where an entry lies, if it is in a row that stands alone, and otherwise −1.
func scalarIndex[T any](l *sdlcp.Layout, entry *sdlcp.EntryOf[T]) int32 {
	if entry.Row != entry.Col {
		return -1
	}
	where := l.Place(entry.Block, entry.Row)
	if where.Component != sdlcp.InDiagonal || int(where.Index) >= l.Scalar {
		return -1
	}
	return where.Index
}
