package sdlcpsolve

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/certify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/guard"
)

// CertifyOptions steer [Certify]. The zero value is ready to use.
type CertifyOptions struct {
	// Solve applies to the solves, of which there may be several. Its Tolerance bounds [Bounds.Width], and
	// its TimeLimit the whole search. Start, Checkpoint and the ray residuals are not used.
	Solve Options
	// Exact seeks equal bounds whatever that costs. Otherwise they are sought only where that is cheap and looks hopeful.
	Exact bool
}

// Bounds is what a proof shows of a problem's exact data.
type Bounds struct {
	// Status is Optimal if Width is within the tolerance, or says which side is proven infeasible.
	// Otherwise it is Inaccurate, TimeLimit or Interrupted, and what bounds there are still hold.
	Status Status
	// Lower and Upper enclose the optimal values of both the primal and the dual. They are equal
	// if the optimum was found exactly. One that is not proven is nil, and its reason says why.
	Lower, Upper             *big.Rat
	LowerReason, UpperReason string
	// Width is Upper − Lower over their mean magnitude, or over 1 if that is more. It is NaN unless there are both.
	Width Number
	// Proof is nil if nothing is proven.
	Proof *Proof
	// Solves counts those that the search took.
	Solves  int
	Elapsed time.Duration
}

// Certify proves bounds on the optimum of an SDP or a conic model, or that it is infeasible.
// It finds a point of each side that is exactly feasible, and raises the precision until their objectives are within the tolerance.
func Certify(ctx context.Context, problem *Problem, options CertifyOptions) (bounds Bounds, err error) {
	g := new(guard.Guard)
	defer g.Catch(&err)
	conic, err := toCertify(ctx, problem)
	if err != nil {
		return Bounds{}, err
	}
	found, err := certify.Certify(ctx, conic, certify.Options{Solver: options.Solve.settings(), Exact: options.Exact}, observer{problem, options.Solve, g})
	return publicBounds(found), problem.publicError(err)
}

// CheckProof verifies a proof in whole numbers, with none of the solver's arithmetic. One that does not hold is
// an [ErrProof]. Of the options only Tolerance counts, for the status.
func CheckProof(ctx context.Context, problem *Problem, given *Proof, options Options) (bounds Bounds, err error) {
	defer new(guard.Guard).Catch(&err)
	conic, err := toCertify(ctx, problem)
	if err != nil {
		return Bounds{}, err
	}
	if given == nil || given.inner == nil {
		return Bounds{}, fmt.Errorf("%w: the proof is nil, or was neither found nor read", ErrInput)
	}
	found, err := certify.Check(ctx, conic, given.inner, options.settings())
	return publicBounds(found), err
}

func toCertify(ctx context.Context, problem *Problem) (*sdlcp.Conic, error) {
	if err := cmp.Or(problem.validate(), validateContext(ctx)); err != nil {
		return nil, err
	}
	conic, err := certify.Takes(problem.data)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInput, err)
	}
	return conic, nil
}

func publicBounds(b certify.Bounds) Bounds {
	return Bounds{b.Status, b.Lower, b.Upper, b.LowerReason, b.UpperReason, b.Width, newProof(b.Proof), b.Solves, b.Elapsed}
}

// ErrProof is wrapped by the error for a proof that does not hold of the problem.
var ErrProof = certify.ErrProof

// Proof holds exactly feasible points, or a ray. docs/certify.md describes its file.
type Proof struct{ inner *proof.Proof }

// Write writes that file.
func (p *Proof) Write(w io.Writer) error {
	if p == nil || p.inner == nil || w == nil {
		return fmt.Errorf("%w: the proof or the writer is nil", ErrInput)
	}
	return p.inner.Write(w)
}

func newProof(inner *proof.Proof) *Proof {
	if inner == nil {
		return nil
	}
	return &Proof{inner}
}
