package newton

import (
	"sort"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// equationsPerTask is the number of rows that a thread assembles at a time.
const equationsPerTask = 16

// generalWorkspace is the scratch space of one thread.
type generalWorkspace[T any] struct {
	left, right, square []T
	// Blocks from the order exactBelow up are not noted.
	exactBelow int
	// touched lists the blocks that an equation has entries in, and used the coordinates of each.
	touched []int
	used    [][]int32
}

// Run assembles the rows of one task. With T = P_k + Q_k/κ, the row of equation k is
//
//	V ↦ (H(X, L⁻¹(T)) − Q_k/κ)•V,
//
// followed by the B_kj, and scaled to norm 1. On a block that is not exact, H(X, L⁻¹(T)) is taken to be its share of T.
func (g *General[T]) Run(e *linalg.Engine[T], task int) {
	m, w, overKappa := g.model, &g.workspaces[e.Worker()], e.Div(e.One, g.kappa)
	for k, end := linalg.Span(task, equationsPerTask, len(m.RHS)); k < end; k++ {
		row := g.matrix.open(e, k)
		pIndex, _ := m.P.Row(k)
		qIndex, qValue := m.Q.Row(k)
		m.P.AddTo(e, row, k, e.One)
		m.Q.AddTo(e, row, k, overKappa)
		g.matrix.scale(e, k, row, g.shares)
		w.note(m.Model, pIndex)
		w.note(m.Model, qIndex)
		for _, block := range w.touched {
			g.transform(e, &m.Blocks[block], m.Blocks[block].Coordinates(row), w)
		}
		w.forget()
		for t, coordinate := range qIndex {
			row[coordinate] = e.Sub(row[coordinate], e.Mul(e.Mul(overKappa, m.Copies[coordinate]), qValue[t]))
		}
		m.B.AddTo(e, row[m.CoordinateSize:], k, e.One)
		row = g.matrix.store(k, row)
		g.rowScale[k] = e.Div(e.One, e.Norm(row))
		e.Scale(row, g.rowScale[k], row)
	}
}

// note records the blocks of some coordinates, and, while they are few, the coordinates themselves.
func (w *generalWorkspace[T]) note(m *model.Model[T], coordinates []int32) {
	if w.used == nil {
		w.used = make([][]int32, len(m.Blocks))
	}
	var b *model.Block[T]
	for t := 0; t < len(coordinates) && len(m.Blocks) > 0; t++ {
		at := int(coordinates[t])
		if at < m.Diagonal {
			continue
		}
		if b == nil || at < b.CoordinateAt || at >= b.CoordinateAt+b.Size() {
			b = &m.Blocks[sort.Search(len(m.Blocks), func(i int) bool { return m.Blocks[i].CoordinateAt > at })-1]
		}
		if b.N >= w.exactBelow {
			continue
		}
		if len(w.used[b.Index]) == 0 {
			w.touched = append(w.touched, b.Index)
		}
		if len(w.used[b.Index]) < b.N {
			w.used[b.Index] = append(w.used[b.Index], int32(at-b.CoordinateAt))
			continue
		}
		// The block counts as dense. If its coordinates run on in order, they can be skipped.
		if last := t + b.CoordinateAt + b.Size() - 1 - at; last < len(coordinates) && int(coordinates[last]) == at+last-t {
			t = last
		}
	}
}

// forget undoes the notes.
func (w *generalWorkspace[T]) forget() {
	for _, block := range w.touched {
		w.used[block] = w.used[block][:0]
	}
	w.touched = w.touched[:0]
}

// transform replaces the coordinates of T with the traces of X·L⁻¹(T).
func (g *General[T]) transform(e *linalg.Engine[T], b *model.Block[T], coordinates []T, w *generalWorkspace[T]) {
	l, a := g.lyapunov.Of(b.Component), linalg.GrowMatrix(&w.square, b.N, b.N)
	if len(w.used[b.Index]) < b.N {
		w.rotateSparse(e, b, l, a, coordinates)
	} else {
		w.rotateDense(e, l, a, coordinates)
	}
	half := linalg.GrowMatrix(&w.left, b.N, b.N)
	e.MulEach(a.Data, a.Data, l.Weights.Data)
	e.Product(half, 0, 1, a, l.QTransposed, linalg.Plain)
	e.Product(a, 0, 1, b.Matrix(g.xq), half, linalg.Plain)
	copy(half.Data, a.Data)
	e.Transpose(half, 1, 1, a)
	for i, rest := 0, coordinates; i < b.N; i, rest = i+1, rest[b.N-i:] {
		copy(rest, half.Row(i)[i:])
		rest[0] = a.At(i, i)
	}
}

// rotateSparse sets a to Qᵀ·(T + Tᵀ)·Q, from the few coordinates of T that were noted. Each gives a term of rank two.
func (w *generalWorkspace[T]) rotateSparse(e *linalg.Engine[T], b *model.Block[T], l cone.Lyapunov[T], a linalg.Matrix[T], coordinates []T) {
	used := w.used[b.Index]
	left, right := linalg.GrowMatrix(&w.left, 2*len(used), b.N), linalg.GrowMatrix(&w.right, 2*len(used), b.N)
	for t, k := range used {
		i, j, value := int(b.Positions[k].Row), int(b.Positions[k].Col), coordinates[k]
		// A coordinate that both P_k and Q_k have was noted twice, and must count once.
		coordinates[k] = e.Zero
		if i != j {
			value = e.Add(value, value)
		}
		e.Scale(left.Row(2*t), value, l.Q.Row(i))
		copy(right.Row(2*t), l.Q.Row(j))
		copy(left.Row(2*t+1), l.Q.Row(j))
		copy(right.Row(2*t+1), left.Row(2*t))
	}
	e.Product(a, 0, 1, left, right, linalg.TransposeA)
}

// rotateDense does the same from all the coordinates, which are the upper triangle, row by row.
func (w *generalWorkspace[T]) rotateDense(e *linalg.Engine[T], l cone.Lyapunov[T], a linalg.Matrix[T], coordinates []T) {
	n := a.Rows
	half := linalg.GrowMatrix(&w.left, n, n)
	clear(half.Data)
	for i, rest := 0, coordinates; i < n; i, rest = i+1, rest[n-i:] {
		copy(half.Row(i)[i:], rest)
		half.Set(i, i, e.Mul(e.From(0.5), rest[0]))
	}
	copy(a.Data, half.Data)
	e.Transpose(a, 2, 2, half)
	e.Product(half, 0, 1, a, l.Q, linalg.Plain)
	e.Product(a, 0, 1, l.QTransposed, half, linalg.Plain)
}
