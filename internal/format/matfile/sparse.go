package matfile

import (
	"cmp"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// NewSparse returns the matrix that is the sum of the entries, which it sorts.
func NewSparse(rows, cols int, entries []Entry) *Array {
	slices.SortFunc(entries, func(a, b Entry) int { return cmp.Or(cmp.Compare(a.Col, b.Col), cmp.Compare(a.Row, b.Row)) })
	a := &Array{Kind: Sparse, Dims: []int{rows, cols}, Starts: memory.Make[int32](cols + 1)}
	a.Rows, a.Real = memory.Make[int32](len(entries))[:0], memory.Make[float64](len(entries))[:0]
	if slices.ContainsFunc(entries, func(e Entry) bool { return imag(e.Value) != 0 }) {
		a.Imag = memory.Make[float64](len(entries))[:0]
	}
	var sum complex128
	for k, e := range entries {
		sum += e.Value
		if k+1 < len(entries) && entries[k+1].Row == e.Row && entries[k+1].Col == e.Col {
			continue
		}
		a.Starts[e.Col+1]++
		a.Rows, a.Real = append(a.Rows, int32(e.Row)), append(a.Real, real(sum))
		if a.Imag != nil {
			a.Imag = append(a.Imag, imag(sum))
		}
		sum = 0
	}
	for col := range cols {
		a.Starts[col+1] += a.Starts[col]
	}
	return a
}

// Full returns a matrix as a Dense one.
func (a *Array) Full() *Array {
	if a.Kind == Dense {
		return a
	}
	full := &Array{Dims: a.Dims, Real: memory.Make[float64](a.Len())}
	if a.Imag != nil {
		full.Imag = memory.Make[float64](a.Len())
	}
	for e := range a.Nonzeros() {
		k := e.Col*a.Dims[0] + e.Row
		full.Real[k] += real(e.Value)
		if a.Imag != nil {
			full.Imag[k] += imag(e.Value)
		}
	}
	return full
}
