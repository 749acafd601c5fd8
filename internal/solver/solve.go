// Package solver is the driver. It chooses the method and the precision, and when to restart or stop.
// The matrix arithmetic is in the packages below it, and the words for its results in those above.
package solver

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/state"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// SolveFunc is Solve, or a stand-in for it.
type SolveFunc func(context.Context, sdlcp.Problem, Options, Observer) (Result, error)

// Solve solves the problem. Cancelling ctx ends the run with Interrupted; observer may be nil.
// With an error, no run began, unless the error is the checkpoint's.
func Solve(ctx context.Context, problem sdlcp.Problem, options Options, observer Observer) (Result, error) {
	var once Solver
	defer once.Close()
	return once.Solve(ctx, problem, options, observer)
}

// Solver outlasts a solve, and takes one at a time. It keeps its threads, and the orderings and symbolic factorisations of the
// last solve, each of which it uses again wherever the next problem leads to the same pattern. So it takes any problem, and
// gives the same bits as Solve does.
type Solver struct {
	team *parallel.Team
	memo *linalg.Memo
}

// New returns a solver, which must be closed.
func New() *Solver { return &Solver{memo: new(linalg.Memo)} }

// Close ends its threads.
func (p *Solver) Close() {
	if p.team != nil {
		p.team.Close()
		p.team = nil
	}
}

// Solve is the function of that name, with what the solver has kept.
func (p *Solver) Solve(ctx context.Context, problem sdlcp.Problem, options Options, observer Observer) (Result, error) {
	cluster := ClusterOf(ctx)
	options.MemoryLimit = cmp.Or(options.MemoryLimit, cluster.Memory)
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	s, err := p.newSession(ctx, problem, options, observer)
	if err != nil {
		return Result{}, err
	}
	s.cluster = cluster
	result, err := s.solve()
	if err != nil {
		return Result{}, err
	}
	result.Iterations, result.Factorizations, result.Elapsed = s.journal.iterations, s.journal.factorizations, s.journal.elapsed()
	return result, s.journal.checkpointErr
}

// session is the part of a solve that outlasts a change of precision.
type session struct {
	ctx     context.Context
	budget  memory.Budget
	problem sdlcp.Problem
	options Options
	team    *parallel.Team
	memo    *linalg.Memo
	journal *journal
	cluster Cluster
	// solitudes are those that the cluster has been told of.
	solitudes []Solitude
	// automatic tells that the choice of a method was left to the solver.
	automatic bool
	// maySplit tells that Split may be tried before Fast.
	maySplit bool
	// ceiling, unless it is zero, limits the precision in place of the options.
	ceiling precision.Bits
	// exact has the first steps of presolve. It is empty for a general SDLCP, whose prover is nil.
	exact   presolve.Exact
	prover  *verify.Prover
	rays    rays
	attempt attempt
	// weighedCliques tells that the choice of whether to split large sparse blocks has been made, and onCliques how.
	weighedCliques, onCliques bool
	// fingerprint identifies the problem in a saved state. It is computed when first needed.
	fingerprint func() uint64
	// saved is the rest of the start's state, until a tier takes it up. state is that of the latest tier, if checkpoints are wanted.
	saved *state.Tape
	state []byte
	// startDropped tells that the options' start could not be used.
	startDropped bool
	// askedFeasibility tells that a general SDLCP's feasibility has been looked into.
	askedFeasibility bool
}

// newSession begins one with a team of its own, which the caller must close.
func newSession(ctx context.Context, problem sdlcp.Problem, options Options, observer Observer) (*session, error) {
	return new(Solver).newSession(ctx, problem, options, observer)
}

func (p *Solver) newSession(ctx context.Context, problem sdlcp.Problem, options Options, observer Observer) (*session, error) {
	automatic, maySplit := options.Method != AHO, options.leavesChoice()
	options, err := options.completed(problem)
	if err != nil {
		return nil, err
	}
	if p.team == nil || p.team.Size() != options.Threads {
		p.Close()
		p.team = parallel.NewTeam(options.Threads)
	}
	p.memo.Age()
	s := &session{
		ctx: ctx, budget: memory.NewBudget(int64(options.MemoryLimit), availableMemory),
		problem: problem, options: options, automatic: automatic, maySplit: maySplit,
		team: p.team, memo: p.memo, journal: newJournal(options, observer),
		rays: rays{options: options}, attempt: attempt{presolve: form.Presolve{Off: options.NoPresolve}},
	}
	s.fingerprint = sync.OnceValue(func() uint64 { return sdlcp.Fingerprint(problem) })
	if conic, ok := problem.(*sdlcp.Conic); ok {
		s.exact, err = restated(conic, options.Start)
		s.prover = verify.NewProver(ctx, conic, options.Tolerance, s.team)
		s.fingerprint = sync.OnceValue(func() uint64 { return sdlcp.Fingerprint(s.exact.Standard) })
	}
	return s, err
}

func (s *session) isSDP() bool {
	_, sdp := s.problem.(*sdlcp.Conic)
	return sdp
}

func (s *session) solve() (Result, error) {
	var first tier
	var refusal error
	result, err := Result{}, s.try(func() {
		first = s.firstTier()
		refusal = s.checkPremise()
	})
	err = cmp.Or(err, refusal)
	switch {
	case err != nil:
	case s.rays.settled():
		s.journal.start(first.firstOrigin(), kernel.Default().String(), first.shape().notes)
		return shown(s.rays.verdict, s.rays.proven, first.bits().Digits()), nil
	default:
		result, err = s.search(first)
	}
	if result.Status == "" {
		// The work was cut short before there was a point.
		if !s.journal.started && !statusAfter(err).isStop() {
			return Result{}, err
		}
		if !s.journal.started {
			s.journal.start(path.Origin{}, kernel.Default().String(), nil)
		}
		result = s.zeroPoint(statusAfter(err))
		result.Hints = s.attempt.history.noRise
	}
	if result.Status.isStop() {
		result.Solution.State = s.state
	}
	if s.leavesOpen(result) {
		result.Hints = append(result.Hints, hint(HintYOnPattern, sdlcp.MostCompleted))
	}
	if s.startDropped {
		result.Hints = slices.Insert(result.Hints, 0, hint(HintStartDropped))
	}
	return result, nil
}

// zeroPoint returns the result for x = 0 and X = Y = 0.
func (s *session) zeroPoint(status Status) Result {
	result := measured(status, verify.Zero(s.problem), sdlcp.OnlyVariables(make([]number.Number, s.problem.M())))
	result.Digits = precision.Float64.Digits()
	return result
}
