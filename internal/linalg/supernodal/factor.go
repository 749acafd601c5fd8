package supernodal

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// stripRows is how many rows of a node's update are formed at once.
	stripRows = 48
	// parallelUpdate is the least size of update, in entries times the node's width, that threads share in float64.
	parallelUpdate = 100_000
	// scatterRows is the time to subtract an update from the later nodes, as so many more rows of its product.
	scatterRows = 8
)

// Factor is a matrix in the pattern of a Structure, and then its Cholesky factor.
type Factor[T any] struct {
	*Structure
	// Values holds the upper triangle.
	Values []T
	// places[placeAt[k]:] says, for each run of node k's side columns that are rows
	// of one later node, where the columns from that run on lie among that node's.
	places  []int32
	placeAt []int
	// current is the node whose update is being applied.
	current int
	scratch [][]T
	// signs is the diagonal of S, unless that is I.
	signs []T
}

// NewFactor allocates a zero matrix.
func NewFactor[T any](e *linalg.Engine[T], s *Structure) *Factor[T] {
	f := &Factor[T]{Structure: s, Values: memory.Make[T](s.size), placeAt: memory.Make[int](len(s.nodes)), scratch: make([][]T, e.Threads())}
	if s.definite < len(s.Order) {
		f.signs = memory.Make[T](len(s.Order))
		for row := range f.signs {
			f.signs[row] = e.One
			if s.isNegative(row) {
				f.signs[row] = e.MinusOne
			}
		}
	}
	for k, n := range s.nodes {
		f.placeAt[k] = len(f.places)
		for side := s.side(n); len(side) > 0; side = side[s.runLength(side):] {
			target := s.nodes[s.owner[side[0]]]
			cols, place := s.columns[target.from:target.to], int32(0)
			f.places = memory.Reserve(f.places, len(side))
			for _, col := range side {
				if int(col) < target.end {
					place = col - int32(target.first)
				}
				for cols[place] != col {
					place++
				}
				f.places = append(f.places, place)
			}
		}
	}
	return f
}

// runLength counts the leading columns that are rows of one node.
func (s *Structure) runLength(side []int32) int {
	end, count := int32(s.nodes[s.owner[side[0]]].end), 1
	for count < len(side) && side[count] < end {
		count++
	}
	return count
}

func (f *Factor[T]) matrix(n node) linalg.Matrix[T] {
	return linalg.Shape(f.Values[n.at:], n.end-n.first, n.to-n.from)
}

// parts returns a node's square on the diagonal, and the rest of its rows.
func (f *Factor[T]) parts(n node) (square, side linalg.Matrix[T]) {
	m := f.matrix(n)
	return m.ColRange(0, m.Rows), m.ColRange(m.Rows, m.Cols)
}

// Cholesky factors the matrix in place, like Engine.GuardedCholesky, with floor by row.
func (f *Factor[T]) Cholesky(e *linalg.Engine[T], floor []T) bool {
	plain, _ := any(f).(*Factor[float64])
	plainFloor, _ := any(floor).([]float64)
	for k, n := range f.nodes {
		if plain != nil && n.isNarrow() {
			if !eliminateNarrow(plain, k, plainFloor) {
				return false
			}
			continue
		}
		square, side := f.parts(n)
		for i := 0; i < square.Rows && f.isNegative(n.first); i++ {
			row := f.matrix(n).Row(i)[i:]
			e.Scale(row, e.MinusOne, row)
		}
		var guard []T
		if floor != nil {
			guard = floor[n.first:]
		}
		if !e.GuardedCholesky(square, guard) {
			return false
		}
		e.SolveTriangular(square, linalg.UpperTransposed, side)
		f.current = k
		strips := (side.Cols + stripRows - 1) / stripRows
		if e.Worth(side.Cols*side.Cols*(side.Rows+scatterRows), parallelUpdate) {
			e.Parallel(strips, f)
			continue
		}
		for strip := range strips {
			f.Run(e, strip)
		}
	}
	return true
}

// Run subtracts one strip of sideᵀ·S·side, of the current node, from the later nodes.
func (f *Factor[T]) Run(e *linalg.Engine[T], strip int) {
	n := f.nodes[f.current]
	_, side := f.parts(n)
	cols, places := f.side(n), f.places[f.placeAt[f.current]:]
	begin, end := linalg.Span(strip, stripRows, len(cols))
	minusSign := e.MinusOne
	if f.isNegative(n.first) {
		minusSign = e.One
	}
	var update linalg.Matrix[T]
	if side.Rows > 1 {
		update = linalg.GrowMatrix(&f.scratch[e.Worker()], end-begin, len(cols)-begin)
		e.Product(update, 0, 1, side.ColRange(begin, end), side.ColRange(begin, len(cols)), linalg.TransposeA|linalg.UpperOnly)
	}
	for run := 0; run < end; {
		length, target := f.runLength(cols[run:]), f.nodes[f.owner[cols[run]]]
		rows := f.matrix(target)
		for r := max(run, begin); r < min(run+length, end); r++ {
			row, where := rows.Row(int(cols[r])-target.first), places[r-run:len(cols)-run]
			if side.Rows == 1 {
				e.ScatterAxpy(row, where, e.Mul(minusSign, side.Data[r]), side.Data[r:])
			} else {
				e.ScatterAxpy(row, where, minusSign, update.Row(r - begin)[r-begin:])
			}
		}
		places, run = places[len(cols)-run:], run+length
	}
}

// Forward replaces x, which is by row, with U⁻ᵀ·x.
func (f *Factor[T]) Forward(e *linalg.Engine[T], x []T) {
	plain, _ := any(f).(*Factor[float64])
	plainX, _ := any(x).([]float64)
	for k := 0; k < len(f.nodes); k++ {
		n := f.nodes[k]
		if plain != nil && n.isNarrow() {
			k = forwardNarrow(plain, k, plainX) - 1
			continue
		}
		square, side := f.parts(n)
		e.SolveTriangularVec(square, linalg.UpperTransposed, x[n.first:])
		product := memory.Grow(&f.scratch[e.Worker()], side.Cols)
		e.MulVecT(product, 0, 1, side, x[n.first:])
		e.ScatterAxpy(x, f.side(n), e.MinusOne, product)
	}
}

// Backward replaces x, which is by row, with U⁻¹·S·x.
func (f *Factor[T]) Backward(e *linalg.Engine[T], x []T) {
	e.MulEach(x[:len(f.signs)], x, f.signs)
	plain, _ := any(f).(*Factor[float64])
	plainX, _ := any(x).([]float64)
	for k := len(f.nodes) - 1; k >= 0; k-- {
		n := f.nodes[k]
		if plain != nil && n.isNarrow() {
			k = backwardNarrow(plain, k, plainX) + 1
			continue
		}
		square, side := f.parts(n)
		gathered := memory.Grow(&f.scratch[e.Worker()], side.Cols)
		for t, col := range f.side(n) {
			gathered[t] = x[col]
		}
		e.MulVec(x[n.first:], 1, -1, side, gathered)
		e.SolveTriangularVec(square, linalg.Upper, x[n.first:])
	}
}
