package linalg_test

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
)

// definite returns a symmetric matrix with a dominant diagonal of n + 1.
func (o oracle[T]) definite(n int) linalg.Matrix[T] {
	a := o.matrix(n, n)
	for i := range n {
		a.Set(i, i, o.From(float64(n+1)))
	}
	o.Mirror(a)
	return a
}

func (o oracle[T]) delta(i, j int) T {
	if i == j {
		return o.One
	}
	return o.Zero
}

func (o oracle[T]) factors(n int) {
	a, general, b, pivots := o.definite(n), o.matrix(n, n), o.vector(n), make([]int32, n)
	u, lu, inverse, x, y := clone(a), clone(general), o.matrix(n, n), slices.Clone(b), slices.Clone(b)
	if !o.Cholesky(u) || !o.LU(lu, pivots) {
		o.t.Fatalf("order %d: a factorisation failed", n)
	}
	o.SolveCholesky(u, x)
	o.SolveLU(lu, pivots, y)
	o.InvertCholesky(inverse, u, o.matrix(n, n))
	size := 8 * float64(n)
	o.someEntries(n, n, func(i, j int) {
		o.requireDot("UᵀU", a.At(i, j), size, min(i, j)+1, func(k int) (T, T) { return u.At(k, i), u.At(k, j) })
		o.requireDot("A·A⁻¹", o.delta(i, j), size, n, func(k int) (T, T) { return a.At(i, k), inverse.At(k, j) })
		o.requireDot("a Cholesky solve", b[i], size, n, func(k int) (T, T) { return a.At(i, k), x[k] })
		o.requireDot("an LU solve", b[i], size*o.Float(o.Norm(y)), n, func(k int) (T, T) { return general.At(i, k), y[k] })
	})
}

// withSpectrum returns H·diag(values)·H, for a random reflector H.
func (o oracle[T]) withSpectrum(values []T) linalg.Matrix[T] {
	n := len(values)
	v, h, scaled, a := o.vector(n), o.matrix(n, n), o.matrix(n, n), o.matrix(n, n)
	for i := range n {
		o.Scale(h.Row(i), o.Div(o.Mul(o.From(-2), v[i]), o.Dot(v, v)), v)
		h.Set(i, i, o.Add(h.At(i, i), o.One))
		o.Scale(scaled.Row(i), values[i], h.Row(i))
	}
	o.Multiply(a, 0, 1, h, scaled, linalg.TransposeA)
	o.Mirror(a)
	return a
}

func (o oracle[T]) eigen(n int) {
	for kind, value := range []func(i int) T{
		func(int) T { return o.number(0) },
		func(i int) T { return o.number(-2 * o.Bits() * i / n) },
		func(i int) T { return o.Add(o.From(float64(i%3-1)), o.number(-o.Bits()*(1+i%4)/4)) },
		func(int) T { return o.Zero },
	} {
		want, values, size := make([]T, n), make([]T, n), 8*float64(n+2)
		for i := range want {
			want[i] = value(i)
		}
		a := o.withSpectrum(want)
		vectors := clone(a)
		vectors.ClearLower()
		if !o.Eigen(o.Engine, vectors, values) {
			o.t.Fatalf("spectrum %d of order %d: Eigen failed", kind, n)
		}
		slices.SortFunc(want, func(x, y T) int { return o.exact(x).Cmp(o.exact(y)) })
		o.someEntries(n, n, func(i, j int) {
			o.requireDot("an eigenvalue", values[i], size, 1, func(int) (T, T) { return want[i], o.One })
			o.requireDot("V·Vᵀ", o.delta(i, j), size, n, func(k int) (T, T) { return vectors.At(i, k), vectors.At(j, k) })
			o.requireDot("A·v", o.Mul(values[i], vectors.At(i, j)), size, n, func(k int) (T, T) { return a.At(j, k), vectors.At(i, k) })
		})
	}
}

type denseOperator[T any] struct{ linalg.Matrix[T] }

func (d denseOperator[T]) Apply(e *linalg.Engine[T], dst, x []T) { e.MulVec(dst, 0, 1, d.Matrix, x) }

func (o oracle[T]) lanczos(n int) {
	values, unit := make([]T, n), o.From(1e-30)
	for i := range values {
		values[i] = o.Mul(unit, o.From(math.Sqrt(float64(i))-2))
	}
	var l linalg.Lanczos[T]
	if least := l.Least(o.Engine, n, denseOperator[T]{o.withSpectrum(values)}, unit, 1e-9, math.Inf(-1)); !(math.Abs(least+2) < 1e-7) {
		o.t.Errorf("order %d: Lanczos found %g, want −2", n, least)
	}
}

// supernodal inverts a chain of overlapping cliques.
func (o oracle[T]) supernodal() {
	const n, clique, advance = 45, 5, 4
	cliques, full, a := linalg.NewSparse[struct{}](n, 0), o.definite(n), linalg.NewMatrix[T](n, n)
	for first := 0; first+clique <= n; first += advance {
		for i := first; i < first+clique; i++ {
			cliques.Append(int32(i), struct{}{})
			copy(a.Row(i)[first:first+clique], full.Row(i)[first:])
		}
		cliques.EndRow()
	}
	r, inverse := supernodal.NewRows(o.Engine, supernodal.AnalyzeRows(o.Engine, n, cliques)), o.matrix(n, n)
	for i := range n {
		for j := range i + 1 {
			if !o.IsZero(a.Row(i)[j : j+1]) {
				r.Values[r.Locate(int32(i), int32(j))] = a.At(i, j)
			}
		}
	}
	if !r.Cholesky(o.Engine) {
		o.t.Fatal("a sparse definite matrix was refused")
	}
	r.Invert(o.Engine, inverse, o.matrix(n, n))
	o.someEntries(n, n, func(i, j int) {
		o.requireDot("sparse A·A⁻¹", o.delta(i, j), n, n, func(k int) (T, T) { return a.At(i, k), inverse.At(k, j) })
	})
}
