package cone

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Listed is a semidefinite or Hermitian matrix that is stored as a list of entries, outside the layout.
//
// If it is Open, it is too large for a dense array. What the list leaves out is then zero on the side that the data determine. On the other
// side it is left open: that matrix has a semidefinite completion exactly if it is semidefinite on each clique of a chordal pattern (Grone and others).
type Listed[T any] struct {
	sdlcp.Block
	// Positions are those of the entries, which begin at At.
	Positions []sdlcp.Position
	At        int
	Open      bool
	// Completed is the side that is left open.
	Completed Side

	// pattern is the list's, made chordal.
	pattern *supernodal.Structure
}

// order returns that of the matrix as a real one.
func (c *Listed[T]) order() int {
	if c.Cone == sdlcp.Hermitian {
		return 2 * c.Size
	}
	return c.Size
}

// real calls add for each term of the upper triangle of the real matrix, which for A + iB is [A, −B; B, A].
// Each entry of A or B names all its places there, if only with the sign 0, so that the pattern is chordal if the list's is.
func (c *Listed[T]) real(add func(k int, row, col int32, sign float64)) {
	n := int32(c.Size)
	for k, at := range c.Positions {
		low, high, ofA, ofB := min(at.Row, at.Col), max(at.Row, at.Col), 1.0, 0.0
		if at.Row > at.Col {
			ofA, ofB = 0, 1
		}
		add(k, low, high, ofA)
		if c.Cone == sdlcp.Hermitian {
			add(k, n+low, n+high, ofA)
			add(k, low, n+high, -ofB)
			add(k, high, n+low, ofB)
		}
	}
}

// Violation implements Cone.
func (c *Listed[T]) Violation(e *linalg.Engine[T], side Side, a, _ []T, matters T) T {
	scatter := func(values []T, place func(row, col int32) int) {
		c.real(func(k int, row, col int32, sign float64) {
			if sign != 0 {
				values[place(row, col)] = e.Mul(e.From(sign), a[c.At+k])
			}
		})
	}
	n := c.order()
	if !c.Open {
		dense := linalg.NewMatrix[T](n, n)
		scatter(dense.Data, func(row, col int32) int { return int(row)*dense.Stride + int(col) })
		return blockViolation(e, dense, linalg.NewMatrix[T](n, n), matters)
	}
	if c.pattern == nil {
		c.pattern = supernodal.Chordal(n, supernodal.Edges(n, func(yield func(row, col int32) bool) {
			c.real(func(_ int, row, col int32, _ float64) { yield(row, col) })
		}))
	}
	values := memory.Make[T](c.pattern.Size())
	scatter(values, c.pattern.Locate)
	if side == c.Completed {
		return c.onCliques(e, values, matters)
	}
	return c.byFactors(e, values, matters)
}

func (c *Listed[T]) onCliques(e *linalg.Engine[T], values []T, matters T) (worst T) {
	var rows []int32
	var buffers [2][]T
	rest := c.pattern.Order
	for width, side := range c.pattern.Nodes {
		rows, rest = append(rows[:0], rest[:width]...), rest[width:]
		for _, rank := range side {
			rows = append(rows, c.pattern.Order[rank])
		}
		clique := linalg.GrowMatrix(&buffers[0], len(rows), len(rows))
		for i, row := range rows {
			for j := i; j < len(rows); j++ {
				clique.Set(i, j, values[c.pattern.Locate(row, rows[j])])
			}
		}
		worst = worse(e, worst, blockViolation(e, clique, linalg.GrowMatrix(&buffers[1], len(rows), len(rows)), matters))
	}
	return worst
}

// byFactors bisects the logarithm of the least shift under which a sparse Cholesky factorisation goes through.
func (c *Listed[T]) byFactors(e *linalg.Engine[T], values []T, matters T) T {
	// Below smallShare of what matters, any bound will do.
	const smallShare, resolution = 1.0 / 16, 1e-3
	factor, shrink := supernodal.NewFactor(e, c.pattern), e.Sub(e.One, rounding(e, c.order()))
	isDefinite := func(shift T) bool {
		copy(factor.Values, values)
		for row := range c.order() {
			_, at := c.pattern.Row(row)
			factor.Values[at] = e.Add(e.Mul(shrink, values[at]), shift)
		}
		return factor.Cholesky(e, nil)
	}
	norm := e.Mul(e.From(2), e.Norm(values))
	small := e.Max(e.Mul(e.From(smallShare), matters), e.Mul(e.Mul(e.Epsilon(), e.Epsilon()), norm))
	for _, shift := range [...]T{e.Zero, small} {
		if isDefinite(shift) {
			return shift
		}
	}
	low, high := e.Log(small), e.Log(norm)
	for high-low > resolution && !math.IsInf(high-low, 0) {
		if middle := (low + high) / 2; isDefinite(e.Exp(middle)) {
			high = middle
		} else {
			low = middle
		}
	}
	return e.Exp(high)
}
