package sdlcpsolve

import (
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/handle"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/conic"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Problem is an SDP, a conic model or a general SDLCP that has been validated.
type Problem handle.Problem

// Blocks returns the diagonal blocks of X and Y. For a conic model they are those of the SDP that restates it; see [Problem.Cones].
func (p *Problem) Blocks() []Block {
	data, err := p.data()
	if err != nil {
		return nil
	}
	blocks := make([]Block, len(data.Structure()))
	for i, b := range data.Structure() {
		blocks[i] = publicCone(conic.ConeOf(b))
	}
	return blocks
}

func newProblem(data sdlcp.Problem) *Problem { return (*Problem)(handle.NewProblem(data)) }

// newConicProblem fails only if the model is too large.
func newConicProblem(model *conic.Model) (*Problem, error) {
	problem, err := handle.NewConicProblem(model)
	return (*Problem)(problem), err
}

// embedding is nil unless the problem is conic.
func (p *Problem) embedding() *conic.Embedding { return (*handle.Problem)(p).Embedding() }

// solution wraps a point of the problem's data.
func (p *Problem) solution(point sdlcp.Solution) *Solution {
	return (*Solution)((*handle.Problem)(p).Solution(point))
}

func (p *Problem) data() (sdlcp.Problem, error) {
	data := (*handle.Problem)(p).Data()
	if data == nil {
		return nil, fmt.Errorf("%w: the problem is nil, or was neither built nor read", ErrInput)
	}
	return data, nil
}

// Block is one diagonal block of X and Y, or one cone of a conic model.
type Block struct {
	Cone Cone
	// Size is the number of rows.
	Size int
}

// Cone is the set that a block lies in.
type Cone int

// The cones. An SDP or an SDLCP takes the first two. Free and Zero are each other's duals, and the rest their own.
const (
	// Semidefinite is a symmetric matrix with no negative eigenvalue.
	Semidefinite Cone = iota
	// Nonnegative is a diagonal matrix with no negative entry: a vector of linear inequalities.
	Nonnegative
	// Nonpositive is a vector with no positive entry.
	Nonpositive
	// Free is any vector.
	Free
	// Zero is a vector of zeros: of equalities, among the constraints.
	Zero
	// SecondOrder is a vector with v_0 ≥ ‖(v_1, v_2, …)‖.
	SecondOrder
	// Rotated is a vector with 2·v_0·v_1 ≥ ‖(v_2, v_3, …)‖² and v_0, v_1 ≥ 0.
	Rotated
	// Hermitian is a complex Hermitian matrix with no negative eigenvalue.
	Hermitian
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
	return build(sdp.Blocks, func(b *builder[T]) (sdlcp.Problem, error) { return b.sdp(sdp) })
}

// NewSDLCP validates and copies a general SDLCP. Whether it is monotone is tested when it is solved.
func NewSDLCP[T Scalar](general SDLCP[T]) (*Problem, error) {
	return build(general.Blocks, func(b *builder[T]) (sdlcp.Problem, error) { return b.general(general) })
}
