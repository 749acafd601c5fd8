package sdlcpsolve

import (
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/handle"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

// Solution is a point (x, X, Y), with all the digits that it was computed or read in.
// It owns its numbers, and keeps neither the problem nor the solver's memory alive.
//
// For a conic model, [Solution.Conic] has the answer, and the other methods give the point of the SDP that restates it.
type Solution handle.Solution

// Variables returns x for an SDP, and z for a general SDLCP, or the multipliers of its equations in a certificate.
func (s *Solution) Variables() []Number {
	_, point := s.parts()
	return publicNumbers(point.Variables)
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
	defer new(guard).catch(&err)
	blocks, point := s.parts()
	if blocks == nil || w == nil {
		return fmt.Errorf("%w: the solution or the writer is nil", ErrInput)
	}
	return sdpa.WriteSolution(w, point)
}

func newSolution(data sdlcp.Problem, point sdlcp.Solution) *Solution {
	return (*Solution)(handle.NewSolution(data.Structure(), point))
}

func (s *Solution) parts() ([]sdlcp.Block, sdlcp.Solution) { return (*handle.Solution)(s).Parts() }

// pointOf returns the point if it has the problem's shape. Errors call it by its role.
func (s *Solution) pointOf(data sdlcp.Problem, role string) (sdlcp.Solution, error) {
	blocks, point := s.parts()
	general, isGeneral := data.(*sdlcp.General)
	var fault string
	switch {
	case blocks == nil:
		fault = "is nil, or was neither computed nor read"
	case len(point.Variables) != data.M() && (!isGeneral || !general.IsCertificate(point)):
		fault = fmt.Sprintf("has %d variables, and the problem %d", len(point.Variables), data.M())
	case !slices.Equal(blocks, data.Structure()):
		fault = "has other blocks than the problem"
	default:
		return point, nil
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
			if !yield(Entry[Number]{int(e.Block), int(e.Row), int(e.Col), Number(e.Value)}) {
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
