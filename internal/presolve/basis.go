package presolve

import (
	"cmp"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// selection returns the columns of I that are not marked, and their number. It has no rows if there are no marks.
func selection[T any](e *linalg.Engine[T], marked []bool) (v linalg.Sparse[T], r int) {
	if marked == nil {
		return v, 0
	}
	for _, mark := range marked {
		if !mark {
			r++
		}
	}
	v = linalg.NewSparse[T](len(marked), r)
	for _, mark := range marked {
		if !mark {
			v.Append(int32(len(v.Index)), e.One)
		}
		v.EndRow()
	}
	return v, r
}

// isSelection reports whether v consists of columns of I, in order.
func isSelection[T any](e *linalg.Engine[T], v linalg.Sparse[T]) bool {
	for row := range v.Rows() {
		if v.Start[row+1]-v.Start[row] > 1 {
			return false
		}
	}
	for k, col := range v.Index {
		if int(col) != k || e.Less(v.Value[k], e.One) || e.Less(e.One, v.Value[k]) {
			return false
		}
	}
	return true
}

// complement returns a sparse n × r matrix V whose columns are a basis of the vectors orthogonal to the given ones, if there are any.
//
// For each vector w, the columns that meet it form a binary tree, largest |w_j|
// first. Each takes on a multiple of its parent, at most 1, that makes it
// orthogonal to w, and the root goes. That keeps V sparse and well conditioned.
func complement[T any](e *linalg.Engine[T], n int, vectors []vector[T]) (v linalg.Sparse[T], r int) {
	if len(vectors) == 0 {
		return v, 0
	}
	if !slices.ContainsFunc(vectors, func(u vector[T]) bool { return len(u.rows) > 1 }) {
		marked := memory.Make[bool](n)
		for _, u := range vectors {
			marked[u.rows[0]] = true
		}
		return selection(e, marked)
	}
	// rows[i] is row i of V, with the columns as keys.
	rows, dropped := make([][]term[T], n), make([]bool, n)
	for i := range rows {
		rows[i] = []term[T]{{int64(i), e.One}}
	}
	// touched lists the rows that may have an entry in each column.
	touched := make([][]int32, n)
	for j := range touched {
		touched[j] = []int32{int32(j)}
	}
	for _, u := range vectors {
		e.Poll()
		var w []term[T]
		for k, i := range u.rows {
			for _, t := range rows[i] {
				w = append(w, term[T]{t.key, e.Mul(u.values[k], t.value)})
			}
		}
		w = collect(e, w)
		if len(w) > 0 {
			slices.SortStableFunc(w, func(a, b term[T]) int { return cmp.Compare(e.Log(e.Abs(b.value)), e.Log(e.Abs(a.value))) })
			eliminate(e, rows, touched, w)
			dropped[w[0].key] = true
		}
	}
	number := make([]int32, n)
	for j := range n {
		number[j] = int32(r)
		if !dropped[j] {
			r++
		}
	}
	v = linalg.NewSparse[T](n, 0)
	for _, row := range rows {
		for _, t := range row {
			v.Append(number[t.key], t.value)
		}
		v.EndRow()
	}
	return v, r
}

// eliminate makes the columns of V orthogonal to one vector, whose products with them are w.
// It changes children before their parents, and removes the root.
func eliminate[T any](e *linalg.Engine[T], rows [][]term[T], touched [][]int32, w []term[T]) {
	for k := len(w) - 1; k > 0; k-- {
		child, parent := w[k], w[(k-1)/2]
		factor := e.Neg(e.Div(child.value, parent.value))
		for _, i := range touched[parent.key] {
			if at := slices.IndexFunc(rows[i], func(t term[T]) bool { return t.key == parent.key }); at >= 0 {
				rows[i] = collect(e, append(rows[i], term[T]{child.key, e.Mul(factor, rows[i][at].value)}))
				if !slices.Contains(touched[child.key], i) {
					touched[child.key] = append(touched[child.key], i)
				}
			}
		}
	}
	for _, i := range touched[w[0].key] {
		rows[i] = slices.DeleteFunc(rows[i], func(t term[T]) bool { return t.key == w[0].key })
	}
}

// congruence appends Vᵀ·f·V to dst, as the given block, for the entries f of one block.
func congruence[T any](e *linalg.Engine[T], dst sdlcp.SparseOf[T], block int32, f sdlcp.SparseOf[T], v linalg.Sparse[T], scratch *[]term[T]) sdlcp.SparseOf[T] {
	terms := (*scratch)[:0]
	for _, entry := range f {
		e.Poll()
		leftCols, left := v.Row(int(entry.Row))
		rightCols, right := v.Row(int(entry.Col))
		e.Budget.Require(bytesOf[term[T]](len(terms) + len(left)*len(right)))
		terms = memory.Reserve(terms, len(left)*len(right))
		for s, i := range leftCols {
			for t, j := range rightCols {
				value := e.Mul(entry.Value, e.Mul(left[s], right[t]))
				switch {
				case entry.Row == entry.Col && i > j:
					continue
				case entry.Row != entry.Col && i == j:
					value = e.Add(value, value)
				}
				terms = append(terms, term[T]{keyOf(min(i, j), max(i, j)), value})
			}
		}
	}
	*scratch = terms
	terms = collect(e, terms)
	dst = memory.Reserve(dst, len(terms))
	for _, t := range terms {
		row, col := pairOf(t.key)
		dst = append(dst, sdlcp.EntryOf[T]{Block: block, Row: row, Col: col, Value: t.value})
	}
	return dst
}
