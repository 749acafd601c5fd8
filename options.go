package sdlcpsolve

import (
	"slices"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/guard"
)

// Method names an algorithm.
type Method = solver.Method

// The methods.
const (
	// Auto is AHO for a general SDLCP or when Order or ThetaStar is set, and otherwise the solver's choice.
	// On an SDP it lets Fast take over, at the same order, where AHO crawls.
	// Where Split may be faster than Fast, it tries that first.
	Auto Method = "auto"
	// AHO is Shida's Algorithm 3.1, whose order of convergence is Order + 1.
	AHO Method = "aho"
	// Fast is tuned for speed. It takes only SDPs, and neither ThetaStar nor Zeta.
	Fast Method = "fast"
	// Split needs no Schur matrix, and suits an SDP with far more variables than rows. It converges linearly,
	// and on some problems stalls. It takes none of Order, ThetaStar, Gamma, Zeta and Mu0.
	Split Method = "split"
)

// NoMemoryLimit lifts [Options.MemoryLimit].
const NoMemoryLimit = -1

// Options steer a solve. A zero field asks for its default.
type Options struct {
	// Tolerance bounds every error of an optimal point, and sets the precision.
	// It is at least 1e-20000 and below 1. The default is 1e-8.
	Tolerance     Number
	MaxIterations int
	TimeLimit     time.Duration
	// Threads is all cores by default, or OMP_NUM_THREADS if that is less. Solves that run at once should divide the cores between them.
	Threads int
	// MemoryLimit is the most bytes that a solve may expect to need. The default is what the machine has available.
	MemoryLimit int64
	// FixedPrecision forbids raising the precision beyond what the tolerance itself calls for.
	FixedPrecision bool
	NoPresolve     bool
	// PrimalRayResidual and DualRayResidual accept less than a proof of infeasibility, as other solvers do. The run
	// ends Inaccurate, with Likely set and a ray for its Solution, once the residual of that ray's equations is below them
	// in norm. That shows only that any feasible point is larger than their reciprocal. Zero accepts nothing less.
	PrimalRayResidual, DualRayResidual float64
	// Start is a point to start from, of any problem with the same blocks and number
	// of variables. It may lie on or outside the boundary of the cones.
	Start *Solution

	Method Method
	// Order is the number of derivatives taken from one factorisation, at most 64.
	Order int
	// ThetaStar is θ*, in (0, 1]: AHO takes steps of order 1 while θ > θ*.
	ThetaStar float64
	// Gamma, in (0, 1), and Zeta are γ and ζ of the neighbourhood of the central path.
	Gamma, Zeta float64
	// Mu0 is μ0: without a Start, the run begins at multiples of I with X·Y = μ0·I.
	Mu0 float64

	// OnStart is called before the first iteration, and again at each restart.
	// Like the other callbacks, it runs on the goroutine that called Solve.
	OnStart func(Setup)
	// OnIteration is called after each iteration.
	OnIteration func(Record)
	// Checkpoint receives the iterate, which it may keep, at most once a
	// CheckpointInterval, or after each iteration if that is zero. An error from it ends the run.
	Checkpoint         func(*Solution) error
	CheckpointInterval time.Duration
}

// Validate reports the first option that is out of range for every problem. Solve does so too.
func (o Options) Validate() error { return o.settings().Validate() }

// settings converts all but the start and the callbacks.
func (o Options) settings() solver.Options {
	return solver.Options{
		Tolerance: o.Tolerance, MaxIterations: o.MaxIterations, TimeLimit: o.TimeLimit, Threads: o.Threads,
		MemoryLimit: solver.MemoryLimit(o.MemoryLimit), FixedPrecision: o.FixedPrecision, NoPresolve: o.NoPresolve,
		Method: o.Method, Order: o.Order, ThetaStar: o.ThetaStar, Gamma: o.Gamma, Zeta: o.Zeta, Mu0: o.Mu0,
		PrimalRayResidual: o.PrimalRayResidual, DualRayResidual: o.DualRayResidual, CheckpointInterval: o.CheckpointInterval,
	}
}

// completed returns the options with the defaults that the solver chose.
func (o Options) completed(chosen solver.Options) Options {
	o.Tolerance, o.MaxIterations, o.Threads = chosen.Tolerance, chosen.MaxIterations, chosen.Threads
	o.Method, o.Order = chosen.Method, chosen.Order
	o.ThetaStar, o.Gamma, o.Zeta, o.Mu0 = chosen.ThetaStar, chosen.Gamma, chosen.Zeta, chosen.Mu0
	return o
}

// Setup describes a run that is about to begin.
type Setup struct {
	Problem *Problem
	// Options are those in force. A parameter that the method lacks, or chooses each iteration, is zero.
	Options
	// Kernel names the instruction set of the matrix kernels.
	Kernel string
	// Restarts counts the earlier starts of this solve.
	Restarts int
	Presolve []Note
}

// Note is one thing that presolve did or found: a Code, and a Figure, which is zero for a code that has none. docs/library.md lists them.
type Note = presolve.Note

// Record describes the point that an iteration ended on. docs/library.md lists its fields.
type Record = solver.Record

// observer passes the solver's events to the callbacks of the options.
type observer struct {
	problem *Problem
	options Options
	guard   *guard.Guard
}

func (o observer) Start(s solver.Setup) {
	if o.options.OnStart == nil {
		return
	}
	setup := Setup{Problem: o.problem, Options: o.options.completed(s.Options), Kernel: s.Kernel, Restarts: s.Restarts, Presolve: slices.Clone(s.Presolve)}
	o.guard.CallBack(func() { o.options.OnStart(setup) })
}

func (o observer) Iteration(r solver.Record) {
	if o.options.OnIteration != nil {
		o.guard.CallBack(func() { o.options.OnIteration(r) })
	}
}
