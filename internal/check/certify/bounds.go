package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/prove"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// ErrProof is wrapped by the error for a proof that does not hold of the problem.
var ErrProof = errors.New("the proof does not hold")

// Bounds is what a proof shows of the problem as given. The public type of this name describes the fields.
type Bounds struct {
	Status                   solver.Status
	Lower, Upper             *big.Rat
	LowerReason, UpperReason string
	Width                    number.Number
	Proof                    *proof.Proof
	Solves                   int
	Elapsed                  time.Duration
}

// Takes refuses a problem that has no bounds.
func Takes(problem sdlcp.Problem) (*sdlcp.Conic, error) {
	conic, ok := problem.(*sdlcp.Conic)
	if !ok {
		return nil, errors.New("a general SDLCP has no objective to bound")
	}
	return conic, nil
}

// completed returns valid options that have a tolerance, and none of what does not apply here.
func completed(o solver.Options) (solver.Options, error) {
	o.Start, o.Checkpoint, o.PrimalRayResidual, o.DualRayResidual = nil, nil, 0, 0
	if o.Tolerance.IsZero() {
		o.Tolerance = number.Of(solver.DefaultTolerance)
	}
	return o, o.Validate()
}

// Check verifies a proof. Of the options only the tolerance counts, for the status.
func Check(ctx context.Context, given *sdlcp.Conic, claimed *proof.Proof, options solver.Options) (Bounds, error) {
	began, form := time.Now(), restate.ForFiles(given)
	options, err := completed(options)
	if err != nil {
		return Bounds{}, err
	}
	const reason = "the proof has no point of this side"
	o := outcome{proof: claimed, reasons: [...]string{reason, reason}}
	o.objectives, err = claimed.Check(ctx, prove.Exact(given, form))
	if proof.IsFault(err) {
		err = fmt.Errorf("%w: %w", ErrProof, err)
	}
	if err != nil {
		return Bounds{}, err
	}
	return o.bounds(given, form, options.Tolerance, began), nil
}

// bounds puts an outcome into the terms of the problem as given.
func (o outcome) bounds(given *sdlcp.Conic, form *restate.Map, tolerance number.Number, began time.Time) Bounds {
	b := Bounds{Status: cmp.Or(o.stop, solver.Inaccurate), Width: number.NaN(), Solves: o.solves, Elapsed: time.Since(began)}
	// The side whose point is a primal one, and that which bounds from above.
	primal, high := proof.X, proof.X
	if form.Dualised() {
		primal = proof.Y
	}
	if form.Dualised() != given.Maximise {
		high = proof.Y
	}
	var values [2]*big.Rat
	for side, w := range o.proof.Witnesses {
		if w == nil {
			continue
		}
		b.Proof, o.reasons[side] = o.proof, ""
		switch {
		case w.Ray && proof.Side(side) == primal:
			b.Status = solver.DualInfeasible
		case w.Ray:
			b.Status = solver.PrimalInfeasible
		case high == proof.X:
			values[side] = withOffset(given, o.objectives[side])
		default:
			values[side] = withOffset(given, o.objectives[side].Neg())
		}
	}
	low := proof.X + proof.Y - high
	b.Lower, b.Upper, b.LowerReason, b.UpperReason = values[low], values[high], o.reasons[low], o.reasons[high]
	switch {
	case solver.IsInfeasible(b.Status):
		const reason = "the problem has no optimum"
		b.Lower, b.Upper, b.LowerReason, b.UpperReason = nil, nil, reason, reason
	case b.Lower != nil && b.Upper != nil:
		b.Width = Width(b.Lower, b.Upper)
		if b.Width.Log() <= tolerance.Log() {
			b.Status = solver.Optimal
		}
	}
	return b
}

// inGivenTerms passes on the iterations of a solve on the SDPA form.
type inGivenTerms struct {
	observer solver.Observer
	form     *restate.Map
}

func (o inGivenTerms) Start(s solver.Setup) {
	if o.observer != nil {
		o.observer.Start(s)
	}
}

func (o inGivenTerms) Iteration(r solver.Record) {
	if o.form.Dualised() {
		r.PrimalObjective, r.DualObjective, r.PrimalResidual, r.DualResidual = r.DualObjective, r.PrimalObjective, r.DualResidual, r.PrimalResidual
	}
	if o.form.Negated() {
		r.PrimalObjective, r.DualObjective = r.PrimalObjective.Neg(), r.DualObjective.Neg()
	}
	if o.observer != nil {
		o.observer.Iteration(r)
	}
}
