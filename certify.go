package sdlcpsolve

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/certify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/prove"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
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
	g, began := new(guard), time.Now()
	defer g.catch(&err)
	sdp, settings, err := toCertify(ctx, problem, options.Solve)
	if err != nil {
		return Bounds{}, err
	}
	outcome, err := certify.Certify(ctx, sdp, certify.Options{Solver: settings, Exact: options.Exact}, observer{problem, options.Solve, g})
	if err != nil {
		return Bounds{}, publicError(err, sdp)
	}
	bounds = boundsOf(problem, sdp, outcome, settings.Tolerance)
	bounds.Elapsed = time.Since(began)
	return bounds, nil
}

// CheckProof verifies a proof in whole numbers, with none of the solver's arithmetic. One that does not hold is
// an [ErrProof]. Of the options only Tolerance counts, for the status.
func CheckProof(ctx context.Context, problem *Problem, given *Proof, options Options) (bounds Bounds, err error) {
	began := time.Now()
	defer new(guard).catch(&err)
	sdp, settings, err := toCertify(ctx, problem, options)
	if err != nil {
		return Bounds{}, err
	}
	if given == nil || given.inner == nil {
		return Bounds{}, fmt.Errorf("%w: the proof is nil, or was neither found nor read", ErrInput)
	}
	const reason = "the proof has no point of this side"
	outcome := certify.Outcome{Proof: given.inner, Reasons: [...]string{reason, reason}}
	outcome.Objectives, err = given.inner.Check(ctx, prove.Exact(sdp))
	if proof.IsFault(err) {
		err = fmt.Errorf("%w: %w", ErrProof, err)
	}
	if err != nil {
		return Bounds{}, err
	}
	bounds = boundsOf(problem, sdp, outcome, settings.Tolerance)
	bounds.Elapsed = time.Since(began)
	return bounds, nil
}

// toCertify checks the arguments that both functions take.
func toCertify(ctx context.Context, problem *Problem, options Options) (*sdlcp.SDP, solver.Options, error) {
	settings := options.settings()
	settings.PrimalRayResidual, settings.DualRayResidual = 0, 0
	if settings.Tolerance.IsZero() {
		settings.Tolerance = number.Of(solver.DefaultTolerance)
	}
	data, err := problem.data()
	sdp, isSDP := data.(*sdlcp.SDP)
	switch {
	case err != nil:
	case ctx == nil:
		err = fmt.Errorf("%w: the context is nil", ErrInput)
	case !isSDP:
		err = fmt.Errorf("%w: a general SDLCP has no objective to bound", ErrInput)
	default:
		err = settings.Validate()
	}
	return sdp, settings, err
}

// boundsOf puts an outcome into the problem's terms.
func boundsOf(problem *Problem, sdp *sdlcp.SDP, outcome certify.Outcome, tolerance number.Number) Bounds {
	v := viewOf(problem)
	bounds := Bounds{Status: cmp.Or(Status(outcome.Stop), Inaccurate), Width: Number(number.NaN()), Solves: outcome.Solves}
	var values [2]*big.Rat
	var infeasible Status
	for side, w := range outcome.Proof.Witnesses {
		if w == nil {
			continue
		}
		bounds.Proof = &Proof{outcome.Proof}
		if w.Ray {
			infeasible = seen(v, [...]Status{proof.X: DualInfeasible, proof.Y: PrimalInfeasible}[side], PrimalInfeasible, DualInfeasible)
			continue
		}
		values[side], outcome.Reasons[side] = certify.WithOffset(sdp, outcome.Objectives[side]), ""
		if v.negated {
			values[side].Neg(values[side])
		}
	}
	low, high := proof.Y, proof.X
	if v.negated {
		low, high = high, low
	}
	bounds.Lower, bounds.Upper, bounds.LowerReason, bounds.UpperReason = values[low], values[high], outcome.Reasons[low], outcome.Reasons[high]
	switch {
	case infeasible != "":
		const reason = "the problem has no optimum"
		bounds.Status, bounds.Lower, bounds.Upper, bounds.LowerReason, bounds.UpperReason = infeasible, nil, nil, reason, reason
	case bounds.Lower != nil && bounds.Upper != nil:
		width := certify.Width(bounds.Lower, bounds.Upper)
		bounds.Width = Number(width)
		if width.Log() <= tolerance.Log() {
			bounds.Status = Optimal
		}
	}
	return bounds
}
