package model

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// denseRow entries pay for a call of their own.
const denseRow = 16

// Rows is a sparse matrix that knows which of its rows are dense, and works on those as vectors.
type Rows[T any] struct {
	linalg.Sparse[T]
	// consecutive marks the rows of at least denseRow entries whose columns follow one another.
	consecutive []bool
}

func rowsOf[T any](matrices []sdlcp.SparseOf[T], column func(*sdlcp.EntryOf[T]) int32) Rows[T] {
	count := 0
	for _, f := range matrices {
		count += len(f)
	}
	r := Rows[T]{linalg.NewSparse[T](len(matrices), count), memory.Make[bool](len(matrices))}
	for i, f := range matrices {
		at := len(r.Index)
		r.Index, r.Value = r.Index[:at+len(f)], r.Value[:at+len(f)]
		index, value, consecutive := r.Index[at:], r.Value[at:], len(f) >= denseRow
		for k := range f {
			index[k], value[k] = column(&f[k]), f[k].Value
			consecutive = consecutive && index[k] == index[0]+int32(k)
		}
		r.consecutive[i] = consecutive
		r.EndRow()
	}
	return r
}

// AddTo adds a multiple of row i to dst.
func (r Rows[T]) AddTo(e *linalg.Engine[T], dst []T, i int, factor T) {
	if index, value := r.Row(i); r.consecutive[i] {
		e.Axpy(dst[index[0]:][:len(value)], factor, value)
	} else {
		e.ScatterAxpy(dst, index, factor, value)
	}
}

// addDots adds the products of x with the rows from first on to dst.
func (r Rows[T]) addDots(e *linalg.Engine[T], dst []T, first int, x []T) {
	for k := 0; k < len(dst); k++ {
		sparse := k
		for k < len(dst) && !r.consecutive[first+k] {
			k++
		}
		e.SparseRowDots(dst[sparse:], 1, r.RowRange(first+sparse, first+k), x)
		if k < len(dst) {
			index, value := r.Row(first + k)
			dst[k] = e.Add(dst[k], e.Dot(value, x[index[0]:]))
		}
	}
}
