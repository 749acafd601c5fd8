package schur

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// share is what one process has of a distributed matrix, and does with it. The leader has one like any other.
type share struct {
	parts  *parts[float64]
	e      *linalg.Engine[float64]
	grid   grid.Grid
	matrix grid.Matrix
	full   fullTerms[float64]
	// panel has the rows from first on, until they are placed. Its first row also serves for editing.
	panel linalg.Matrix[float64]
	first int
	// diagonals stands in for the matrix's diagonal until it is factored. Every process has all of it, for the border.
	diagonals []float64
	// x is the right-hand side of a solve, and then its solution.
	x []float64
}

// panelRows gives each thread a task.
func panelRows(threads int) int { return max(grid.BlockSize, rowsPerTask*threads) }

func newShare(g grid.Grid, p *parts[float64]) *share {
	m, n := p.assembler.model, len(p.order)
	g.SetThreads(m.Engine.Threads())
	return &share{
		parts: p, e: m.Engine, grid: g, matrix: g.NewMatrix(n, m.M), full: takeFullTerms(p.assembler.linear),
		panel: linalg.NewMatrix[float64](panelRows(m.Engine.Threads()), n), diagonals: memory.Make[float64](n), x: memory.Make[float64](n),
	}
}

func (s *share) order() int { return len(s.diagonals) }

// roundRows is how many rows all the processes assemble in a round.
func (s *share) roundRows() int { return s.grid.Size() * s.panel.Rows }

// receive makes every process's scaling the leader's to the last bit, and begins an assembly with it.
func (s *share) receive(scaling Scaling[float64], part extent) {
	for _, array := range scaling.arrays(part) {
		s.grid.Broadcast(array)
	}
	s.parts.assembler.begin(s, scaling, part)
	clear(s.diagonals)
}

// obey carries out any order but those that bring a job or a scaling. It reports false if a factorisation failed.
func (s *share) obey(order grid.Order) bool {
	switch order.Code {
	case orderAssemble:
		s.assemblePanel(order.Argument)
	case orderPlace:
		s.place(order.Argument)
	case orderCholesky:
		return s.cholesky(order.Argument)
	case orderLU:
		return s.lu()
	case orderForward:
		s.matrix.Forward(s.x)
	case orderBackward:
		s.matrix.Backward(s.x)
	case orderSolveLU:
		s.matrix.SolveLU(s.x)
	}
	return true
}

func (s *share) assemblePanel(round int) {
	s.first = round + s.grid.Rank()*s.panel.Rows
	end := min(s.first+s.panel.Rows, s.order())
	if s.first >= end {
		return
	}
	s.parts.assembler.assembleRows(s.first, end)
	if s.parts.assembler.symmetric {
		s.full.add(s.e, s.panel.RowRange(0, end-s.first), s.first)
	}
	for row := s.first; row < end; row++ {
		s.diagonals[row] = s.panel.At(row-s.first, row)
	}
}

func (s *share) open(_ *linalg.Engine[float64], begin, end int) linalg.Matrix[float64] {
	rows := s.panel.RowRange(begin-s.first, end-s.first)
	if s.parts.assembler.symmetric {
		rows.ColRange(s.first, rows.Cols).Clear()
	} else {
		rows.Clear()
	}
	return rows
}

func (*share) store(int, linalg.Matrix[float64]) {}

func (s *share) place(round int) {
	firstColumn := 0
	if s.parts.assembler.symmetric {
		firstColumn = round
	}
	s.matrix.Place(s.panel.Data, s.panel.Stride, s.panel.Rows, round, firstColumn)
}

// attachBorder has every process make all the edits, and keep the entries that it holds.
func (s *share) attachBorder(part extent) {
	s.grid.Sum(s.diagonals)
	s.parts.border.attach(placed{s.matrix, s.diagonals, s.panel.RowRange(0, 1)}, part, s.parts.floor)
}

// cholesky first moves each diagonal entry away from zero, by 10^lift of its rounding errors unless lift is 0.
func (s *share) cholesky(lift int) bool {
	s.attachBorder(upperTriangle)
	if lift > 0 {
		for row, entry := range s.diagonals {
			s.diagonals[row] += math.Copysign(math.Pow10(lift)*s.parts.floor[row], entry)
		}
	}
	s.matrix.SetDiagonal(s.diagonals)
	return s.matrix.Cholesky(s.e.Poll)
}

// lu leaves the scales of the equations in floor. The matrix is the transpose, so they are those of its columns.
func (s *share) lu() bool {
	s.attachBorder(bothTriangles)
	s.matrix.SetDiagonal(s.diagonals)
	equilibrate(s.e, s.parts.floor)
	whole, squares := s.panel.Row(0), []float64{0}
	clear(whole)
	for row := range s.order() {
		if s.matrix.Holds(row) {
			s.matrix.Get(row, whole)
			s.e.MulEach(whole, whole, s.parts.floor)
			s.matrix.Set(row, whole)
			squares[0] += s.e.Dot(whole, whole)
		}
	}
	// Among entries that are not numbers, processes could choose different pivots, and then wait for each other.
	s.grid.Sum(squares)
	return !isNotFinite(squares[0]) && s.matrix.LU(s.e.Poll)
}

func isNotFinite(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }
