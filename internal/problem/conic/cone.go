package conic

import (
	"iter"
	"slices"
)

// Dual returns the kind of the dual cone.
func (k Kind) Dual() Kind {
	switch k {
	case Free:
		return Zero
	case Zero:
		return Free
	default:
		return k
	}
}

var kindNames = [...]string{
	Free: "free", Zero: "zero", Nonnegative: "nonnegative", Nonpositive: "nonpositive",
	SecondOrder: "second-order", Rotated: "rotated", Semidefinite: "semidefinite", Hermitian: "Hermitian",
}

func (k Kind) String() string { return kindNames[k] }

// Dimension counts the cone's places.
func (c Cone) Dimension() int {
	if c.Kind == Semidefinite {
		return c.Size * (c.Size + 1) / 2
	}
	return c.Length()
}

// Length is that of a Member.
func (c Cone) Length() int {
	if c.Kind.IsMatrix() {
		return c.Size * c.Size
	}
	return c.Size
}

// Dimension counts the places of all the cones.
func Dimension(cones []Cone) (places int) {
	for _, c := range cones {
		places += c.Dimension()
	}
	return places
}

// Places yields those of the cone with the given index, in the order of Rank.
func (c Cone) Places(index int) iter.Seq[Place] {
	return func(yield func(Place) bool) {
		for col := range int32(c.Size) {
			begin, end := col, col+1
			if c.Kind.IsMatrix() {
				begin = 0
			}
			if c.Kind == Hermitian {
				end = int32(c.Size)
			}
			for row := begin; row < end; row++ {
				if !yield(Place{int32(index), row, col}) {
					return
				}
			}
		}
	}
}

// Rank numbers the cone's places from zero, column by column.
func (c Cone) Rank(p Place) int {
	row, col := int(p.Row), int(p.Col)
	switch c.Kind {
	case Semidefinite:
		return col*(col+1)/2 + row
	case Hermitian:
		return col*c.Size + row
	default:
		return row
	}
}

// index returns where a place lies in a Member.
func (c Cone) index(p Place) int {
	if c.Kind.IsMatrix() {
		return int(p.Row)*c.Size + int(p.Col)
	}
	return int(p.Row)
}

// Duals returns the cones' duals.
func Duals(cones []Cone) []Cone {
	cones = slices.Clone(cones)
	for i := range cones {
		cones[i].Kind = cones[i].Kind.Dual()
	}
	return cones
}
