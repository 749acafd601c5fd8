package answer

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// eigenvalues returns those of a member of a cone, ascending, or NaNs. A Nonpositive member has its negative's.
func eigenvalues[T any](e *linalg.Engine[T], cone sdlcp.Block, values member) []T {
	if cone.Cone.IsMatrix() {
		return matrixEigenvalues(e, arrayOf(values, cone))
	}
	v := memory.Make[T](len(values))
	for i, x := range values {
		v[i] = e.Import(x)
	}
	switch cone.Cone {
	case sdlcp.Nonpositive:
		e.Scale(v, e.Neg(e.One), v)
	case sdlcp.Rotated:
		// An eighth of a turn makes it a second-order cone.
		root := e.Sqrt(e.From(2))
		v[0], v[1] = e.Div(e.Add(v[0], v[1]), root), e.Div(e.Sub(v[0], v[1]), root)
		fallthrough
	case sdlcp.SecondOrder:
		if len(v) > 1 {
			norm := e.Sqrt(e.Dot(v[1:], v[1:]))
			return []T{e.Sub(v[0], norm), e.Add(v[0], norm)}
		}
	}
	slices.SortFunc(v, func(a, b T) int {
		switch {
		case e.Less(a, b):
			return -1
		case e.Less(b, a):
			return 1
		default:
			return 0
		}
	})
	return v
}

// matrixEigenvalues takes a Hermitian R + i·S as [R −S; S R], which has each eigenvalue twice.
func matrixEigenvalues[T any](e *linalg.Engine[T], a array) []T {
	n, copies := a.shape[0], 1
	if a.isComplex {
		copies = 2
	}
	matrix, values := linalg.NewMatrix[T](copies*n, copies*n), make([]T, copies*n)
	for k := range a.length() {
		i, j := k/n, k%n
		matrix.Set(i, j, e.Import(a.real(k)))
		if a.isComplex {
			matrix.Set(n+i, n+j, matrix.At(i, j))
			matrix.Set(i, n+j, e.Neg(e.Import(a.imag(k))))
		}
	}
	if !e.Eigen(e, matrix, values) {
		return slices.Repeat([]T{e.From(math.NaN())}, n)
	}
	for i := range n {
		values[i] = values[copies*i]
	}
	return values[:n]
}

// spectrumOf counts the eigenvalues that are clearly not on their way to zero. Near a solution the
// least of one side pairs with the greatest of its partner, and one of each pair vanishes.
func spectrumOf[T any](e *linalg.Engine[T], values, partner []T, tolerance number.Number) Spectrum {
	// Without strict complementarity both vanish, at one rate, and neither should count.
	const lead = 100
	last := len(values) - 1
	floor := e.Mul(e.Import(tolerance), e.Max(e.One, values[last]))
	s := Spectrum{Least: e.Export(values[0]), Greatest: e.Export(values[last])}
	for i, value := range values {
		if e.Less(e.Max(floor, e.Mul(e.From(lead), partner[last-i])), value) {
			s.Rank++
		}
	}
	return s
}
