package presolve

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// leastGramRows is where an elimination begins to fill in, and to gather more rounding than it allows for.
	leastGramRows = 1000
	// For each entry of the rows, forming their Gram matrix may take gramProducts products, and factoring it gramFlops.
	gramProducts, gramFlops = 50, 20_000
	// A row is suspect if the square of the sine of its angle with those before it is below suspectPivot.
	suspectPivot = 1e-9
	// gramPasses of refinement win back the digits that squaring the rows has lost.
	gramPasses = 3
)

// equations are rows·v = constants. sources has the caller's name for each.
type equations[T any] struct {
	rows      linalg.Sparse[T]
	columns   int
	constants []T
	sources   []int
}

// gram finds the dependent ones among many sparse equations, from the sparse Cholesky factor of A·Aᵀ.
// A is their matrix with its columns and then its rows scaled, and with its rows in the factor's order.
type gram[T any] struct {
	e *linalg.Engine[T]
	equations[T]
	transposed              linalg.Sparse[T]
	rowScales, columnScales []T
	factor                  *supernodal.Factor[T]
	// suspects are the rows whose pivots vanished.
	suspects []int
}

// newGram returns nil if the factor is too dear.
func newGram[T any](e *linalg.Engine[T], given equations[T]) *gram[T] {
	byColumn, entries, products := given.rows.Transposed(given.columns), float64(given.rows.Nonzeros()), 0.0
	for col := range given.columns {
		users := float64(byColumn.Start[col+1] - byColumn.Start[col])
		products += users * users
	}
	if products > gramProducts*entries {
		return nil
	}
	cliques := supernodal.Cliques{Start: byColumn.Start, Index: byColumn.Index, Value: make([]struct{}, len(byColumn.Index))}
	structure := supernodal.AnalyzeOn(e, given.rows.Rows(), cliques)
	if structure.Flops > gramFlops*entries {
		return nil
	}
	e.Budget.Require(bytesOf[T](structure.Size()))
	g := &gram[T]{e: e, factor: supernodal.NewFactor(e, structure), columnScales: memory.Make[T](given.columns)}
	for col := range g.columnScales {
		_, values := byColumn.Row(col)
		g.columnScales[col] = g.inverseNorm(values)
	}
	g.scale(given)
	if !g.factorise() {
		return nil
	}
	return g
}

func (g *gram[T]) inverseNorm(values []T) T {
	if g.e.IsZero(values) {
		return g.e.One
	}
	return g.e.Div(g.e.One, g.e.Norm(values))
}

func (g *gram[T]) scale(given equations[T]) {
	e, n := g.e, given.rows.Rows()
	g.equations = equations[T]{linalg.NewSparse[T](n, given.rows.Nonzeros()), given.columns, memory.Make[T](n), memory.Make[int](n)}
	g.rowScales = memory.Make[T](n)
	for k, i := range g.factor.Order {
		index, values := given.rows.Row(int(i))
		for t, col := range index {
			g.rows.Append(col, e.Mul(values[t], g.columnScales[col]))
		}
		g.rows.EndRow()
		_, values = g.rows.Row(k)
		g.rowScales[k] = g.inverseNorm(values)
		e.Scale(values, g.rowScales[k], values)
		g.constants[k], g.sources[k] = e.Mul(g.rowScales[k], given.constants[i]), given.sources[i]
	}
	g.transposed = g.rows.Transposed(g.columns)
}

func (g *gram[T]) factorise() bool {
	e, n := g.e, g.rows.Rows()
	dense := memory.Make[T](n)
	for k := range n {
		e.Poll()
		index, values := g.rows.Row(k)
		for t, col := range index {
			users, entries := g.transposed.Row(int(col))
			first, _ := slices.BinarySearch(users, int32(k))
			e.ScatterAxpy(dense, users[first:], values[t], entries[first:])
		}
		cols, at := g.factor.Row(k)
		for t, col := range cols {
			g.factor.Values[at+t], dense[col] = dense[col], e.Zero
		}
	}
	fill(dense, e.From(suspectPivot))
	if !g.factor.Cholesky(e, dense) {
		return false
	}
	// A pivot is at most 1, unless it was replaced with a huge one.
	for k := range n {
		if _, at := g.factor.Row(k); e.Float(g.factor.Values[at]) > 2 {
			g.suspects = append(g.suspects, k)
		}
	}
	return true
}

// solve replaces x with (A·Aᵀ)⁻¹·x, for A without the suspects.
func (g *gram[T]) solve(x []T) {
	g.factor.Forward(g.e, x)
	for _, k := range g.suspects {
		x[k] = g.e.Zero
	}
	g.factor.Backward(g.e, x)
}

// misses moves v as little as makes A·v the target outside the suspects, and returns the target less A·v.
func (g *gram[T]) misses(v, target []T) []T {
	e, rest := g.e, memory.Make[T](len(target))
	for pass := 0; ; pass++ {
		e.SparseRowDots(rest, 0, g.rows, v)
		e.Scale(rest, e.MinusOne, rest)
		e.Axpy(rest, e.One, target)
		if pass == gramPasses {
			return rest
		}
		g.solve(rest)
		e.SparseRowDots(v, 1, g.transposed, rest)
	}
}

// dependent returns the suspects' sources, in order, if all of them follow from the other equations. Their rows
// may be off by a share of their terms, or by rounding. Their constants may be off by that too, or by what is allowed.
//
// The test takes a vector that is orthogonal to the other rows, and otherwise arbitrary. Only a row in their span is orthogonal to it too.
func (g *gram[T]) dependent(share, allowed T) (sources []int, ok bool) {
	if len(g.suspects) == 0 {
		return nil, true
	}
	e, normal, solution := g.e, memory.Make[T](g.columns), memory.Make[T](g.columns)
	for col := range normal {
		normal[col] = e.From(patternless(col))
	}
	offSpan, offConstant := g.misses(normal, memory.Make[T](len(g.constants))), g.misses(solution, g.constants)
	size := e.Abs(solution[e.Pivot(solution)])
	for _, k := range g.suspects {
		allowed := e.Max(e.Mul(share, size), e.Mul(allowed, g.rowScales[k]))
		if exceedsRounding(e, offSpan[k], e.One, share) || exceedsRounding(e, offConstant[k], size, allowed) || math.IsNaN(0*e.Float(size)) {
			return nil, false
		}
		sources = append(sources, g.sources[k])
	}
	slices.Sort(sources)
	return sources, true
}

// express implements combiner, by least squares. It passes over keys beyond the columns.
func (g *gram[T]) express(sum []term[T]) (weights []term[T]) {
	e, n := g.e, g.rows.Rows()
	rest, change, total := memory.Make[T](g.columns), memory.Make[T](n), memory.Make[T](n)
	for _, t := range sum {
		if int(t.key) < g.columns {
			rest[t.key] = e.Add(rest[t.key], e.Mul(t.value, g.columnScales[t.key]))
		}
	}
	for range gramPasses {
		e.SparseRowDots(change, 0, g.rows, rest)
		g.solve(change)
		e.Axpy(total, e.One, change)
		e.Scale(change, e.MinusOne, change)
		e.SparseRowDots(rest, 1, g.transposed, change)
	}
	for k, weight := range total {
		weights = append(weights, term[T]{int64(g.sources[k]), e.Mul(weight, g.rowScales[k])})
	}
	return weights
}
