package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/split"
)

// Splitting is far faster than an interior-point method on some problems, and stalls on others that look the same.
// So Auto gives it a trial. All times are counted in flops, so that runs repeat.

const (
	// Below leastVariables, the Schur matrix is too cheap for the costs to be worth comparing.
	leastVariables = 300
	// The interior-point method seldom takes less than leastIterations, and takes many more where splitting stalls.
	leastIterations = 6
	// A trial may take trialShare of that time. It is made if a problem that suits splitting would take at most usualShare of it.
	trialShare, usualShare = 0.25, 0.35
	// The errors often stand still at first, so their rate counts only after patientSweeps and patientShare of the trial.
	patientSweeps, patientShare = 8, 1.0 / 3
	// The trial then ends early if, at that rate, it would need hopelessShare times its limit.
	hopelessShare = 2
	// It may use 1/iterationDivisor of the iteration limit, which leaves the rest to the interior-point method.
	iterationDivisor = 2
)

// trial is the limit on a run of splitting that the interior-point method stands behind.
type trial struct {
	// work is in flops. It is infinite if no method stands behind, or there is no room for one.
	work       float64
	iterations int
}

var unlimited = trial{math.Inf(1), math.MaxInt}

// milestone is the work that a sweep ended at, and the logarithm of the least error until then.
type milestone struct{ work, logError float64 }

// isOver reports whether the sweeps have used the trial up, or converge too slowly to reach the target within it.
func (t trial) isOver(sweeps []milestone, logTarget float64) bool {
	if len(sweeps) == 0 {
		return false
	}
	middle, last := sweeps[(len(sweeps)-1)/2], sweeps[len(sweeps)-1]
	if last.work >= t.work || len(sweeps) >= t.iterations {
		return true
	}
	if len(sweeps) < patientSweeps || last.work < patientShare*t.work {
		return false
	}
	rate := (middle.logError - last.logError) / (last.work - middle.work)
	return !(rate*(hopelessShare*t.work-last.work) >= last.logError-logTarget)
}

// chooseSplit returns the tier that splits in a run's place, or nil.
func chooseSplit[T any](interior *run[T]) *splitRun[T] {
	s, problem := interior.session, interior.form.Reduced()
	// The options, the start's state or a lower precision may have chosen already.
	chosen := s.options.Method == Split || s.journal.splitting
	if !chosen && (!s.maySplit || problem == nil || problem.M() < leastVariables || s.saved != nil || s.journal.started) {
		return nil
	}
	plan := split.NewPlan(interior.model, problem)
	if !chosen && plan.UsualFlops() > leastIterations*interior.roughIterationFlops() {
		return nil
	}
	onTrial := s.options.Method != Split && !s.journal.started && interior.affords(0)
	if !chosen && onTrial && !s.options.suitTrial() {
		return nil
	}
	interiorFlops, mostFlops := leastIterations*interior.leastIterationFlops(), math.Inf(1)
	if !chosen {
		mostFlops = usualShare * interiorFlops
	}
	if !plan.Analyse(mostFlops) {
		return nil
	}
	r := &splitRun[T]{session: s, interior: interior, plan: plan, limit: unlimited}
	if onTrial {
		r.limit = trial{trialShare * interiorFlops, s.options.MaxIterations / iterationDivisor}
	}
	s.journal.splitting = true
	return r
}

// suitTrial reports whether the options allow a trial. They do not if they ask for what the interior-point method
// does better (a start, many digits) or measures differently (iterations, the residuals of rays).
func (o Options) suitTrial() bool {
	return o.Start == nil && !o.wantsDigits() && o.MaxIterations >= DefaultMaxIterations && o.PrimalRayResidual == 0 && o.DualRayResidual == 0
}
