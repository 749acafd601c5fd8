package certify

import (
	"context"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// exactY rounds Y on the rows that the face keeps, corrects it there so that F_i•Y = c_i, and fills in the tied rows.
func (r rounding) exactY(ctx context.Context, point sdlcp.Solution) ([]proof.Matrix, error) {
	y := &entriesOfY{blocks: proof.NewMatrices(r.data.Blocks), shapes: r.data.Blocks, numbers: map[row][]int32{}, roots: map[row]float64{}}
	for e := range point.Y {
		if e.Row == e.Col {
			memory.Poll()
			y.roots[row{e.Block, e.Row}] = math.Sqrt(math.Abs(e.Value.Float64()))
		}
		if !r.face.isTied(e.Block, e.Row) && !r.face.isTied(e.Block, e.Col) {
			y.blocks[e.Block].Set(e.Row, e.Col, rounded(e.Value, r.digits))
		}
	}
	budget := r.budget()
	for i, cost := range r.data.Cost {
		e := y.equationOf(r.data.F[i+1], r.face, &budget)
		if budget < 0 {
			return nil, errDenseFace
		}
		e.constant = cost.Neg()
		y.equations = append(y.equations, e)
	}
	if err := y.correct(ctx); err != nil {
		return nil, err
	}
	for unknown, c := range y.cells {
		y.blocks[c.block].Set(c.row, c.col, y.values[unknown])
	}
	r.face.fill(y.blocks, r.data.Blocks)
	return y.blocks, nil
}

// cell is an entry of Y, with row ≥ col.
type cell struct{ block, row, col int32 }

// entriesOfY is the system whose unknowns are those entries of Y that the equations meet.
type entriesOfY struct {
	system
	blocks []proof.Matrix
	shapes []proof.Block
	// roots has the square roots of Y's diagonal, which give each entry its room.
	roots map[row]float64
	// cells has the cell of each unknown. numbers is the reverse: the unknowns of a row, counting from 1, from the diagonal leftwards.
	cells   []cell
	numbers map[row][]int32
	// factors is scratch space, with a zero for each unknown.
	factors []proof.Number
}

// equationOf returns F•Y in the entries on the kept rows, and takes its terms from the budget.
func (y *entriesOfY) equationOf(f []proof.Entry, on face, budget *int) (e equation) {
	var (
		sum               proof.Sum
		touched           []int
		ownLeft, ownRight [1]proof.Term
	)
	add := func(c cell, a, b proof.Number) {
		unknown := y.unknownAt(c)
		if y.factors[unknown].Sign() == 0 {
			touched = append(touched, unknown)
		}
		sum.Reset(y.factors[unknown])
		sum.AddProduct(a, b)
		y.factors[unknown] = sum.Number()
	}
	for _, entry := range f {
		left, right, weight := on.terms(entry.Block, entry.Row, &ownLeft), on.terms(entry.Block, entry.Col, &ownRight), entry.Weight()
		*budget -= len(left) * len(right)
		if *budget < 0 {
			return e
		}
		for _, a := range left {
			if y.shapes[entry.Block].Cone != proof.Semidefinite {
				add(cell{entry.Block, a.Row, a.Row}, weight, a.Factor)
				continue
			}
			scaled := weight.Mul(a.Factor)
			for _, b := range right {
				add(cell{entry.Block, max(a.Row, b.Row), min(a.Row, b.Row)}, scaled, b.Factor)
			}
		}
	}
	for _, unknown := range touched {
		if y.factors[unknown].Sign() != 0 {
			e.terms = append(e.terms, term{unknown, y.factors[unknown]})
		}
		y.factors[unknown] = proof.Number{}
	}
	return e
}

func (y *entriesOfY) unknownAt(c cell) int {
	numbers, at := y.numbers[row{c.block, c.row}], int(c.row-c.col)
	if at >= len(numbers) {
		numbers = append(numbers, make([]int32, at+1-len(numbers))...)
		y.numbers[row{c.block, c.row}] = numbers
	}
	if numbers[at] == 0 {
		room := y.roots[row{c.block, c.row}] * y.roots[row{c.block, c.col}]
		if y.shapes[c.block].Cone == proof.SecondOrder {
			root := y.roots[row{c.block, 0}]
			room = root * root
		}
		y.cells, y.factors = append(y.cells, c), append(y.factors, proof.Number{})
		y.values, y.room = append(y.values, y.blocks[c.block].At(c.row, c.col)), append(y.room, max(room, math.SmallestNonzeroFloat64))
		numbers[at] = int32(len(y.cells))
	}
	return int(numbers[at]) - 1
}
