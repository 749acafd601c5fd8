package solver

import (
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

func TestAnEarlyRiseNeedsLeaveAndRoom(t *testing.T) {
	allocated := func(problem *sdlcp.Conic, options Options) *run[float64] {
		s, err := newSession(t.Context(), problem, options, nil)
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
	if !roomy.MayRaisePrecision() {
		t.Error("double-double is not to be had")
	}
	for name, r := range map[string]*run[float64]{
		"a fixed precision": allocated(sparseBlock, Options{FixedPrecision: true}),
		"no room":           allocated(sparseBlock, Options{MemoryLimit: MemoryLimit(roomy.footprint().bytes(roomy.bits()))}),
	} {
		if r.MayRaisePrecision() {
			t.Errorf("a rise is allowed in spite of %s", name)
		}
	}
}

func TestRise(t *testing.T) {
	const low, middle, high = precision.Float64, precision.DoubleDouble, precision.Rescue
	for _, c := range []struct {
		name   string
		rise   rise
		bits   precision.Bits
		noRise HintCode
	}{
		{"float64 gives way to double-double, at any cost", rise{bits: low, limit: high, iterationFlops: 1e18}, middle, ""},
		{"that is left even if it gained nothing", rise{bits: middle, limit: high}, 2 * middle, ""},
		{"later ones must gain", rise{bits: 256, limit: high}, 0, HintDigitsDidNotHelp},
		{"and then double", rise{bits: 256, limit: high, gained: true}, 512, ""},
		{"as far as the limit", rise{bits: 768, limit: high, gained: true}, high, ""},
		{"and no further", rise{bits: high, limit: high, gained: true}, 0, HintDigitsDidNotHelp},
		{"the options set the limit", rise{bits: low, limit: low, fixed: true}, 0, HintFixedPrecision},
		{"a slow rescue", rise{bits: middle, limit: high, gained: true, iterationFlops: 1e12}, 0, HintDigitsTooSlow},
		{"slow digits that were asked for", rise{bits: middle, limit: high, wanted: true, iterationFlops: 1e12}, 2 * middle, ""},
	} {
		if bits, noRise := c.rise.next(); bits != c.bits || noRise != c.noRise {
			t.Errorf("%s: got %d bits and %q, want %d and %q", c.name, bits, noRise, c.bits, c.noRise)
		}
	}
}
