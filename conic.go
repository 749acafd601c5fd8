package sdlcpsolve

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Conic states a pair of problems over products of cones:
//
//	primal: minimise ⟨c, x⟩ + c0 with x in Variables, and s = A·x + b in Constraints
//	dual:   maximise c0 − ⟨b, y⟩ with y in the dual of Constraints, and z = c − Aᵀ·y in the dual of Variables
//
// With Maximise the dual minimises c0 + ⟨b, y⟩, and has z = −c − Aᵀ·y.
// The inner product of two matrices is the trace of their product.
type Conic[T Scalar] struct {
	Maximise               bool
	Variables, Constraints []Block
	// Cost is c, Constant is b and Matrix is A, each as its nonzero entries in any order.
	Cost, Constant []Term[T]
	Matrix         []Coefficient[T]
	// Offset is c0. The empty string is zero.
	Offset T
}

// Place is one real number in a list of blocks. In a vector it is entry Row.
// In a matrix it stands for its mirror image too, so give only one of the two.
type Place struct {
	Block, Row, Col int
	// Imaginary takes the imaginary part of an entry of a Hermitian matrix, which must have Row < Col.
	Imaginary bool
}

// Term is an entry of c or of b.
type Term[T Scalar] struct {
	Place Place
	Value T
}

// Coefficient is an entry of A. The coefficients of one constraint form a matrix, as c does, whose inner
// product with a matrix of variables is taken. So a variable off the diagonal counts twice.
type Coefficient[T Scalar] struct {
	Constraint, Variable Place
	Value                T
}

// NewConic validates and copies a conic model. Its results are in its own terms, and [Solution.Conic] has its point.
func NewConic[T Scalar](model Conic[T]) (problem *Problem, err error) {
	return build(func(b *builder[T]) (sdlcp.Problem, error) { return b.model(model) })
}

func (b *builder[T]) model(given Conic[T]) (_ sdlcp.Problem, err error) {
	m := &sdlcp.Triplets{Maximise: given.Maximise, Notation: sdlcp.Notation{Format: sdlcp.CBF}}
	m.Variables, err = copyCones("Variables", given.Variables)
	if err != nil {
		return nil, err
	}
	m.Constraints, err = copyCones("Constraints", given.Constraints)
	if err != nil {
		return nil, err
	}
	var faults [4]error
	m.Cost, faults[0] = b.terms("Cost", given.Cost, m.Variables)
	m.Constant, faults[1] = b.terms("Constant", given.Constant, m.Constraints)
	m.Matrix, faults[2] = b.linearMap(given.Matrix, m)
	m.Offset, faults[3] = b.offset(given.Offset)
	m.Decimals = b.decimals
	if err := cmp.Or(faults[:]...); err != nil {
		return nil, err
	}
	p := m.Assemble()
	return p, restate.CheckLimits(p)
}

func copyCones(field string, given []Block) ([]Block, error) {
	if err := inRange("the length of "+field, len(given), 0, sdlcp.MaxBlocks); err != nil {
		return nil, err
	}
	for i, block := range given {
		if sdlcp.ConeName(block.Cone) == "" {
			return nil, fmt.Errorf("in %s[%d], there is no cone %d", field, i, block.Cone)
		}
		least, most := 1, sdlcp.MaxOrder
		if block.Cone == Rotated {
			least = 2
		}
		if block.Cone.IsMatrix() {
			most = sdlcp.MaxDenseOrder
		}
		if err := inRange("Size", block.Size, least, most); err != nil {
			return nil, fmt.Errorf("in %s[%d], %w", field, i, err)
		}
	}
	return slices.Clone(given), nil
}

func (b *builder[T]) offset(given T) (sdlcp.Value, error) {
	var zero T
	if given == zero {
		return sdlcp.Value{}, nil
	}
	rounded, decimal, err := b.value(given)
	if err != nil {
		return sdlcp.Value{}, fmt.Errorf("in Offset, %w", err)
	}
	return sdlcp.Value{Float: rounded, Decimal: decimal}, nil
}

func (b *builder[T]) terms(field string, given []Term[T], cones []Block) ([]sdlcp.Term, error) {
	terms, seen := make([]sdlcp.Term, 0, len(given)), make(placesSeen[sdlcp.Position], len(given))
	for k, t := range given {
		place, placeErr := placeIn(cones, t.Place)
		rounded, decimal, valueErr := b.value(t.Value)
		if err := cmp.Or(placeErr, valueErr, seen.add(place, k)); err != nil {
			return nil, fmt.Errorf("in %s[%d], %w", field, k, err)
		}
		if rounded != 0 || decimal != 0 {
			terms = append(terms, sdlcp.Term{Position: place, Value: sdlcp.Value{Float: rounded, Decimal: decimal}})
		}
	}
	return terms, nil
}

func (b *builder[T]) linearMap(given []Coefficient[T], m *sdlcp.Triplets) ([]sdlcp.Coefficient, error) {
	matrix, seen := make([]sdlcp.Coefficient, 0, len(given)), make(placesSeen[[2]sdlcp.Position], len(given))
	for k, a := range given {
		constraint, err := placeIn(m.Constraints, a.Constraint)
		if err != nil {
			return nil, fmt.Errorf("in Matrix[%d].Constraint, %w", k, err)
		}
		variable, err := placeIn(m.Variables, a.Variable)
		if err != nil {
			return nil, fmt.Errorf("in Matrix[%d].Variable, %w", k, err)
		}
		rounded, decimal, err := b.value(a.Value)
		err = cmp.Or(err, seen.add([...]sdlcp.Position{constraint, variable}, k))
		if err != nil {
			return nil, fmt.Errorf("in Matrix[%d], %w", k, err)
		}
		if rounded != 0 || decimal != 0 {
			matrix = append(matrix, sdlcp.Coefficient{Constraint: constraint, Variable: variable, Value: sdlcp.Value{Float: rounded, Decimal: decimal}})
		}
	}
	return matrix, nil
}

// placesSeen has the index of the entry that gave each place.
type placesSeen[P comparable] map[P]int

func (seen placesSeen[P]) add(place P, index int) error {
	earlier, twice := seen[place]
	if twice {
		return fmt.Errorf("the place is that of entry %d, counting its mirror image", earlier)
	}
	seen[place] = index
	return nil
}

func placeIn(cones []Block, p Place) (sdlcp.Position, error) {
	if p.Block < 0 || p.Block >= len(cones) {
		return sdlcp.Position{}, fmt.Errorf("there is no block %d among %d", p.Block, len(cones))
	}
	cone := cones[p.Block]
	err := cmp.Or(inRange("Row", p.Row, 0, cone.Size-1), inRange("Col", p.Col, 0, cone.Size-1))
	row, col := min(p.Row, p.Col), max(p.Row, p.Col)
	switch {
	case err != nil:
	case p.Imaginary && cone.Cone != Hermitian:
		err = fmt.Errorf("block %d is not Hermitian, so it has no imaginary parts", p.Block)
	case p.Imaginary && p.Row >= p.Col:
		err = errors.New("an imaginary part must have Row < Col")
	case p.Imaginary:
		row, col = col, row
	case cone.Cone.IsMatrix():
	case p.Col == 0 || p.Col == p.Row:
		row, col = p.Row, p.Row
	default:
		err = fmt.Errorf("block %d is a vector, so it has no entry (%d, %d)", p.Block, p.Row, p.Col)
	}
	return sdlcp.Position{Block: int32(p.Block), Row: int32(row), Col: int32(col)}, err
}
