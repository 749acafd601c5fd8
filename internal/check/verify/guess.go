package verify

import (
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// Any number lies within δ of a fraction whose denominator q has q²·δ near 1, so such a fraction may be chance.
// A face is believed if the share of its fractions with q²·δ above doubtful is at most mostDoubtful.
const doubtful, mostDoubtful = 0.1, 0.3

// Dependent is a row that a face makes a combination of others in its block. In a vector these are entries.
type Dependent struct {
	Block, Row int32
	On         []int32
	Factors    []*big.Rat
}

// GuessFaces returns the faces with a basis of simple fractions that a finite matrix seems to lie inside, the largest first.
// It leaves out the whole support.
func GuessFaces(team *parallel.Team, problem *sdlcp.SDP, matrix iter.Seq[sdlcp.EntryOf[number.Number]]) [][]Dependent {
	point := sdlcp.OnlyVariables(nil)
	point.Y = matrix
	return precision.Generic[[][]Dependent]{
		Float64: guesser[float64](team, problem, point), DoubleDouble: guesser[doubledouble.Float](team, problem, point), Big: guesser[bigfloat.Float](team, problem, point),
	}.Call(PrecisionOf(point))
}

func guesser[T any](team *parallel.Team, problem *sdlcp.SDP, point sdlcp.Solution) func(linalg.Arithmetic[T]) [][]Dependent {
	return func(a linalg.Arithmetic[T]) (guesses [][]Dependent) {
		e, l := linalg.NewEngine(a, team), sdlcp.LayoutWith(problem, point)
		y := sdlcp.Gather(e, l, point).Y
		// Counting 1 among the sizes lets the whole matrix be taken for zero.
		for f := range faces(e, l, y, max(0, e.Log(e.Abs(y[e.Pivot(y)])))) {
			if f.tolerance == nil {
				continue
			}
			if dependents := f.dependents(l); isCredible(dependents, f.tolerance) {
				guesses = append(guesses, dependents)
			}
		}
		slices.SortStableFunc(guesses, func(a, b []Dependent) int { return len(a) - len(b) })
		return guesses
	}
}

func (f face) dependents(l *sdlcp.Layout) (all []Dependent) {
	for _, part := range f.parts {
		isKept := part.isKept()
		for row, form := range part.w {
			if isKept[row] {
				continue
			}
			d := Dependent{Block: part.Block, Row: part.Rows[row]}
			for _, t := range form {
				d.On, d.Factors = append(d.On, part.Rows[part.kept[t.unknown]]), append(d.Factors, t.value)
			}
			all = append(all, d)
		}
	}
	cones := f.cones
	for block, shape := range l.Structure() {
		if shape.Cone != sdlcp.SecondOrder {
			continue
		}
		for row := cones[0].kept; row < shape.Size; row++ {
			d := Dependent{Block: int32(block), Row: int32(row)}
			for _, t := range cones[0].row(row, 0) {
				d.On, d.Factors = []int32{0}, []*big.Rat{t.value}
			}
			all = append(all, d)
		}
		cones = cones[1:]
	}
	return all
}

func isCredible(dependents []Dependent, tolerance *big.Rat) bool {
	var fractions, doubted float64
	for _, d := range dependents {
		for _, factor := range d.Factors {
			fractions++
			if !factor.IsInt() && float64(2*factor.Denom().BitLen()-1+magnitude(tolerance)) > math.Log2(doubtful) {
				doubted++
			}
		}
	}
	return len(dependents) > 0 && doubted <= mostDoubtful*fractions
}
