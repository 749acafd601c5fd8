package sdlcpsolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/handle"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/conic"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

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
	point, e := (*handle.Solution)(s).ConicPoint(), (*handle.Solution)(s).Embedding()
	if point == nil {
		return nil
	}
	return &ConicPoint{
		X: publicMembers(point.X, e.Variables), Z: publicMembers(point.Z, e.Variables),
		S: publicMembers(point.S, e.Constraints), Y: publicMembers(point.Y, e.Constraints),
	}
}

func publicMembers(given []conic.Member, cones []conic.Cone) []Member {
	members := make([]Member, len(given))
	for i, member := range given {
		if cones[i].Kind == conic.Hermitian {
			members[i] = hermitianMember(member, cones[i].Size)
		} else {
			members[i].Real = publicNumbers(member)
		}
	}
	return members
}

func hermitianMember(packed conic.Member, n int) Member {
	m := Member{Real: make([]Number, n*n), Imaginary: make([]Number, n*n)}
	for row := range n {
		for col := row; col < n; col++ {
			upper, lower := row*n+col, col*n+row
			m.Real[upper], m.Real[lower] = Number(packed[upper]), Number(packed[upper])
			if col > row && !packed[lower].IsZero() {
				m.Imaginary[upper], m.Imaginary[lower] = Number(packed[lower]), Number(packed[lower].Neg())
			}
		}
	}
	return m
}

func publicNumbers(given []number.Number) []Number {
	numbers := make([]Number, len(given))
	for i, x := range given {
		numbers[i] = Number(x)
	}
	return numbers
}
