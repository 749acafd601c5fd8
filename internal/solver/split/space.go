package split

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// space is the packed layout: the cones of vectors, and then each block's upper triangle by rows.
// Entries off a diagonal are multiplied by √2, so that A•B is the dot product of two vectors.
type space struct {
	*sdlcp.Layout
	// begins has where each block begins, and then the length of a vector.
	begins []int
}

func newSpace(l *sdlcp.Layout) space {
	s := space{l, memory.Make[int](len(l.Components) + 1)}
	s.begins[0] = l.Diagonal
	for i, c := range l.Components {
		s.begins[i+1] = s.begins[i] + c.N*(c.N+1)/2
	}
	return s
}

func (s space) length() int { return s.begins[len(s.Components)] }

// offset returns where an entry of the upper triangle lies.
func (s space) offset(block, row, col int32) int32 {
	first := s.Place(block, row)
	if first.Component == sdlcp.InDiagonal {
		return first.Index
	}
	n, i, j := s.Components[first.Component].N, int(first.Index), int(s.Place(block, col).Index)
	return int32(s.begins[first.Component] + i*n - i*(i+1)/2 + j)
}

// packer converts between blocks and their packed form.
type packer[T any] struct{ root2, halfRoot2 T }

func newPacker[T any](e *linalg.Engine[T]) packer[T] {
	root2 := e.Sqrt(e.From(2))
	return packer[T]{root2, e.Div(e.One, root2)}
}

// pack reads the upper triangle of a.
func (p packer[T]) pack(e *linalg.Engine[T], packed []T, a linalg.Matrix[T]) {
	for i := range a.Rows {
		row := a.Row(i)[i:]
		e.Scale(packed[:len(row)], p.root2, row)
		packed[0], packed = row[0], packed[len(row):]
	}
}

// unpack writes the upper triangle of a.
func (p packer[T]) unpack(e *linalg.Engine[T], a linalg.Matrix[T], packed []T) {
	for i := range a.Rows {
		row := a.Row(i)[i:]
		e.Scale(row, p.halfRoot2, packed)
		row[0], packed = packed[0], packed[len(row):]
	}
}

// packAll and unpackAll convert whole matrices. The full layout has both triangles.
func (p packer[T]) packAll(e *linalg.Engine[T], s space, packed, full []T) {
	copy(packed[:s.Diagonal], full)
	for i := range s.Components {
		p.pack(e, packed[s.begins[i]:], sdlcp.MatrixOf(&s.Components[i], full))
	}
}

func (p packer[T]) unpackAll(e *linalg.Engine[T], s space, full, packed []T) {
	copy(full[:s.Diagonal], packed)
	for i := range s.Components {
		p.unpack(e, sdlcp.MatrixOf(&s.Components[i], full), packed[s.begins[i]:])
	}
	sdlcp.Mirror(e, s.Layout, full)
}

// packRows returns the matrices as the rows of a sparse one.
func (p packer[T]) packRows(e *linalg.Engine[T], s space, matrices []sdlcp.SparseOf[T]) linalg.Sparse[T] {
	count := 0
	for _, f := range matrices {
		count += len(f)
	}
	rows := linalg.NewSparse[T](len(matrices), count)
	for _, f := range matrices {
		e.Poll()
		for _, entry := range f {
			if entry.Row != entry.Col {
				entry.Value = e.Mul(entry.Value, p.root2)
			}
			rows.Append(s.offset(entry.Block, entry.Row, entry.Col), entry.Value)
		}
		rows.EndRow()
	}
	return rows
}

// parts yields where each lone row, curved cone and block begins and ends.
func (s space) parts(yield func(begin, end int) bool) {
	for i := range s.Scalar {
		if !yield(i, i+1) {
			return
		}
	}
	for k := range s.Cones.Count() {
		if !yield(s.Scalar+int(s.Cones[k]), s.Scalar+int(s.Cones[k+1])) {
			return
		}
	}
	for i := range s.Components {
		if !yield(s.begins[i], s.begins[i+1]) {
			return
		}
	}
}

// addIdentity adds a multiple of I. On the cones of vectors that has a 1 wherever the model's is not zero.
func addIdentity[T any](m *model.Model[T], s space, packed []T, factor T) {
	e := m.Engine
	add := func(at int) { packed[at] = e.Add(packed[at], factor) }
	for at, entry := range m.Identity[:s.Diagonal] {
		if e.Less(e.Zero, entry) {
			add(at)
		}
	}
	for i, c := range s.Components {
		for at, length := s.begins[i], c.N; length > 0; at, length = at+length, length-1 {
			add(at)
		}
	}
}
