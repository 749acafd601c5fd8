package solver

import (
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp/sdptest"
)

func TestDigitsComeBeforeADearRescue(t *testing.T) {
	allocated := func(problem *sdlcp.SDP, options Options) *run[float64] {
		s, err := newSession(problem, options, nil)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(s.team.Close)
		r := newRun(s, linalg.NewEngine(linalg.Float64(kernel.Default()), s.team))
		r.allocate()
		return r
	}
	sparseBlock := sdptest.Path(500)
	roomy := allocated(sparseBlock, Options{})
	if !roomy.prefersRise() {
		t.Error("AHO's dense products are preferred to double-double's sparse ones")
	}
	for name, r := range map[string]*run[float64]{
		"a fixed precision":    allocated(sparseBlock, Options{FixedPrecision: true}),
		"no room":              allocated(sparseBlock, Options{MemoryLimit: MemoryLimit(roomy.footprint().bytes(roomy.bits()))}),
		"a large Schur matrix": allocated(sdptest.Lovasz(90, func(i, j int) bool { return (i+j)%2 == 1 }), Options{}),
	} {
		if r.prefersRise() {
			t.Errorf("a rise is preferred in spite of %s", name)
		}
	}
}

func TestLabourIsWeighedAgainstTheFall(t *testing.T) {
	for _, c := range []struct {
		name         string
		labour, fall float64
		want         bool
	}{
		{"a short step without Krylov solves", 0, 0.01, false},
		{"a long step with many", 6, 4, false},
		{"a short step with some", 2, 0.1, true},
		{"a fair step with very many", 20, 1, true},
	} {
		if got := isLaboured(c.labour, c.fall); got != c.want {
			t.Errorf("%s: laboured is %v", c.name, got)
		}
	}
}
