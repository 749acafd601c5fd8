package sdlcpsolve

import (
	"fmt"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/handle"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/conic"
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
	defer new(guard).catch(&err)
	valid, err := new(builder[T]).model(model)
	if err == nil {
		problem, err = newConicProblem(valid)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInput, err)
	}
	return problem, nil
}

// Cones returns those of a conic model, whether it was built or read. An SDP or an SDLCP has neither list.
func (p *Problem) Cones() (variables, constraints []Block) {
	model := (*handle.Problem)(p).Model()
	if model == nil {
		return nil, nil
	}
	return publicCones(model.Variables), publicCones(model.Constraints)
}

// kinds has each cone's name inside the module.
var kinds = [...]conic.Kind{
	Semidefinite: conic.Semidefinite, Nonnegative: conic.Nonnegative, Nonpositive: conic.Nonpositive, Free: conic.Free,
	Zero: conic.Zero, SecondOrder: conic.SecondOrder, Rotated: conic.Rotated, Hermitian: conic.Hermitian,
}

func publicCone(c conic.Cone) Block {
	return Block{Cone: Cone(slices.Index(kinds[:], c.Kind)), Size: c.Size}
}

func publicCones(cones []conic.Cone) []Block {
	blocks := make([]Block, len(cones))
	for i, c := range cones {
		blocks[i] = publicCone(c)
	}
	return blocks
}
