package chordal

import (
	"iter"
	"math/big"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// The completion is that of greatest determinant, of Y + δ·I for the least δ that leaves each clique clearly definite. So no
// eigenvalue of the whole lies further below zero than those of the cliques do. It is the covariance of the random vector
//
//	z_own = Mᵀ·z_shared + noise, where M = Y_ss⁻¹·Y_so, and the noise has the covariance N = Y_oo − Y_os·M,
//
// in each clique from the roots down. Y_ss is nearly singular near a solution, so this takes twice the digits that Y has.

// panelRows is how many rows are completed at once.
const panelRows = 64

// complete yields all the entries of a block's connected parts, given those on its pattern, in order.
func complete(t *tree, known []entry, bits precision.Bits) iter.Seq[entry] {
	return precision.Generic[iter.Seq[entry]]{
		Float64: completer[float64](t, known, bits), DoubleDouble: completer[doubledouble.Float](t, known, bits), Big: completer[bigfloat.Float](t, known, bits),
	}.Call(2 * bits)
}

func completer[T any](t *tree, known []entry, bits precision.Bits) func(linalg.Arithmetic[T]) iter.Seq[entry] {
	return func(a linalg.Arithmetic[T]) iter.Seq[entry] {
		return func(yield func(entry) bool) {
			team := parallel.NewTeam(1)
			defer team.Close()
			c := newCompletion(linalg.NewEngine(a, team), t, known, bits)
			n, rest := len(t.owner), known
			for first := 0; first < n; first += panelRows {
				last := min(n, first+panelRows)
				c.columns(first, last)
				for row := first; row < last; row++ {
					connected := c.rowsUnder[c.rootOf(row)]
					for _, col := range connected[place(connected, int32(row)):] {
						e := entry{Row: int32(row), Col: col}
						if byPosition(rest[0], e) == 0 {
							e, rest = rest[0], rest[1:]
						} else {
							e.Value = c.rounded(c.panel.At(int(col), row-first))
						}
						if !yield(e) {
							return
						}
					}
				}
			}
		}
	}
}

type completion[T any] struct {
	e    *linalg.Engine[T]
	tree *tree
	bits precision.Bits
	// cliquesUnder and rowsUnder list those of each root's connected part, ascending.
	cliquesUnder, rowsUnder [][]int32
	// fronts has [· M; · N] for each clique, with its shared rows first.
	fronts []linalg.Matrix[T]
	// panel has some columns of the completed Y. own, shared and product take a clique's rows of it.
	panel                linalg.Matrix[T]
	own, shared, product []T
}

func newCompletion[T any](e *linalg.Engine[T], t *tree, known []entry, bits precision.Bits) *completion[T] {
	c := &completion[T]{e: e, tree: t, bits: bits, panel: linalg.NewMatrix[T](len(t.owner), panelRows)}
	c.cliquesUnder, c.rowsUnder = make([][]int32, len(t.cliques)), make([][]int32, len(t.cliques))
	for row := range t.owner {
		c.rowsUnder[c.rootOf(row)] = append(c.rowsUnder[c.rootOf(row)], int32(row))
	}
	for index, k := range t.cliques {
		c.cliquesUnder[k.root] = append(c.cliquesUnder[k.root], int32(index))
		front, order := linalg.NewMatrix[T](len(k.rows), len(k.rows)), slices.Concat(k.shared, k.own)
		for i, a := range order {
			for j := i; j < len(order); j++ {
				at, _ := slices.BinarySearchFunc(known, entry{Row: k.rows[min(a, order[j])], Col: k.rows[max(a, order[j])]}, byPosition)
				front.Set(i, j, e.Import(known[at].Value))
			}
		}
		c.fronts = append(c.fronts, front)
	}
	shift := c.leastShift()
	for k, front := range c.fronts {
		n, shared := front.Rows, len(t.cliques[k].shared)
		for i := range n {
			front.Set(i, i, e.Add(front.At(i, i), shift))
		}
		// Only a Y that is not a number can fail here.
		if eliminate(e, front, shared) && shared > 0 {
			e.SolveTriangular(front.Slice(0, shared, 0, shared), linalg.Upper, front.Slice(0, shared, shared, n))
		}
		e.Mirror(front.Slice(shared, n, shared, n))
	}
	return c
}

func (c *completion[T]) rootOf(row int) int32 { return c.tree.cliques[c.tree.owner[row]].root }

// leastShift returns δ: by how much the cliques miss their cones, and one rounding error of Y's largest entry.
func (c *completion[T]) leastShift() T {
	e := c.e
	var miss, largest T
	var buffer []T
	for _, front := range c.fronts {
		largest = e.Max(largest, e.Abs(front.Data[e.Pivot(front.Data)]))
		work := linalg.GrowMatrix(&buffer, front.Rows, front.Rows)
		work.CopyFrom(front)
		if e.Cholesky(work) {
			continue
		}
		values := make([]T, front.Rows)
		work.CopyFrom(front)
		if e.Eigen(e, work, values) {
			miss = e.Max(miss, e.Neg(values[0]))
		}
	}
	return e.Add(miss, e.Mul(largest, e.Sqrt(e.Epsilon())))
}

// columns sets the panel to some of Y's, in the connected parts that they belong to. They are the product of Y with those of I.
func (c *completion[T]) columns(first, last int) {
	var roots []int32
	for row := first; row < last; row++ {
		if root := c.rootOf(row); !slices.Contains(roots, root) {
			roots = append(roots, root)
			for _, connected := range c.rowsUnder[root] {
				clear(c.panel.Row(int(connected)))
			}
		}
		c.panel.Set(row, row-first, c.e.One)
	}
	for _, root := range roots {
		c.multiply(c.cliquesUnder[root])
	}
}

// multiply replaces the panel with Y times it, on the cliques of one connected part: by M and N on the way up, and Mᵀ on the way down.
func (c *completion[T]) multiply(part []int32) {
	e, cliques := c.e, c.tree.cliques
	for _, k := range part {
		clique, front := &cliques[k], c.fronts[k]
		n, s, own := front.Rows, len(clique.shared), c.take(&c.own, clique, clique.own)
		if e.IsZero(own.Data) {
			continue
		}
		product := linalg.GrowMatrix(&c.product, n, panelRows)
		e.Multiply(product, 0, 1, front.ColRange(s, n), own, linalg.Plain)
		for i, at := range clique.shared {
			e.Axpy(c.panel.Row(int(clique.rows[at])), e.One, product.Row(i))
		}
		c.put(clique, product.RowRange(s, n))
	}
	for _, k := range slices.Backward(part) {
		clique, front := &cliques[k], c.fronts[k]
		if s := len(clique.shared); s > 0 {
			own := c.take(&c.own, clique, clique.own)
			e.Multiply(own, 1, 1, front.Slice(0, s, s, front.Rows), c.take(&c.shared, clique, clique.shared), linalg.TransposeA)
			c.put(clique, own)
		}
	}
}

// take copies some of a clique's rows from the panel, and put its own ones back.
func (c *completion[T]) take(buffer *[]T, k *clique, places []int32) linalg.Matrix[T] {
	rows := linalg.GrowMatrix(buffer, len(places), panelRows)
	for i, at := range places {
		copy(rows.Row(i), c.panel.Row(int(k.rows[at])))
	}
	return rows
}

func (c *completion[T]) put(k *clique, rows linalg.Matrix[T]) {
	for i, at := range k.own {
		copy(c.panel.Row(int(k.rows[at])), rows.Row(i))
	}
}

// rounded gives a number the digits that Y has.
func (c *completion[T]) rounded(x T) number.Number {
	if c.bits <= precision.Float64 {
		return number.Of(c.e.Float(x))
	}
	exact := c.e.Export(x)
	if wide := number.Wide(exact); wide != nil {
		return number.OfBig(new(big.Float).SetPrec(uint(c.bits)).Set(wide))
	}
	return exact
}

// eliminate replaces the upper triangle [A B; · C] with [U, U⁻ᵀB; · C − BᵀA⁻¹B], and reports whether A = UᵀU is definite.
func eliminate[T any](e *linalg.Engine[T], front linalg.Matrix[T], count int) bool {
	n := front.Rows
	head, side := front.Slice(0, count, 0, count), front.Slice(0, count, count, n)
	if !e.Cholesky(head) {
		return false
	}
	if 0 < count && count < n {
		e.SolveTriangular(head, linalg.UpperTransposed, side)
		e.Multiply(front.Slice(count, n, count, n), 1, -1, side, side, linalg.TransposeA|linalg.UpperOnly)
	}
	return true
}
