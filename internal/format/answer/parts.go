package answer

import (
	"slices"
	"sort"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/sedumi"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// part is what a file has under one name: one vector, or a list of blocks.
type part struct {
	name   string
	isList bool
	arrays []array
}

// array is a vector, or a matrix by rows, whose numbers lie in a statement's point.
type array struct {
	shape     []int
	isComplex bool
	cell      func(k int) cell
}

// cell is where an element lies. Below a diagonal it is the conjugate of its mirror image, and lies there.
type cell struct {
	// im is nil if the element is real.
	re, im   *number.Number
	mirrored bool
}

func (a array) length() int {
	if a.isMatrix() {
		return a.shape[0] * a.shape[1]
	}
	return a.shape[0]
}

func (a array) isMatrix() bool { return len(a.shape) > 1 }

func (a array) real(k int) number.Number { return *a.cell(k).re }

func (a array) imag(k int) number.Number {
	c := a.cell(k)
	switch {
	case c.im == nil || c.im.IsZero():
		return number.Number{}
	case c.mirrored:
		return c.im.Neg()
	default:
		return *c.im
	}
}

// floats rounds the array. A real one has no imaginary parts.
func (a array) floats() (re, im []float64) {
	rounded := func(element func(int) number.Number) []float64 {
		values := memory.Make[float64](a.length())
		for k := range values {
			values[k] = element(k).Float64()
		}
		return values
	}
	if a.isComplex {
		im = rounded(a.imag)
	}
	return rounded(a.real), im
}

// parts returns them in the order of a file. The first is the vector of variables.
func (s statement) parts() []part {
	x, z := side{s.X, s.variables}, side{s.Z, s.variables}
	slack, y := side{s.S, s.constraints}, side{s.Y, s.constraints}
	switch s.notation.Format {
	case sdlcp.SDPA, sdlcp.ComplexSDPA:
		return []part{x.scalars(s.variablesName), slack.blocks("X", true), y.blocks("Y", true)}
	case sdlcp.SeDuMi:
		inX, inY := s.notation.ComplexVariables, s.notation.ComplexConstraints
		return []part{x.stacked("x", inX), y.stacked("y", inY), z.stacked("z", inX)}
	default:
		return slices.Concat(x.split("x"), slack.split("s"), y.split("y"), z.split("z"))
	}
}

// side is one of x, z, s and y.
type side struct {
	members []member
	cones   []sdlcp.Block
}

// split is CBF's layout: the scalars under a small letter, and the matrices under its capital.
func (s side) split(name string) []part {
	return []part{s.scalars(name), s.blocks(strings.ToUpper(name), false)}
}

// scalars joins the cones that are no matrices.
func (s side) scalars(name string) part {
	starts := make([]int, len(s.cones)+1)
	for i, cone := range s.cones {
		starts[i+1] = starts[i]
		if !cone.Cone.IsMatrix() {
			starts[i+1] += cone.Size
		}
	}
	return part{name: name, arrays: []array{{shape: starts[len(s.cones):], cell: func(k int) cell {
		i := sort.SearchInts(starts, k+1) - 1
		return cell{re: &s.members[i][k-starts[i]]}
	}}}}
}

// blocks lists the matrices, and the other cones if asked.
func (s side) blocks(name string, withVectors bool) part {
	p := part{name: name, isList: true}
	for i, cone := range s.cones {
		if withVectors || cone.Cone.IsMatrix() {
			p.arrays = append(memory.Reserve(p.arrays, 1), arrayOf(s.members[i], cone))
		}
	}
	return p
}

func arrayOf(values member, cone sdlcp.Block) array {
	n := cone.Size
	if !cone.Cone.IsMatrix() {
		return array{shape: []int{n}, cell: func(k int) cell { return cell{re: &values[k]} }}
	}
	return array{[]int{n, n}, cone.Cone == sdlcp.Hermitian, func(k int) cell {
		low, high := min(k/n, k%n), max(k/n, k%n)
		c := cell{re: &values[low*n+high], mirrored: k/n > k%n}
		if cone.Cone == sdlcp.Hermitian && low != high {
			c.im = &values[high*n+low]
		}
		return c
	}}
}

// stacked is SeDuMi's layout: one vector, with each matrix by columns.
func (s side) stacked(name string, complexPlaces []sdlcp.Position) part {
	vector := sedumi.VectorOf(s.cones, complexPlaces)
	isComplex := len(complexPlaces) > 0 || slices.ContainsFunc(s.cones, func(c sdlcp.Block) bool { return c.Cone == sdlcp.Hermitian })
	return part{name: name, arrays: []array{{[]int{vector.Len()}, isComplex, func(k int) cell {
		slot := vector.Slot(k)
		c := cell{re: at(s.members, s.cones, slot.Real), mirrored: slot.Mirrored}
		if slot.Complex {
			c.im = at(s.members, s.cones, slot.Imag)
		}
		return c
	}}}}
}
