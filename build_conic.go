package sdlcpsolve

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/conic"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func (b *builder[T]) model(given Conic[T]) (_ *conic.Model, err error) {
	m := &conic.Model{Maximise: given.Maximise}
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
	return m, cmp.Or(faults[:]...)
}

func copyCones(field string, given []Block) ([]conic.Cone, error) {
	if err := inRange("the length of "+field, len(given), 0, sdlcp.MaxBlocks); err != nil {
		return nil, err
	}
	cones := make([]conic.Cone, len(given))
	for i, block := range given {
		if block.Cone < 0 || int(block.Cone) >= len(kinds) {
			return nil, fmt.Errorf("in %s[%d], there is no cone %d", field, i, block.Cone)
		}
		least, most := 1, sdlcp.MaxOrder
		if block.Cone == Rotated {
			least = 2
		}
		if kinds[block.Cone].IsMatrix() {
			most = sdlcp.MaxDenseOrder
		}
		if err := inRange("Size", block.Size, least, most); err != nil {
			return nil, fmt.Errorf("in %s[%d], %w", field, i, err)
		}
		cones[i] = conic.Cone{Kind: kinds[block.Cone], Size: block.Size}
	}
	return cones, nil
}

func (b *builder[T]) offset(given T) (conic.Value, error) {
	var zero T
	if given == zero {
		return conic.Value{}, nil
	}
	rounded, decimal, err := b.value(given)
	if err != nil {
		return conic.Value{}, fmt.Errorf("in Offset, %w", err)
	}
	return conic.Value{Float: rounded, Decimal: decimal}, nil
}

func (b *builder[T]) terms(field string, given []Term[T], cones []conic.Cone) ([]conic.Term, error) {
	terms, seen := make([]conic.Term, 0, len(given)), make(placesSeen[conic.Place], len(given))
	for k, t := range given {
		place, placeErr := placeIn(cones, t.Place)
		rounded, decimal, valueErr := b.value(t.Value)
		if err := cmp.Or(placeErr, valueErr, seen.add(place, k)); err != nil {
			return nil, fmt.Errorf("in %s[%d], %w", field, k, err)
		}
		if rounded != 0 || decimal != 0 {
			terms = append(terms, conic.Term{Place: place, Value: conic.Value{Float: rounded, Decimal: decimal}})
		}
	}
	return terms, nil
}

func (b *builder[T]) linearMap(given []Coefficient[T], m *conic.Model) ([]conic.Coefficient, error) {
	matrix, seen := make([]conic.Coefficient, 0, len(given)), make(placesSeen[[2]conic.Place], len(given))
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
		err = cmp.Or(err, seen.add([...]conic.Place{constraint, variable}, k))
		if err != nil {
			return nil, fmt.Errorf("in Matrix[%d], %w", k, err)
		}
		if rounded != 0 || decimal != 0 {
			matrix = append(matrix, conic.Coefficient{Constraint: constraint, Variable: variable, Value: conic.Value{Float: rounded, Decimal: decimal}})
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

func placeIn(cones []conic.Cone, p Place) (conic.Place, error) {
	if p.Block < 0 || p.Block >= len(cones) {
		return conic.Place{}, fmt.Errorf("there is no block %d among %d", p.Block, len(cones))
	}
	cone := cones[p.Block]
	err := cmp.Or(inRange("Row", p.Row, 0, cone.Size-1), inRange("Col", p.Col, 0, cone.Size-1))
	row, col := min(p.Row, p.Col), max(p.Row, p.Col)
	switch {
	case err != nil:
	case p.Imaginary && cone.Kind != conic.Hermitian:
		err = fmt.Errorf("block %d is not Hermitian, so it has no imaginary parts", p.Block)
	case p.Imaginary && p.Row >= p.Col:
		err = errors.New("an imaginary part must have Row < Col")
	case p.Imaginary:
		row, col = col, row
	case cone.Kind.IsMatrix():
	case p.Col == 0 || p.Col == p.Row:
		row, col = p.Row, p.Row
	default:
		err = fmt.Errorf("block %d is a vector, so it has no entry (%d, %d)", p.Block, p.Row, p.Col)
	}
	return conic.Place{Cone: int32(p.Block), Row: int32(row), Col: int32(col)}, err
}
