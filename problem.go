package sdlcpsolve

import (
	"fmt"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Problem is an SDP, a conic model or a general SDLCP that has been validated.
type Problem struct {
	data sdlcp.Problem
	// form is nil unless the problem is a conic model.
	form *restate.Map
}

func newProblem(data sdlcp.Problem, err error) (*Problem, error) {
	if err != nil {
		return nil, err
	}
	return &Problem{data, restate.ForFiles(data)}, nil
}

func (p *Problem) validate() error {
	if p == nil || p.data == nil {
		return fmt.Errorf("%w: the problem is nil, or was neither built nor read", ErrInput)
	}
	return nil
}

// Blocks returns the diagonal blocks of X and Y. For a conic model they are those of its SDPA form; see [Problem.Cones].
func (p *Problem) Blocks() []Block {
	if p.validate() != nil {
		return nil
	}
	return slices.Clone(p.form.Shape(p.data).Structure())
}

// Cones returns those of a conic model, whether it was built or read. An SDP or an SDLCP has neither list.
func (p *Problem) Cones() (variables, constraints []Block) {
	if p == nil || p.form == nil {
		return nil, nil
	}
	model := p.data.(*sdlcp.Conic)
	return append([]Block{}, model.VariableCones()...), append([]Block{}, model.Blocks...)
}

// Block is one diagonal block of X and Y, or one cone of a conic model. It has a Cone, and a Size, which is the number of its rows.
type Block = sdlcp.Block

// Cone is the set that a block lies in.
type Cone = sdlcp.Cone

// The cones. An SDP or an SDLCP takes the first two. Free and Zero are each other's duals, and the rest their own.
const (
	// Semidefinite is a symmetric matrix with no negative eigenvalue.
	Semidefinite = sdlcp.Semidefinite
	// Nonnegative is a diagonal matrix with no negative entry: a vector of linear inequalities.
	Nonnegative = sdlcp.Nonnegative
	// Nonpositive is a vector with no positive entry.
	Nonpositive = sdlcp.Nonpositive
	// Free is any vector.
	Free = sdlcp.Free
	// Zero is a vector of zeros: of equalities, among the constraints.
	Zero = sdlcp.Zero
	// SecondOrder is a vector with v_0 ≥ ‖(v_1, v_2, …)‖.
	SecondOrder = sdlcp.SecondOrder
	// Rotated is a vector with 2·v_0·v_1 ≥ ‖(v_2, v_3, …)‖² and v_0, v_1 ≥ 0.
	Rotated = sdlcp.Rotated
	// Hermitian is a complex Hermitian matrix with no negative eigenvalue.
	Hermitian = sdlcp.Hermitian
)

// Entry is one entry of a block-diagonal symmetric matrix. Row and Col count within
// the block. An entry off the diagonal stands for its mirror image too, so give only one of the two.
type Entry[T any] struct {
	Block, Row, Col int
	Value           T
}

// Scalar is the type of a problem's data. A string is a decimal, such as "-1.25e-3", or a
// fraction, such as "1/3" or the String of a big.Rat, and is exact however long it is. A float64
// stands for the shortest decimal that rounds to it, so 0.1 is one tenth at every precision.
type Scalar interface{ float64 | string }

// SDP states a pair of semidefinite programs, in which A•B is the trace of AB:
//
//	primal: minimise c·x   subject to X = Σ x_i F_i − F_0 ⪰ 0
//	dual:   maximise F_0•Y subject to F_i•Y = c_i and Y ⪰ 0
type SDP[T Scalar] struct {
	Blocks []Block
	// Cost is c_1 to c_m.
	Cost []T
	// F is F_0 to F_m, each as its nonzero entries in any order.
	F [][]Entry[T]
}

// SDLCP asks for X, Y ⪰ 0 with X•Y = 0, and free variables z, that satisfy linear equations.
type SDLCP[T Scalar] struct {
	Blocks []Block
	// Free is the number of variables z.
	Free int
	// Equations has one for each z_j, and one for each entry on or above the diagonal that the blocks have room for.
	Equations []Equation[T]
}

// Equation is P•X + Q•Y + Σ B[j]·z_j = R.
type Equation[T Scalar] struct {
	P, Q []Entry[T]
	B    map[int]T
	R    T
}

// NewSDP validates and copies an SDP.
func NewSDP[T Scalar](sdp SDP[T]) (*Problem, error) {
	return build(func(b *builder[T]) (sdlcp.Problem, error) { return b.sdp(sdp) })
}

// NewSDLCP validates and copies a general SDLCP. Whether it is monotone is tested when it is solved.
func NewSDLCP[T Scalar](general SDLCP[T]) (*Problem, error) {
	return build(func(b *builder[T]) (sdlcp.Problem, error) { return b.general(general) })
}
