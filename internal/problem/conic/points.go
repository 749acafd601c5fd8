package conic

import (
	"fmt"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// family is what belongs to the unknowns, or to the slacks: their values, and their cones' multipliers.
type family struct {
	parts               []part
	cones               []Cone
	values, multipliers []Member
}

func (e *Embedding) families(p Point) [2]family {
	if e.Dualised {
		return [...]family{{e.unknowns, e.Constraints, p.Y, p.S}, {e.slacks, e.Variables, p.Z, p.X}}
	}
	return [...]family{{e.unknowns, e.Variables, p.X, p.Z}, {e.slacks, e.Constraints, p.S, p.Y}}
}

// NewPoint returns the zero point of a model with the given cones.
func NewPoint(variables, constraints []Cone) Point {
	members := func(cones []Cone) []Member { return zeros(len(cones), func(i int) int { return cones[i].Length() }) }
	return Point{X: members(variables), Z: members(variables), S: members(constraints), Y: members(constraints)}
}

// Lift carries a point of the SDP to the model. The map is linear, so it takes a certificate to a certificate:
// y and z = −Aᵀ·y with ⟨b, y⟩ = −1, or x and s = A·x that improve the objective by 1.
// Whatever lies in a Zero cone is exactly zero.
func (e *Embedding) Lift(from sdlcp.Solution) Point {
	point := NewPoint(e.Variables, e.Constraints)
	x, y := gather(e.blocks, from.X), gather(e.blocks, from.Y)
	for _, f := range e.families(point) {
		for i, p := range f.parts {
			kind := f.cones[i].Kind
			if e.Dualised {
				kind = kind.Dual()
			}
			for at := range p.Places(i) {
				column := p.column(at)
				var value, multiplier number.Number
				switch {
				case kind == Zero:
				case p.variable != noVariable:
					value = times(from.Variables[p.variableOf(at)], share(at))
				default:
					value = times(x.inner(p.site, &column), 1/column.squaredNorm())
				}
				if kind != Free {
					multiplier = y.inner(p.site, &column)
				}
				p.set(f.values[i], at, value)
				p.set(f.multipliers[i], at, multiplier)
			}
		}
	}
	return point
}

func (c Cone) set(m Member, at Place, value number.Number) {
	m[c.index(at)] = value
	if c.Kind == Semidefinite {
		m[c.index(Place{at.Cone, at.Col, at.Row})] = value
	}
}

// Push carries a point or a certificate of the model to the SDP. Of a Semidefinite matrix it reads the upper triangle.
func (e *Embedding) Push(from Point) (_ sdlcp.Solution, err error) {
	defer memory.Catch(&err)
	err = e.checkShape(from)
	if err != nil {
		return sdlcp.Solution{}, err
	}
	variables, x, y := memory.Make[number.Number](e.m), newBlockMatrix(e.blocks), newBlockMatrix(e.blocks)
	for which, f := range e.families(from) {
		for i, p := range f.parts {
			// The rows of a free slack hold its difference from its variable.
			isFreeSlack := which > 0 && p.variable != noVariable
			for at := range p.Places(i) {
				column, value, multiplier := p.column(at), f.values[i][p.index(at)], f.multipliers[i][p.index(at)]
				if p.variable != noVariable {
					variables[p.variableOf(at)] = times(value, 1/share(at))
				}
				if !isFreeSlack {
					x.add(p.site, &column, value)
				}
				if p.Kind == Zero {
					column = rowWithSignOf(column, multiplier)
				}
				if column.count > 0 {
					y.add(p.site, &column, times(multiplier, 1/column.squaredNorm()))
				}
			}
		}
	}
	return sdlcp.Solution{Variables: variables, X: x.entries, Y: y.entries}, nil
}

// rowWithSignOf picks the one of an equality's two rows in which its multiplier is nonnegative.
func rowWithSignOf(rows column, multiplier number.Number) column {
	if math.Signbit(multiplier.Float64()) {
		return single(rows.images[1])
	}
	return single(rows.images[0])
}

func (e *Embedding) checkShape(p Point) error {
	for _, part := range [...]struct {
		name    string
		members []Member
		cones   []Cone
	}{{"x", p.X, e.Variables}, {"z", p.Z, e.Variables}, {"s", p.S, e.Constraints}, {"y", p.Y, e.Constraints}} {
		if len(part.members) != len(part.cones) {
			return fmt.Errorf("%s has %d cones, and the model %d", part.name, len(part.members), len(part.cones))
		}
		for i, member := range part.members {
			if len(member) != part.cones[i].Length() {
				return fmt.Errorf("%s has %d numbers in cone %d, and the model %d", part.name, len(member), i, part.cones[i].Length())
			}
			for _, x := range member {
				if x.IsNaN() || math.IsInf(x.Float64(), 0) {
					return fmt.Errorf("%s has %v in cone %d, which is not a finite number in double precision", part.name, x, i)
				}
			}
		}
	}
	return nil
}
