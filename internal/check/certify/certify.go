// Package certify finds the proofs that package proof checks. It solves in floating point, and has package
// prove round the points. Nothing here is trusted: a bound counts only once the checker has accepted its witness.
package certify

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/prove"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// The solver's gap is relative to a sum up to three times the width's divisor. It gets solverShare of the
// width that is wanted, and each side's step inside gets insideShare.
const solverShare, insideShare = 1.0 / 4, 1.0 / 8

// extraDigits lists how many digits each round asks for beyond the first's.
var extraDigits = [...]float64{0, 3, 8, 18, 40}

const (
	// The first sureRounds are run at any cost. A later one must take under roundFlops an iteration, counted in float64.
	sureRounds, roundFlops = 3, 3e11
	// Unasked, the optimum is sought exactly in the first exactRounds, if an iteration takes under exactFlops.
	exactRounds, exactFlops = 3, 1e10
)

// Options steer a search. Those of the solver apply to each solve, but for the tolerance and the time limit, which are the whole search's.
type Options struct {
	Solver solver.Options
	// Exact seeks equal bounds whatever that costs.
	Exact bool
}

// outcome is what was proven.
type outcome struct {
	proof *proof.Proof
	// objectives has that of each side's witness, and reasons say why a side has none.
	objectives [2]proof.Number
	reasons    [2]string
	// stop is TimeLimit or Interrupted if that ended the search.
	stop   solver.Status
	solves int
}

// search is the state of one call of Certify.
type search struct {
	// problem is the SDPA form, which the solves are on, and data is the checker's own reading of what was given.
	problem  *sdlcp.Conic
	data     *proof.Problem
	options  Options
	observer solver.Observer
	team     *parallel.Team
	sieve    sieve
	// interiors has a point deep inside each side's feasible set, once one is proven.
	interiors [2]*interior
	// illPosed tells that the last solve saw no interior. The optimum is then often not attained, and cannot be found exactly.
	illPosed bool
	outcome
}

// Certify seeks bounds that lie within the tolerance of each other, or else a ray.
func Certify(ctx context.Context, given *sdlcp.Conic, options Options, observer solver.Observer) (_ Bounds, err error) {
	began, form := time.Now(), restate.ForFiles(given)
	options.Solver, err = completed(options.Solver)
	if err != nil {
		return Bounds{}, err
	}
	problem, err := form.Apply(given)
	if err != nil {
		return Bounds{}, err
	}
	if limit := options.Solver.TimeLimit; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	s := &search{problem: problem, data: prove.Exact(given, form), options: options, observer: inGivenTerms{observer, form}}
	s.team = parallel.NewTeam(parallel.SizeFor(options.Solver.Threads))
	defer s.team.Close()
	defer s.team.HaltWhenDone(ctx)()
	s.proof, s.sieve = proof.New(s.data), newSieve(s.data)
	err = s.run(ctx)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		s.stop = solver.TimeLimit
	case errors.Is(err, context.Canceled):
		s.stop = solver.Interrupted
	case err != nil && s.proof.Witnesses == [2]*proof.Witness{}:
		return Bounds{}, err
	}
	for side, w := range s.proof.Witnesses {
		if w != nil {
			s.reasons[side] = ""
		} else if err != nil {
			s.reasons[side] = "the search was stopped: " + cmp.Or(string(s.stop), err.Error())
		}
	}
	return s.bounds(given, form, options.Solver.Tolerance, began), nil
}

func (s *search) run(ctx context.Context) (err error) {
	// What is proven outlasts a shortage of memory.
	defer memory.Catch(&err)
	options := s.options.Solver
	for round, extra := range extraDigits {
		logTolerance := max(-solver.MaxDigits*math.Ln10, s.options.Solver.Tolerance.Log()+math.Log(solverShare)-extra*math.Ln10)
		tolerance := number.Exp(logTolerance)
		if !s.isWorthwhile(round, tolerance) {
			break
		}
		result, err := s.solve(ctx, s.problem, tolerance, options)
		if err != nil {
			return err
		}
		options.Start, s.illPosed = nil, !result.Doubt.IsZero()
		if result.Status == solver.Optimal {
			// The next round goes on from here.
			options.Start = &result.Solution
		}
		if result.Status == solver.PrimalInfeasible || result.Status == solver.DualInfeasible {
			err = s.proveRay(ctx, result)
		} else {
			err = s.proveBounds(ctx, result, tolerance)
		}
		if err != nil || s.hasRay() || s.isExact() {
			return err
		}
	}
	return nil
}

// isWorthwhile decides on a round by counted work, so that searches repeat.
func (s *search) isWorthwhile(round int, tolerance number.Number) bool {
	// A solve to many digits works in about twice as many.
	flops := iterationFlops(s.problem) * (2 * precision.Of(tolerance)).Slowdown()
	switch {
	case s.options.Exact:
		return true
	case s.isNarrow():
		return round < exactRounds && flops < exactFlops && !s.illPosed && s.seeksExact()
	default:
		return round < sureRounds || flops < roundFlops
	}
}

// iterationFlops is a rough count: the factorisation of a dense Schur matrix, and some products in each block.
func iterationFlops(p *sdlcp.Conic) float64 {
	const products = 30
	flops := math.Pow(float64(p.M()), 3) / 3
	for _, b := range p.Blocks {
		if !b.IsVector() {
			flops += 2 * products * math.Pow(float64(b.Size), 3)
		}
	}
	return flops
}

func (s *search) solve(ctx context.Context, problem *sdlcp.Conic, tolerance number.Number, options solver.Options) (solver.Result, error) {
	s.solves++
	options.Tolerance, options.TimeLimit = tolerance, 0
	result, err := solver.Solve(ctx, problem, options, s.observer)
	return result, cmp.Or(err, ctx.Err())
}

func (s *search) hasRay() bool {
	return slices.ContainsFunc(s.proof.Witnesses[:], func(w *proof.Witness) bool { return w != nil && w.Ray })
}

// interval returns the bounds with the offset, or nils unless there are both.
func (s *search) interval() (lower, upper *big.Rat) {
	if slices.Contains(s.proof.Witnesses[:], nil) {
		return nil, nil
	}
	return s.bound(proof.Y), s.bound(proof.X)
}

func (s *search) bound(side proof.Side) *big.Rat { return withOffset(s.problem, s.objectives[side]) }

func (s *search) isExact() bool {
	lower, upper := s.interval()
	return lower != nil && lower.Cmp(upper) == 0
}

func (s *search) isNarrow() bool {
	lower, upper := s.interval()
	return lower != nil && Width(lower, upper).Log() <= s.options.Solver.Tolerance.Log()
}

// seeksExact reports whether the optimum is to be sought exactly: if that was asked for, or the bounds enclose a suspiciously simple fraction.
func (s *search) seeksExact() bool {
	lower, upper := s.interval()
	return s.options.Exact || lower != nil && holdsSimpleFraction(lower, upper)
}
