// Package conic holds conic models as people state them, and restates them as the SDP that the solver takes.
package conic

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Model states a pair of problems over products of cones:
//
//	primal: minimise ⟨c, x⟩ + c0  with x in Variables, and s = A·x + b in Constraints
//	dual:   maximise c0 − ⟨b, y⟩  with y in the dual of Constraints, and z = c − Aᵀ·y in the dual of Variables
//
// With Maximise the words change places: the dual minimises c0 + ⟨b, y⟩, and has z = −c − Aᵀ·y.
//
// An entry off a matrix's diagonal stands for its mirror image too, and so counts twice in every inner product:
// s_q = b_q + Σ A_qp·w_p·x_p and z_p = c_p − Σ A_qp·w_q·y_q, where w is 2 at such a place and otherwise 1.
type Model struct {
	Maximise               bool
	Variables, Constraints []Cone
	// Cost is c, Constant is b and Matrix is A. Each has a place at most once, in any order, and no zeros.
	Cost, Constant []Term
	Matrix         []Coefficient
	// Offset is c0.
	Offset Value
	// Decimals has the texts that the values name.
	Decimals sdlcp.Decimals
	// Notation is that of the model's source, and lays its answer out.
	Notation Notation
}

// Nonzeros counts the entries of A and b.
func (m *Model) Nonzeros() int { return len(m.Matrix) + len(m.Constant) }

// Kind is a kind of cone. All but Free and Zero, which are each other's, are their own duals.
type Kind uint8

// The kinds.
const (
	Free Kind = iota
	Zero
	Nonnegative
	Nonpositive
	// SecondOrder has v_0 ≥ ‖(v_1, v_2, …)‖.
	SecondOrder
	// Rotated has 2·v_0·v_1 ≥ ‖(v_2, v_3, …)‖², with v_0, v_1 ≥ 0.
	Rotated
	// Semidefinite is a real symmetric matrix, and Hermitian a complex one.
	Semidefinite
	Hermitian
)

// IsMatrix reports whether the cone's members are matrices, and not vectors.
func (k Kind) IsMatrix() bool { return k == Semidefinite || k == Hermitian }

// Cone is a vector of Size entries, or a matrix of that order. Size is at least 1, and 2 for Rotated.
type Cone struct {
	Kind Kind
	Size int
}

// Place is one real number in a list of cones. In a vector it has Row = Col. In a matrix, Row ≤ Col is the
// real part of that entry, and Row > Col, which only a Hermitian one has, is the imaginary part of entry (Col, Row).
type Place struct{ Cone, Row, Col int32 }

// Value is a number of the data, which is exact as that of an sdlcp.Entry is.
type Value struct {
	Float   float64
	Decimal sdlcp.Decimal
}

// Term is an entry of c or of b.
type Term struct {
	Place
	Value
}

// Coefficient is an entry of A.
type Coefficient struct {
	Constraint, Variable Place
	Value
}

// Notation is how a source names and lays out the parts of an answer.
type Notation struct {
	Format Format
	// SeDuMi's vectors x and y may have complex entries outside the matrices. Each is two real ones here, side by
	// side in one cone, the real part first. These list the real parts, in order. Where a cone bounds the real
	// part alone, as K.l and the heads of K.q and K.r do, the imaginary parts lie in a last Free cone.
	ComplexVariables, ComplexConstraints []Place
}

// Format is a kind of source.
type Format uint8

// The formats. CBF is also that of a model that a program builds.
const (
	CBF Format = iota
	// SeDuMi has Zero constraints alone, and minimises.
	SeDuMi
	// ComplexSDPA has Free variables alone, and minimises. Its X is s, and its Y is y.
	ComplexSDPA
)

// Point is a solution of both problems, or a certificate. Each part has a member for each cone.
type Point struct {
	// X and Z belong to the variables, and S and Y to the constraints.
	X, Z, S, Y []Member
}

// Member has a vector's entries, or all Size² numbers of a matrix, with the Place (Row, Col) at Row·Size + Col.
// In a Semidefinite matrix both triangles are filled in.
type Member []number.Number
