package solver

import (
	"math"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
)

func TestWhatEvidenceMakesOfARun(t *testing.T) {
	proof := func(margin, clearance float64) form.Evidence {
		return form.Evidence{Side: verify.Primal, Proof: &verify.Ray{Side: verify.Primal, LogMargin: math.Log(margin), LogClearance: math.Log(clearance)}}
	}
	near := func(miss float64) form.Evidence {
		return form.Evidence{Side: verify.Dual, LogMiss: math.Log(miss), LogResidual: math.Log(miss)}
	}
	for name, c := range map[string]struct {
		found               form.Evidence
		settles             bool
		ended, want, likely Status
	}{
		"a wide margin":                   {proof(1e-3, 1e-3), true, Inaccurate, PrimalInfeasible, ""},
		"a hair, and a point":             {proof(1e-10, 1e-10), false, Optimal, Optimal, ""},
		"a hair, and no point":            {proof(1e-10, 1e-10), false, Inaccurate, PrimalInfeasible, ""},
		"the rounding of the data":        {proof(1e-16, 1e-16), false, Inaccurate, Inaccurate, PrimalInfeasible},
		"a near ray":                      {near(1e-30), false, Inaccurate, Inaccurate, DualInfeasible},
		"a far ray":                       {near(1e-3), false, Inaccurate, Inaccurate, ""},
		"a near ray when the time was up": {near(1e-30), false, TimeLimit, TimeLimit, ""},
	} {
		r := rays{options: Options{Tolerance: digits(8)}}
		r.note(c.found, nil)
		if got := r.conclude(Result{Status: c.ended}); r.settled() != c.settles || got.Status != c.want || got.Likely != c.likely {
			t.Errorf("%s: settled %t, %s, likely %q", name, r.settled(), got.Status, got.Likely)
		}
	}
}

func TestAContestedProofWaitsForThePrimalsButIsNeverLost(t *testing.T) {
	contested := func() *rays {
		r := &rays{options: Options{Tolerance: digits(8)}}
		r.note(form.Evidence{Proof: &verify.Ray{Side: verify.Dual}, Contested: true}, nil)
		return r
	}
	if r := contested(); r.settled() || r.conclude(Result{Status: TimeLimit}).Status != DualInfeasible {
		t.Error("it did not wait, or was lost to the time limit")
	}
	r := contested()
	r.note(form.Evidence{Proof: &verify.Ray{Side: verify.Primal}}, nil)
	if got := r.conclude(Result{Status: Inaccurate}).Status; got != PrimalInfeasible {
		t.Errorf("with both proofs: %s", got)
	}
	r = contested()
	for range patience {
		r.note(form.Evidence{}, nil)
	}
	if !r.settled() || r.conclude(Result{Status: Inaccurate}).Status != DualInfeasible {
		t.Error("it waits without end")
	}
}
