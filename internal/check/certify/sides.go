package certify

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/prove"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// shortDigits are tried first on an optimal face, where there is room to spare, for a proof that people can read.
const shortDigits = 3

// A matrix that is much smaller than exp(logUnit) may be taken for zero.
const logUnit = 0

// interior is a point deep inside a side's feasible set, the face of the cones that holds that set, and the point's objective.
type interior struct {
	point     sdlcp.Solution
	face      prove.Face
	objective proof.Number
}

func matrixOf(t prove.Trial) iter.Seq[entry] {
	return [...]iter.Seq[entry]{proof.X: t.Point.X, proof.Y: t.Point.Y}[t.Side]
}

// try rounds a trial on a face, and keeps the witness if it is the side's best.
// It returns the witness's objective, or else a fault, which it notes as the side's reason.
func (s *search) try(ctx context.Context, t prove.Trial, on prove.Face, digits int) (proof.Number, error) {
	w, objective, err := prove.Round(ctx, s.data, t, on, digits)
	if err != nil {
		s.reasons[t.Side] = "no exactly feasible point was found; at the last attempt, " + err.Error()
		return objective, cmp.Or(ctx.Err(), err)
	}
	improvement := [...]int{proof.X: -1, proof.Y: 1}[t.Side]
	if t.Ray || s.proof.Witnesses[t.Side] == nil || objective.Rat().Cmp(s.objectives[t.Side].Rat()) == improvement {
		s.proof.Witnesses[t.Side], s.objectives[t.Side] = w, objective
	}
	return objective, nil
}

// tryFaces tries a point on its whole support, and then on each guess. It returns nil if none serves.
func (s *search) tryFaces(ctx context.Context, t prove.Trial) (*interior, error) {
	for face := range prove.Faces(s.team, s.data.Blocks, matrixOf(t), logUnit) {
		objective, err := s.try(ctx, t, face, prove.AllDigits)
		if !proof.IsFault(err) {
			return &interior{t.Point, face, objective}, err
		}
	}
	return nil, ctx.Err()
}

// proveRay makes the solver's certificate exact.
func (s *search) proveRay(ctx context.Context, result solver.Result) error {
	t := prove.Trial{Side: proof.Y, Point: result.Solution, Ray: true}
	if result.Status == solver.DualInfeasible {
		t.Side = proof.X
	}
	found, err := s.tryFaces(ctx, t)
	if err == nil && found == nil {
		const reason = "the solver finds the problem infeasible, but its ray could not be made exact"
		s.reasons = [...]string{reason, reason}
	}
	return err
}

// proveBounds makes what it can of a solve.
func (s *search) proveBounds(ctx context.Context, result solver.Result, tolerance number.Number) error {
	if !isPoint(result) {
		const reason = "the solver found no finite point"
		s.reasons = [...]string{reason, reason}
		return nil
	}
	x, y, lower := prove.Trial{Side: proof.X, Point: result.Solution}, prove.Trial{Side: proof.Y, Point: s.sieve.point(result.Solution)}, result.DualObjective
	err := s.approach(ctx, x, result.PrimalObjective, tolerance)
	if err == nil && len(s.sieve) > 0 && !s.isNarrow() {
		var sieved solver.Result
		sieved, err = s.solve(ctx, s.sieve.problem(s.problem), tolerance, s.options.Solver)
		if err == nil && isPoint(sieved) {
			y.Point, lower = s.sieve.point(sieved.Solution), sieved.DualObjective
		}
	}
	if err == nil {
		err = s.approach(ctx, y, lower, tolerance)
	}
	for _, t := range [...]prove.Trial{x, y} {
		if err == nil && s.seeksExact() {
			err = s.tryOptimalFace(ctx, t)
		}
	}
	return err
}

// isPoint is false for a ray, whose errors are NaN.
func isPoint(result solver.Result) bool { return result.LogError() < math.Inf(1) }

// approach brings a side's bound near an objective of the solver's. The solver's own point often serves.
// Otherwise it is moved a little towards an interior one, which gains a margin in proportion.
func (s *search) approach(ctx context.Context, t prove.Trial, aim, tolerance number.Number) error {
	if s.isNarrow() || s.isNear(t.Side, aim) {
		return nil
	}
	if s.interiors[t.Side] == nil {
		if _, err := s.tryFaces(ctx, t); err != nil || s.isNear(t.Side, aim) {
			return err
		}
		if err := s.findInterior(ctx, t.Side, tolerance); err != nil || s.interiors[t.Side] == nil {
			return err
		}
	}
	inside := s.interiors[t.Side]
	share := s.allowance(aim)
	share.Quo(share, distance(withOffset(s.problem, inside.objective), aim))
	if s.isNear(t.Side, aim) || share.Cmp(big.NewFloat(1)) >= 0 {
		return nil
	}
	t.Point = mixed(t.Side, t.Point, inside.point, share)
	_, err := s.try(ctx, t, inside.face, prove.AllDigits)
	if proof.IsFault(err) {
		return nil
	}
	return err
}

// allowance is by how much a side's bound may miss the solver's objective.
func (s *search) allowance(aim number.Number) *big.Float {
	return new(big.Float).Set(number.Exp(s.options.Solver.Tolerance.Log() + math.Log(insideShare) + max(0, aim.Log())).Big())
}

func (s *search) isNear(side proof.Side, aim number.Number) bool {
	if s.proof.Witnesses[side] == nil {
		return false
	}
	// The step inside uses up the allowance, and rounding may add to that.
	const spare = 1.1
	allowed := s.allowance(aim)
	return distance(s.bound(side), aim).Cmp(allowed.Mul(allowed, big.NewFloat(spare))) <= 0
}

func distance(bound *big.Rat, aim number.Number) *big.Float {
	const bits = 64
	difference, _ := aim.Big().Rat(nil)
	return new(big.Float).SetPrec(bits).SetRat(difference.Abs(difference.Sub(difference, bound)))
}

// findInterior solves a side without its objective. An interior-point method then ends deep inside the feasible set,
// where the only small eigenvalues are those that every feasible point has.
func (s *search) findInterior(ctx context.Context, side proof.Side, tolerance number.Number) error {
	aimless := *s.problem
	if side == proof.X {
		aimless.Cost, aimless.CostDecimals = make([]float64, s.problem.M()), nil
	} else {
		aimless.F = slices.Concat([]sdlcp.Sparse{nil}, s.sieve.problem(s.problem).F[1:])
	}
	aimless.Offset, aimless.OffsetDecimal = 0, 0
	// Presolve and splitting may leave a point on the boundary.
	options := solver.Options{Method: solver.Fast, NoPresolve: true, Threads: s.options.Solver.Threads, MemoryLimit: s.options.Solver.MemoryLimit}
	result, err := s.solve(ctx, &aimless, tolerance, options)
	if err == nil && result.IsNear() {
		s.interiors[side], err = s.tryFaces(ctx, prove.Trial{Side: side, Point: s.sieve.point(result.Solution)})
	}
	return err
}

// tryOptimalFace rounds a point within each face that it seems to lie on. If both sides' are the optimal faces, X•Y is then exactly zero.
func (s *search) tryOptimalFace(ctx context.Context, t prove.Trial) error {
	for _, guess := range prove.GuessFaces(s.team, s.data.Blocks, matrixOf(t), logUnit) {
		for _, digits := range [...]int{shortDigits, prove.AllDigits} {
			_, err := s.try(ctx, t, guess, digits)
			if err == nil {
				break
			}
			if !proof.IsFault(err) {
				return err
			}
		}
	}
	return nil
}
