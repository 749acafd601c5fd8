package sedumi

import (
	"errors"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// model states the problem, whose sizes agree. Its constraint is A·x − b = 0, so its y and z are SeDuMi's.
func (p *problem) model() (*sdlcp.Triplets, error) {
	m := &sdlcp.Triplets{
		Variables: p.x.cones(), Constraints: p.y.cones(),
		Notation: sdlcp.Notation{Format: sdlcp.SeDuMi, ComplexVariables: p.x.complexPlaces(), ComplexConstraints: p.y.complexPlaces()},
	}
	sums := &adder{decimals: &m.Decimals}
	var err error
	m.Cost, err = p.terms(sums, p.c, p.x, 1)
	if err != nil {
		return nil, err
	}
	m.Constant, err = p.terms(sums, p.b, p.y, -1)
	if err != nil {
		return nil, err
	}
	m.Matrix, err = p.coefficients(sums)
	if err != nil {
		return nil, err
	}
	if sums.overflowed {
		return nil, errors.New("a sparse matrix repeats an entry, and the sum is too large")
	}
	return m, nil
}

func (p *problem) terms(sums *adder, v matfile.Variable, vector *Vector, sign complex128) ([]sdlcp.Term, error) {
	form, err := sums.gather(v, vector, v.Dims[0] == 1, false)
	var terms []sdlcp.Term
	for slot, group := range form.groups() {
		p.noteLostParts(v.Name, vector, slot, group)
		for _, t := range sums.terms(slot, group, sign) {
			if t.Value != (sdlcp.Value{}) {
				terms = append(memory.Reserve(terms, 1), t)
			}
		}
	}
	return terms, err
}

func (p *problem) coefficients(sums *adder) ([]sdlcp.Coefficient, error) {
	rows, err := sums.gather(p.a, p.x, p.inRows, p.inRows)
	matrix := memory.Make[sdlcp.Coefficient](len(rows.data))[:0]
	add := func(constraint sdlcp.Position, terms [2]sdlcp.Term) {
		for _, t := range terms {
			if t.Value != (sdlcp.Value{}) {
				matrix = append(memory.Reserve(matrix, 1), sdlcp.Coefficient{Constraint: constraint, Variable: t.Position, Value: t.Value})
			}
		}
	}
	for slot, group := range rows.groups() {
		equation := p.y.Slot(int(group[0].form))
		add(equation.Real, sums.terms(slot, group, 1))
		if equation.Complex {
			// Im a'·x = Re (i·a)'·x.
			add(equation.Imag, sums.terms(slot, group, 1i))
		} else {
			p.noteLostParts(p.a.Name, p.x, slot, group)
		}
	}
	return matrix, err
}

// noteLostParts warns of imaginary parts that meet a real number. Rounding leaves them on a Hermitian diagonal, which is no news.
func (p *problem) noteLostParts(name string, vector *Vector, slot Slot, group []datum) {
	if slot.Complex || vector.shape[slot.Real.Block].Cone == sdlcp.Hermitian ||
		!slices.ContainsFunc(group, func(d datum) bool { return imag(d.value) != 0 }) {
		return
	}
	fields := "K.scomplex or K.xcomplex"
	if vector == p.y {
		fields = "K.ycomplex"
	}
	p.WarnAt(0, name+" has imaginary parts that have no effect, unless "+fields+" lists their place")
}
