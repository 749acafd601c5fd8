package sdlcp

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

// Problem is an *SDP or a *General.
type Problem interface {
	// Structure returns the blocks of X and Y, and N their order.
	Structure() []Block
	N() int
	// M returns the number of a point's variables that lie outside those blocks.
	M() int
	// Nonzeros returns the number of entries in the data's matrices.
	Nonzeros() int
}

// GeneralOf is the SDLCP whose subspace is given by K equations in X, Y and free variables z:
//
//	P_k•X + Q_k•Y + Σ_j B_kj·z_j = r_k.
//
// It has no objectives. In its Quality they are NaN, the equations' residual
// stands at DualEquations, and PrimalEquations and ObjectiveGap are zero.
type GeneralOf[T any] struct {
	Blocks []Block
	// Free is the number of variables z.
	Free int
	RHS  []T
	// P, Q and B have K members each. An entry of B has its j, from zero, in Col, and zeros for Block and Row.
	P, Q, B []SparseOf[T]
	// Decimals and RHSDecimals, which may be nil, give the exact values of a problem as it was read.
	Decimals    Decimals
	RHSDecimals []Decimal
}

// General is a general SDLCP in float64.
type General = GeneralOf[float64]

// Structure implements Problem.
func (p *GeneralOf[T]) Structure() []Block { return p.Blocks }

// N implements Problem.
func (p *GeneralOf[T]) N() int { return order(p.Blocks) }

// M implements Problem.
func (p *GeneralOf[T]) M() int { return p.Free }

// K returns the number of equations.
func (p *GeneralOf[T]) K() int { return len(p.RHS) }

// Nonzeros implements Problem.
func (p *GeneralOf[T]) Nonzeros() int { return entries(p.P) + entries(p.Q) + entries(p.B) }

// Scales returns the divisor of all the errors, 1 + max|r_k|.
func (p *GeneralOf[T]) Scales(e *linalg.Engine[T]) Scales {
	scale := 1.0
	for _, r := range p.RHS {
		scale = max(scale, 1+math.Abs(e.Float(r)))
	}
	return Scales{scale, scale}
}
