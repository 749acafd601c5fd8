package sdlcpsolve

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"sync"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/guard"
)

// Number is a real number of any precision and range, or NaN where there is no value. The zero value is 0.
// Float64 returns the nearest float64, Big a copy of the exact value or nil for NaN, and String the shortest decimal
// that reads back at the number's precision. Compare the results of those, not Numbers themselves.
type Number = number.Number

// Float returns x as a Number.
func Float(x float64) Number { return number.Of(x) }

// ParseNumber reads a decimal, such as "1e-600", in enough precision for all its digits.
// A fraction p/q is rounded to more digits than it has characters.
func ParseNumber(text string) (Number, error) {
	n, err := number.Parse(text)
	if err != nil {
		return n, fmt.Errorf("%w: %.32q: %w", ErrInput, text, err)
	}
	return n, nil
}

// Solution is a point (x, X, Y), with all the digits that it was computed or read in.
// It owns its numbers, and keeps neither the problem nor the solver's memory alive.
//
// For a conic model, [Solution.Conic] has the answer, and the other methods give the point of the model's SDPA form.
type Solution struct {
	point sdlcp.Solution
	// blocks are those of the point, of which the first so many belong to constraints.
	blocks      []Block
	constraints int
	// form is nil unless the problem is a conic model. inForm has the blocks of that form, and the point there.
	form   *restate.Map
	inForm func() ([]Block, sdlcp.Solution)
}

func (p *Problem) solution(point sdlcp.Solution) *Solution {
	form, blocks := p.form, p.form.Shape(p.data).Structure()
	s := &Solution{point: point, blocks: p.data.Structure(), form: form}
	s.inForm = sync.OnceValues(func() ([]Block, sdlcp.Solution) { return blocks, form.Push(point) })
	if form != nil {
		s.constraints = len(p.data.(*sdlcp.Conic).Blocks)
	}
	return s
}

func (s *Solution) parts() ([]Block, sdlcp.Solution) {
	if s == nil || s.inForm == nil {
		return nil, sdlcp.Solution{}
	}
	return s.inForm()
}

// Variables returns x for an SDP, and z for a general SDLCP, or the multipliers of its equations in a certificate.
func (s *Solution) Variables() []Number {
	_, point := s.parts()
	return append([]Number{}, point.Variables...)
}

// X returns the primal matrix.
func (s *Solution) X() Matrix {
	blocks, point := s.parts()
	return Matrix{blocks, point.X}
}

// Y returns the dual matrix.
func (s *Solution) Y() Matrix {
	blocks, point := s.parts()
	return Matrix{blocks, point.Y}
}

// Write writes a solution file, in CSDP's layout and with every digit.
func (s *Solution) Write(w io.Writer) (err error) {
	defer new(guard.Guard).Catch(&err)
	blocks, point := s.parts()
	if blocks == nil || w == nil {
		return fmt.Errorf("%w: the solution or the writer is nil", ErrInput)
	}
	return sdpa.WriteSolution(w, point)
}

// pointOf returns the point if it has the problem's shape. Errors call it by its role.
func (s *Solution) pointOf(data sdlcp.Problem, role string) (sdlcp.Solution, error) {
	general, isGeneral := data.(*sdlcp.General)
	var fault string
	switch {
	case s == nil || s.inForm == nil:
		fault = "is nil, or was neither computed nor read"
	case len(s.point.Variables) == data.M() && slices.Equal(s.blocks, data.Structure()),
		isGeneral && general.IsCertificate(s.point) && slices.Equal(s.blocks, data.Structure()):
		return s.point, nil
	default:
		// A model and its SDPA form take each other's points.
		form := restate.ForFiles(data)
		blocks, point := s.parts()
		shape := form.Shape(data)
		if len(point.Variables) != shape.M() {
			fault = fmt.Sprintf("has %d variables, and the problem %d", len(point.Variables), shape.M())
		} else if fault = "has other blocks than the problem"; slices.Equal(blocks, shape.Structure()) {
			return form.Lift(point), nil
		}
	}
	return sdlcp.Solution{}, fmt.Errorf("%w: the %s %s", ErrInput, role, fault)
}

// Matrix is the block-diagonal symmetric X or Y of a solution.
type Matrix struct {
	blocks  []sdlcp.Block
	entries iter.Seq[sdlcp.EntryOf[number.Number]]
}

// Entries yields the nonzero entries on and above the diagonal, with all their digits, by block, row and column.
func (m Matrix) Entries() iter.Seq[Entry[Number]] {
	return func(yield func(Entry[Number]) bool) {
		if m.entries == nil {
			return
		}
		for e := range m.entries {
			if !yield(Entry[Number]{int(e.Block), int(e.Row), int(e.Col), e.Value}) {
				return
			}
		}
	}
}

// Dense returns a new slice for each block, rounded to float64. A Semidefinite block of
// size n has all its n² entries, with (i, j) at i*n+j. Any other has its diagonal.
func (m Matrix) Dense() [][]float64 {
	dense := make([][]float64, len(m.blocks))
	for i, b := range m.blocks {
		length := b.Size
		if !b.IsVector() {
			length *= b.Size
		}
		dense[i] = make([]float64, length)
	}
	for e := range m.Entries() {
		block, values, x := m.blocks[e.Block], dense[e.Block], e.Value.Float64()
		if block.IsVector() {
			values[e.Row] = x
		} else {
			values[e.Row*block.Size+e.Col], values[e.Col*block.Size+e.Row] = x, x
		}
	}
	return dense
}

// ConicPoint is a solution of both problems of a [Conic] model, with a member for each block.
//
// With PrimalInfeasible it is a y and z = −Aᵀ·y in their cones, with ⟨b, y⟩ = −1. With DualInfeasible it
// is an x and s = A·x in theirs, along which the objective improves by 1. The other two parts are then zero.
type ConicPoint struct {
	// X and Z belong to the variables, and S and Y to the constraints.
	X, Z, S, Y []Member
}

// Member is a vector, or a matrix of order n with all its n² entries, (i, j) at i*n+j.
type Member struct {
	// Imaginary is nil unless the matrix is Hermitian.
	Real, Imaginary []Number
}

// Floats returns the real parts, rounded to float64.
func (m Member) Floats() []float64 {
	floats := make([]float64, len(m.Real))
	for i, x := range m.Real {
		floats[i] = x.Float64()
	}
	return floats
}

// Complexes returns the entries, rounded to complex128.
func (m Member) Complexes() []complex128 {
	entries := make([]complex128, len(m.Real))
	for i, x := range m.Real {
		entries[i] = complex(x.Float64(), 0)
		if i < len(m.Imaginary) {
			entries[i] += complex(0, m.Imaginary[i].Float64())
		}
	}
	return entries
}

// Conic returns a new copy of the point in the terms of its conic model, or nil if its problem is an SDP or an SDLCP.
func (s *Solution) Conic() *ConicPoint {
	if s == nil || s.form == nil {
		return nil
	}
	primal, dual, k := membersOf(s.blocks, s.point.X), membersOf(s.blocks, s.point.Y), s.constraints
	if m := len(s.point.Variables); m > 0 {
		primal, dual = append(primal, Member{Real: slices.Clone(s.point.Variables)}), append(dual, Member{Real: make([]Number, m)})
	}
	return &ConicPoint{S: primal[:k:k], X: primal[k:], Y: dual[:k:k], Z: dual[k:]}
}

func membersOf(blocks []Block, entries iter.Seq[sdlcp.EntryOf[Number]]) []Member {
	members := make([]Member, len(blocks))
	for i, b := range blocks {
		members[i].Real = make([]Number, b.Length())
		if b.Cone == Hermitian {
			members[i].Imaginary = make([]Number, b.Length())
		}
	}
	for e := range entries {
		m, n, i, j := members[e.Block], blocks[e.Block].Size, int(e.Row), int(e.Col)
		switch {
		case blocks[e.Block].IsVector():
			m.Real[i] = e.Value
		case i <= j:
			m.Real[i*n+j], m.Real[j*n+i] = e.Value, e.Value
		default:
			m.Imaginary[j*n+i], m.Imaginary[i*n+j] = e.Value, e.Value.Neg()
		}
	}
	return members
}
