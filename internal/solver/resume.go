package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/state"
)

// A checkpoint's point alone does not say in what precision, on which model or where on which path the run was.
// Its state does, with the iterate in the model's own terms, so that a run goes on from it as if it had never stopped.

// keep is the session's part of a state, which comes first.
func (s *session) keep(t *state.Tape, bits *precision.Bits) {
	o, a := s.options, &s.attempt
	t.Expect(state.Version, s.fingerprint(), flag(o.Method == AHO), flag(o.NoPresolve))
	t.Bools(&s.journal.splitting)
	if !s.journal.splitting {
		t.Expect(math.Float64bits(o.Gamma), math.Float64bits(o.Zeta))
	}
	state.Ints(t, bits)
	state.Ints(t, &a.presolve.Faces)
	// The second word is unused.
	state.Ints(t, &a.restarts, new(int))
	t.Bools(&a.presolve.Off, &s.journal.handedOver, &s.askedFeasibility, &s.onCliques)
	t.Floats(&a.balance.Size)
	state.List(t, &a.balance.Exponents)
	for i := range a.balance.Exponents {
		state.Ints(t, &a.balance.Exponents[i])
	}
	a.history.keep(t)
}

func flag(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

func (h *history) keep(t *state.Tape) {
	t.Floats(&h.early.X, &h.early.Y, &h.late.X, &h.late.Y, &h.outgrown)
	state.Ints(t, &h.interior)
	state.List(t, &h.trend)
	for i := range h.trend {
		t.Floats(&h.trend[i].logResidual)
		t.Number(&h.trend[i].objective)
	}
}

// keep is the tier's part.
func (r *run[T]) keep(t *state.Tape) {
	r.best.judge.keep(t)
	r.path.Keep(t)
	r.method.Keep(t)
	r.systems.Keep(t)
}

func (j *judge[T]) keep(t *state.Tape) {
	belowTolerance := j.target - j.tolerance
	t.Floats(&belowTolerance)
	if t.Restoring() {
		j.target = j.tolerance + belowTolerance
	}
}

// save returns the state between two iterations of a tier, whose own part is kept by the given function.
func (s *session) save(bits precision.Bits, keepTier func(*state.Tape)) []byte {
	t := new(state.Tape)
	s.keep(t, &bits)
	keepTier(t)
	return t.Bytes()
}

// handOut makes a checkpoint of a point of the model and the tier's state.
func handOut[T any](s *session, j *judge[T], p sdlcp.Point[T], keepTier func(*state.Tape)) {
	point := j.form.Export(j.lift(p))
	point.State = s.save(precision.Bits(j.e.Bits()), keepTier)
	s.journal.checkpoint(point)
}

// restore reports whether a tier has gone back to the start's state, or has been spoiled by a state that does not fit it.
func (s *session) restore(keepTier func(*state.Tape)) (restored, spoiled bool) {
	t := s.saved
	if t == nil {
		return false, false
	}
	s.saved = nil
	keepTier(t)
	return t.Finished(), !t.Finished()
}

// firstBits returns the precision to begin in. If the start has a state that fits these options, the session takes up its own part of it.
func (s *session) firstBits() precision.Bits {
	start := s.options.Start
	if start == nil || isCertificate(s.problem, *start) {
		return precision.Float64
	}
	t, fresh, bits := state.Read(start.State), s.attempt, precision.Float64
	s.keep(t, &bits)
	if !t.Failed() && bits >= precision.Float64 && bits <= s.bitsLimit()+wordBits && s.allowsSavedMethod() {
		s.saved = t
		return bits
	}
	s.attempt, s.askedFeasibility = fresh, false
	s.journal.handedOver, s.journal.splitting, s.onCliques = false, false, false
	return s.bitsFor(*start)
}

// allowsSavedMethod reports whether the options allow the method that a state was saved from.
func (s *session) allowsSavedMethod() bool {
	if s.journal.splitting {
		return s.options.Method == Split || s.maySplit
	}
	return s.options.Method != Split && (s.automatic || !s.journal.handedOver)
}

// wordBits is by how much a precision may exceed what was asked for, since it is a whole number of words.
const wordBits = 128

// A precision can take up a point whose errors have used up to resolvedShare of its digits.
const resolvedShare = 0.6

// bitsFor returns the least precision that can tell a point from the boundary, for its errors.
func (s *session) bitsFor(start sdlcp.Solution) precision.Bits {
	bits := precision.Float64
	if !s.options.wantsDigits() {
		return bits
	}
	var logError float64
	// Without the errors, float64 will do.
	if finding, err := s.check(start); err == nil {
		logError = max(finding.LogError(), s.options.Tolerance.Log())
	}
	for logError < -resolvedShare*float64(bits)*math.Ln2 {
		next, _ := s.nextBits(bits, true)
		if next == 0 {
			break
		}
		bits = next
	}
	return bits
}

// restated puts a problem into standard form. Release 465a65a wrote each equality there as two inequalities,
// and a state that it saved can only be taken up in that form.
func restated(p *sdlcp.Conic, start *sdlcp.Solution) (presolve.Exact, error) {
	if form := restate.ForFiles(p); form != nil && start != nil && start.State != nil {
		if exact, err := presolve.Restate(p, form); err == nil {
			t := state.Read(start.State)
			if t.Expect(state.Version, sdlcp.Fingerprint(exact.Standard)); !t.Failed() {
				return exact, nil
			}
		}
	}
	return presolve.Restate(p, restate.ForSolver(p))
}
