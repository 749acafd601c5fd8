package sdlcp

import (
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// InDiagonal is the Component of a row that is on its own.
const InDiagonal = -1

// Place is where a row of the problem lies in a Layout.
type Place struct{ Component, Index int32 }

// Layout stores a block-diagonal matrix densely in one flat slice.
//
// It splits blocks where no F_i joins them: the central path from a diagonal
// start never leaves that structure, and neither need a solution. Rows on their
// own come first, as one vector that ends with the other cones of vectors, and then the components. Rows keep their order within each.
type Layout struct {
	// Diagonal is the number of rows on their own, and Size the length of the slice.
	Diagonal, Size int
	// Zero is the number of those rows that are equalities. They come first.
	Zero int
	// Scalar adds the inequalities to those. Cones cuts the rest into the other cones of vectors, and Runs groups those by kind.
	Scalar     int
	Cones      linalg.Segments
	Runs       []Run
	Components []Component

	blocks []Block
	// first is the number of rows before each block.
	first  []int32
	places []Place
	// coneOf has the cone of each row from Scalar on.
	coneOf []int32
}

// Run is the cones of one kind, from First up to End among a layout's Cones.
type Run struct {
	Cone       Cone
	First, End int
}

// Component is a connected part of a block.
type Component struct {
	// N is its order. Its rows begin at At, a Stride apart.
	N, At, Stride int
	// Block and Rows say where it lies in the problem.
	Block int32
	Rows  []int32
}

// NewLayout returns the finest layout that holds all the given matrices.
func NewLayout[T any](blocks []Block, matrices []SparseOf[T]) *Layout {
	return LayoutOf(blocks, func(yield func(Position) bool) {
		for _, f := range matrices {
			for k := range f {
				if !yield(f[k].Position()) {
					return
				}
			}
		}
	})
}

// LayoutOf returns the finest layout that holds the given positions.
func LayoutOf(blocks []Block, positions iter.Seq[Position]) *Layout {
	l := &Layout{blocks: blocks, first: memory.Make[int32](len(blocks) + 1)}
	for i, b := range blocks {
		l.first[i+1] = l.first[i] + int32(b.Size)
	}
	// An entry off the diagonal puts its row and its column into one set.
	sets := NewForest(int(l.first[len(blocks)]))
	for at := range positions {
		if at.Row != at.Col {
			sets.Join(l.first[at.Block]+at.Row, l.first[at.Block]+at.Col)
		}
	}
	orders := memory.Make[int32](len(sets))
	for row := range sets {
		orders[sets.Root(int32(row))]++
	}
	l.places = memory.Make[Place](len(sets))
	rows := memory.Make[int32](len(sets))
	for block, b := range blocks {
		if isSegment(block, b) {
			continue
		}
		for row := range int32(b.Size) {
			at := l.first[block] + row
			root := sets.Root(at)
			n := int(orders[root])
			if n == 1 {
				l.places[at] = Place{InDiagonal, int32(l.Diagonal)}
				l.Diagonal++
				continue
			}
			if root == at {
				l.places[at].Component = int32(len(l.Components))
				l.Components = append(memory.Reserve(l.Components, 1), Component{N: n, Stride: linalg.StrideFor(n), Block: int32(block), Rows: rows[:0]})
				rows = rows[n:]
			}
			c := &l.Components[l.places[root].Component]
			l.places[at] = Place{l.places[root].Component, int32(len(c.Rows))}
			c.Rows = append(c.Rows, row)
		}
	}
	if len(blocks) > 0 && blocks[0].Cone == Zero {
		l.Zero = blocks[0].Size
	}
	l.placeCones()
	l.Size = l.Diagonal
	for i := range l.Components {
		c := &l.Components[i]
		c.At = linalg.AlignFor(c.Stride, l.Size)
		l.Size = c.At + c.N*c.Stride
	}
	return l
}

// isSegment reports whether a block is among a layout's Cones. In standard form only the first block can be of equalities.
func isSegment(index int, b Block) bool {
	return b.IsVector() && b.Cone != Nonnegative && (b.Cone != Zero || index > 0)
}

func (l *Layout) placeCones() {
	l.Scalar = l.Diagonal
	for kind := range Cone(len(coneNames)) {
		first := l.Cones.Count()
		for block, b := range l.blocks {
			if b.Cone == kind && isSegment(block, b) {
				l.placeCone(block)
			}
		}
		if l.Cones.Count() > first {
			l.Runs = append(l.Runs, Run{kind, first, l.Cones.Count()})
		}
	}
}

func (l *Layout) placeCone(block int) {
	if l.Cones == nil {
		l.Cones = linalg.Segments{0}
	}
	l.coneOf = memory.Reserve(l.coneOf, l.blocks[block].Size)
	for row := l.first[block]; row < l.first[block+1]; row++ {
		l.places[row] = Place{InDiagonal, int32(l.Diagonal)}
		l.coneOf = append(l.coneOf, int32(l.Cones.Count()))
		l.Diagonal++
	}
	l.Cones = append(memory.Reserve(l.Cones, 1), int32(len(l.coneOf)))
}

// ConeOf returns the one of Cones that an offset lies in, or −1.
func (l *Layout) ConeOf(at int32) int {
	if int(at) < l.Scalar || int(at) >= l.Diagonal {
		return -1
	}
	return int(l.coneOf[int(at)-l.Scalar])
}

// Structure returns the problem's blocks.
func (l *Layout) Structure() []Block { return l.blocks }

// Skeleton returns a matrix with the fewest entries that give this layout.
func (l *Layout) Skeleton() (skeleton Sparse) {
	for _, c := range l.Components {
		for _, row := range c.Rows[1:] {
			skeleton = append(skeleton, Entry{Block: c.Block, Row: c.Rows[0], Col: row, Value: 1})
		}
	}
	return skeleton
}

// Place returns where a row of a block lies.
func (l *Layout) Place(block, row int32) Place { return l.places[l.first[block]+row] }

// Offset returns where an entry lies in the slice, or −1 if the layout holds it to be zero.
func (l *Layout) Offset(block, row, col int32) int {
	i, j := l.Place(block, row), l.Place(block, col)
	switch {
	case i.Component != j.Component || i.Component == InDiagonal && row != col:
		return -1
	case i.Component == InDiagonal:
		return int(i.Index)
	}
	c := &l.Components[i.Component]
	return c.At + int(i.Index)*c.Stride + int(j.Index)
}

// Row locates a row within its component: it lies from Begin to End, and the next one a Stride further.
type Row struct{ Begin, End, Stride int }

// Diagonals yields the offset of each diagonal entry, with its row.
func (l *Layout) Diagonals() iter.Seq2[int, Row] {
	return func(yield func(int, Row) bool) {
		for at := range l.Diagonal {
			if !yield(at, Row{at, at + 1, 0}) {
				return
			}
		}
		for _, c := range l.Components {
			for i := range c.N {
				if begin := c.At + i*c.Stride; !yield(begin+i, Row{begin, begin + c.N, c.Stride}) {
					return
				}
			}
		}
	}
}

// LoneRow is a row on its own, and its offset.
type LoneRow struct {
	Block, Row int32
	At         int
}

// Lone yields the rows on their own, in order, but for those of Cones.
func (l *Layout) Lone(yield func(LoneRow) bool) {
	for block, shape := range l.blocks {
		if isSegment(block, shape) {
			continue
		}
		for row := range int32(shape.Size) {
			if where := l.Place(int32(block), row); where.Component == InDiagonal && !yield(LoneRow{int32(block), row, int(where.Index)}) {
				return
			}
		}
	}
}

// Parts yields the lone rows, as components of order one, and then the components.
func (l *Layout) Parts() iter.Seq[*Component] {
	return func(yield func(*Component) bool) {
		for lone := range l.Lone {
			if !yield(&Component{1, lone.At, 1, lone.Block, []int32{lone.Row}}) {
				return
			}
		}
		for i := range l.Components {
			if !yield(&l.Components[i]) {
				return
			}
		}
	}
}

// MatrixOf returns a component of a matrix.
func MatrixOf[T any](c *Component, all []T) linalg.Matrix[T] {
	return linalg.Matrix[T]{Data: all[c.At:][:c.N*c.Stride], Rows: c.N, Cols: c.N, Stride: c.Stride}
}
