package model

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// run is a stretch of the entries of F[matrix] that lie in one row of one block.
type run struct {
	matrix, row int32
	begin, end  int32
	// at is where the coordinates of the entries go among those of all matrices.
	at int32
}

// builder turns a problem into a model.
type builder[T any] struct {
	*Model[T]
	problem *sdlcp.ConicOf[T]
	// data has the coordinates of F_0 to F_m as rows.
	data linalg.Sparse[T]
	// filled counts the coordinates of each matrix that have their place in data.
	filled []int32
}

// New prepares a problem, which has the given layout, for the engine.
func New[T any](e *linalg.Engine[T], problem *sdlcp.ConicOf[T], layout *sdlcp.Layout) *Model[T] {
	m := &Model[T]{
		Engine: e, Layout: layout,
		M: problem.M(), N: problem.N() - layout.Diagonal, Cost: problem.Cost, offset: problem.Offset, Scales: problem.Scales(e),
	}
	// A pattern has both triangles.
	memory.Index(2 * problem.Nonzeros())
	m.Blocks = memory.Make[Block[T]](len(m.Components))
	for i := range m.Blocks {
		m.Blocks[i] = Block[T]{Index: i, Component: &m.Components[i]}
	}
	b := builder[T]{Model: m, problem: problem, filled: memory.Make[int32](m.M + 1)}
	b.findCoordinates()
	b.finish()
	m.loop.plan(m)
	return m
}

// findCoordinates chooses the basis of each block and writes the data in it.
func (b *builder[T]) findCoordinates() {
	diagonal, runs := b.findRuns()
	rankOnes := make([][]rankOne[T], len(b.Blocks))
	start := memory.Make[int32](b.M + 2)
	for _, r := range diagonal {
		start[r.matrix+1]++
	}
	for i := range b.Blocks {
		b.Engine.Poll()
		runs[i], rankOnes[i] = b.extractRankOnes(&b.Blocks[i], runs[i])
		for _, r := range runs[i] {
			start[r.matrix+1] += r.end - r.begin
		}
		for _, piece := range rankOnes[i] {
			start[piece.matrix+1]++
		}
	}
	for i := range b.M + 1 {
		start[i+1] += start[i]
	}
	b.data = linalg.Sparse[T]{Start: start, Index: memory.Make[int32](int(start[b.M+1])), Value: memory.Make[T](int(start[b.M+1]))}

	for _, r := range diagonal {
		b.put(b.reserve(r.matrix, 1), r.row, b.entries(r)[0].Value)
	}
	b.CoordinateSize = b.Diagonal
	for i := range b.Blocks {
		b.Engine.Poll()
		block := &b.Blocks[i]
		block.CoordinateAt = b.CoordinateSize
		block.Vectors = linalg.NewMatrix[T](len(rankOnes[i]), block.N)
		for k, piece := range rankOnes[i] {
			copy(block.Vectors.Row(k), piece.vector)
			b.put(b.reserve(piece.matrix, 1), int32(block.CoordinateAt+k), piece.weight)
		}
		b.numberPositions(block, runs[i])
		b.CoordinateSize += block.Size()
	}
}

func (b *builder[T]) entries(r run) sdlcp.SparseOf[T] { return b.problem.F[r.matrix][r.begin:r.end] }

func (b *builder[T]) column(entry sdlcp.EntryOf[T]) int32 {
	return b.Place(entry.Block, entry.Col).Index
}

func (b *builder[T]) reserve(matrix, count int32) int32 {
	b.filled[matrix] += count
	return b.data.Start[matrix] + b.filled[matrix] - count
}

func (b *builder[T]) put(at, coordinate int32, value T) {
	b.data.Index[at], b.data.Value[at] = coordinate, value
}

// findRuns sorts the data by the model's blocks. Within one, runs are sorted by matrix and row.
func (b *builder[T]) findRuns() (diagonal []run, runs [][]run) {
	runs = make([][]run, len(b.Blocks))
	for matrix, f := range b.problem.F {
		b.Engine.Poll()
		for begin, end := 0, 0; begin < len(f); begin = end {
			for end < len(f) && f[end].Row == f[begin].Row && f[end].Block == f[begin].Block {
				end++
			}
			where := b.Place(f[begin].Block, f[begin].Row)
			r := run{matrix: int32(matrix), row: where.Index, begin: int32(begin), end: int32(end)}
			if where.Component == sdlcp.InDiagonal {
				diagonal = append(memory.Reserve(diagonal, 1), r)
			} else {
				runs[where.Component] = append(memory.Reserve(runs[where.Component], 1), r)
			}
		}
	}
	return diagonal, runs
}

// numberPositions gives each position in use a coordinate: first those of the
// constraints, then those that only F_0 or I has.
func (b *builder[T]) numberPositions(block *Block[T], runs []run) {
	byRow := linalg.NewSparse[int32](1, len(runs))
	for k := range runs {
		runs[k].at = b.reserve(runs[k].matrix, runs[k].end-runs[k].begin)
		byRow.Append(runs[k].row, int32(k))
	}
	byRow.EndRow()
	byRow = byRow.Transposed(block.N)

	// While a row is at hand, known[col] is the number of (row, col) if the list confirms it.
	known, firstInRow := memory.Make[int32](block.N), memory.Make[int](block.N+1)
	number := func(row, col int32) int32 {
		if k := known[col]; int(k) >= len(block.Positions) || block.Positions[k] != (linalg.Position{Row: row, Col: col}) {
			known[col] = int32(len(block.Positions))
			block.Positions = append(memory.Reserve(block.Positions, 1), linalg.Position{Row: row, Col: col})
		}
		return int32(block.CoordinateAt+block.Vectors.Rows) + known[col]
	}
	numberRuns := func(row int, constant bool) {
		_, members := byRow.Row(row)
		for _, k := range members {
			if r := runs[k]; (r.matrix == 0) == constant {
				for t, entry := range b.entries(r) {
					b.put(r.at+int32(t), number(r.row, b.column(entry)), entry.Value)
				}
			}
		}
	}
	for row := range block.N {
		numberRuns(row, false)
		firstInRow[row+1] = len(block.Positions)
	}
	block.Constrained = len(block.Positions)
	block.onlyDiagonal = !slices.ContainsFunc(block.Positions, func(p linalg.Position) bool { return p.Row != p.Col })
	for row := range block.N {
		for k := firstInRow[row]; k < firstInRow[row+1]; k++ {
			known[block.Positions[k].Col] = int32(k)
		}
		numberRuns(row, true)
		number(int32(row), int32(row))
	}
}

func (b *builder[T]) finish() {
	e := b.Engine
	b.Constraints = b.data.RowRange(1, b.M+1)
	b.Constant, b.Identity = b.NewCoordinates(), b.NewCoordinates()
	index, value := b.data.Row(0)
	e.ScatterAxpy(b.Constant, index, e.One, value)
	cones := cone.Of[T](b.Layout)
	b.Barriers, b.Jordans = cone.Having[cone.Barrier[T]](cones), cone.Having[cone.Jordan[T]](cones)
	for _, c := range b.Barriers {
		b.N += c.Start(e, b.Identity)
	}
	b.Equalities = linalg.NewSparse[T](b.M, 0)
	for i := range b.M {
		index, value := b.Constraints.Row(i)
		for t := 0; t < len(index) && int(index[t]) < b.Zero; t++ {
			b.Equalities.Append(index[t], value[t])
		}
		b.Equalities.EndRow()
	}
	for i := range b.Blocks {
		b.Engine.Poll()
		block := &b.Blocks[i]
		for k, p := range block.Positions {
			if p.Row == p.Col {
				block.Coordinates(b.Identity)[block.Vectors.Rows+k] = e.One
			}
		}
		block.scratch = linalg.NewMatrix[T](block.Vectors.Rows, block.N)
		b.planOperand(block)
		block.planFactor(e)
	}
}
