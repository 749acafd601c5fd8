package linalg_test

import (
	"fmt"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

// factor returns a matrix, stored transposed or not, and its entries. Graded
// ones span 2^±150 from row to row and column to column, and have zeros.
func (o oracle[T]) factor(rows, cols int, transposed, graded bool) (linalg.Matrix[T], func(i, j int) T) {
	if transposed {
		m, at := o.factor(cols, rows, false, graded)
		return m, func(i, j int) T { return at(j, i) }
	}
	m := o.matrix(rows, cols)
	for i := 0; i < rows && graded; i++ {
		for j := range cols {
			m.Set(i, j, o.number(150*i/rows-150*j/cols))
			if j > i+cols/2 {
				m.Set(i, j, o.Zero)
			}
		}
	}
	return m, m.At
}

func (o oracle[T]) products(largest int) {
	for trial := range 32 {
		pick := func() int { return 1 + o.rng.IntN([]int{5, largest}[min(1, trial/8)]) }
		m, n, depth, form := pick(), pick(), pick()-1, linalg.Form(trial%8)
		beta, alpha := float64(trial%3), []float64{1, -1, 0.3}[trial/3%3]
		a, left := o.factor(m, depth, form&linalg.TransposeA != 0, trial >= 24)
		b, right := o.factor(depth, n, form&linalg.TransposeB != 0, trial >= 24)
		old := o.matrix(m, n)
		if beta == 0 {
			old.Set(0, n-1, o.From(math.NaN()))
		}
		c := clone(old)
		if depth == 0 {
			o.Product(c, beta, alpha, a, b, form)
		} else {
			o.Multiply(c, beta, alpha, a, b, form)
		}
		what := fmt.Sprintf("a %d×%d×%d product of form %d", m, depth, n, form)
		o.someEntries(m, n, func(i, j int) {
			if form&linalg.UpperOnly == 0 || j >= i-max(0, m-n) {
				o.requireUpdate(what, c.At(i, j), beta, old.At(i, j), alpha, depth, func(k int) (T, T) { return left(i, k), right(k, j) })
			}
			if !math.IsNaN(o.Float(c.At(i, n))) {
				o.t.Fatal(what, " wrote past a row")
			}
		})
	}
}

func (o oracle[T]) matrixVector(n int) {
	if n > 50 && o.Bits() == 53 {
		// Only here do float64's routines split their work.
		n = 330
	}
	a, x, old := o.matrix(n, n), o.vector(n), o.vector(n)
	check := func(what string, beta, alpha float64, entry func(i, k int) T, multiply func(y []T)) {
		y := slices.Clone(old)
		multiply(y)
		o.someEntries(n, 1, func(i, _ int) {
			o.requireUpdate(what, y[i], beta, old[i], alpha, n, func(k int) (T, T) { return entry(i, k), x[k] })
		})
	}
	transposed := func(i, k int) T { return a.At(k, i) }
	check("MulVec", 2, -1, a.At, func(y []T) { o.MulVec(y, 2, -1, a, x) })
	check("MulVecT", -1, 3, transposed, func(y []T) { o.MulVecT(y, -1, 3, a, x) })
	check("MulSymmetricVec", 0, 1, func(i, k int) T { return a.At(min(i, k), max(i, k)) }, func(y []T) { o.MulSymmetricVec(y, a, x) })
	a.ClearLower()
	check("U·x", 0, 1, a.At, func(y []T) { o.MulTriangularVec(y, a, linalg.Upper, x) })
	check("Uᵀ·x", 0, 1, transposed, func(y []T) { o.MulTriangularVec(y, a, linalg.UpperTransposed, x) })
}

func (o oracle[T]) sparse(n int) {
	s := linalg.NewSparse[T](n, 0)
	for i := range n {
		for _, j := range o.rng.Perm(n - 1 - i)[:o.rng.IntN(n-i)] {
			s.Append(int32(i+1+j), o.number(0))
		}
		s.EndRow()
	}
	b, old, x := o.matrix(n, n+2), o.matrix(n, n+2), o.vector(n)
	c, solved, y := clone(old), clone(old), slices.Clone(old.Row(0))
	o.MultiplySparse(c, 2, -0.5, s, b)
	o.SparseProduct(solved, 1, -1, s, solved, true)
	o.SparseRowDots(y, 3, s, x)
	o.someEntries(n, n+2, func(i, j int) {
		index, value := s.Row(i)
		o.requireUpdate("MultiplySparse", c.At(i, j), 2, old.At(i, j), -0.5, len(index), func(k int) (T, T) { return value[k], b.At(int(index[k]), j) })
		o.requireUpdate("back substitution", solved.At(i, j), 1, old.At(i, j), -1, len(index), func(k int) (T, T) { return value[k], solved.At(int(index[k]), j) })
		o.requireUpdate("SparseRowDots", y[i], 3, old.At(0, i), 1, len(index), func(k int) (T, T) { return value[k], x[index[k]] })
	})
}

func (o oracle[T]) samples(n int) {
	var positions []linalg.Position
	var samples []linalg.Sample[T]
	o.someEntries(n, n, func(i, j int) {
		at := linalg.Position{Row: int32(i), Col: int32(j)}
		positions, samples = append(positions, at), append(samples, linalg.Sample[T]{Position: at, Target: int32(len(samples)), Weight: o.number(0)})
	})
	depth := 1 + n%4
	g, u, v, pairs, old := o.matrix(n, n), o.matrix(depth, n), o.matrix(depth, n), o.vector(len(samples)), o.vector(len(samples))
	sums := slices.Clone(old)
	o.PairSums(pairs, g, positions)
	o.AddSamples(sums, u, v, samples)
	for at, s := range samples {
		ends := [2]int{int(s.Row), int(s.Col)}
		o.requireSum("PairSums", pairs[at], len(slices.Compact([]int32{s.Row, s.Col})), func(k int) []T { return []T{g.At(ends[k], ends[1-k])} })
		o.requireSum("AddSamples", sums[at], 2*depth+1, func(k int) []T {
			if k == 2*depth {
				return []T{old[at]}
			}
			return []T{s.Weight, u.At(k/2, ends[k%2]), v.At(k/2, ends[1-k%2])}
		})
	}
}

func (o oracle[T]) transposes(n int) {
	if n > 50 && o.Bits() == 53 {
		// Only here do threads share the moves.
		n = 230
	}
	a, old := o.matrix(n, n), o.matrix(n, n)
	moved, copied, blended, symmetric := clone(old), clone(old), clone(old), clone(a)
	o.TransposeInto(moved, a)
	o.Copy(copied.Data, a.Data)
	o.Transpose(blended, 2, -3, a)
	o.Symmetrize(symmetric, 0.5)
	o.someEntries(n, n, func(i, j int) {
		o.requireUpdate("Transpose", blended.At(i, j), 2, old.At(i, j), -3, 1, func(int) (T, T) { return o.One, a.At(j, i) })
		o.requireUpdate("Symmetrize", symmetric.At(i, j), 0.5, a.At(i, j), 0.5, 1, func(int) (T, T) { return o.One, a.At(j, i) })
		if !o.IsZero([]T{o.Sub(moved.At(j, i), a.At(i, j)), o.Sub(copied.At(i, j), a.At(i, j)), o.Sub(symmetric.At(i, j), symmetric.At(j, i))}) {
			o.t.Fatalf("order %d: entry (%d,%d) changed on the way", n, i, j)
		}
	})
}
