package standin

import (
	"context"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

var csdp program = CSDP

func TestCSDPVerdictsHoldOfTheFile(t *testing.T) {
	inScratch(t)
	for _, c := range []struct {
		problem, line string
		code          int
		status        solver.Status
	}{
		{"blocks.dat-s", "Success: SDP solved", 0, solver.Optimal},
		{"no-y.dat-s", "Success: SDP is primal infeasible", 1, solver.DualInfeasible},
		{"no-x.dat-s", "Success: SDP is dual infeasible", 2, solver.PrimalInfeasible},
	} {
		find(t, csdp.exits(t, c.code, c.problem+" sol"), "^"+c.line+"$")
		find(t, read(t, "sol"), `\A(-?\d\.\d{18}e[-+]\d\d )+\n([12] \d \d \d -?\d\.\d{18}e[-+]\d\d \n)+\z`)
		if got := verdictOn(t, c.problem, "sol", 1e-8); got != c.status {
			t.Errorf("%s: the file is %s, want %s", c.problem, got, c.status)
		}
	}
}

func TestCSDPParameters(t *testing.T) {
	inScratch(t)
	write(t, "param.csdp", "maxiter=2\n")
	find(t, csdp.exits(t, 4, "blocks.dat-s sol"), `^Iter:  2 .*\nMaximum iterations reached. \nFailure: return code is 4 $`)

	write(t, "param.csdp", "fastmode=1\r\n objtol = 1.0e-25\r\nprintlevel=0.0e0\r\nunknown=1")
	if out := csdp.exits(t, 0, "blocks.dat-s sol"); out != "" {
		t.Errorf("printlevel 0 printed %q", out)
	}
	if got := verdictOn(t, "blocks.dat-s", "sol", 1e-25); got != solver.Optimal {
		t.Errorf("at 1e-25 the file is %s", got)
	}

	write(t, "param.csdp", "maxiter=1\n")
	csdp.exits(t, 0, "blocks.dat-s again sol")
}

func TestCSDPWarnsAfterTheVerdict(t *testing.T) {
	inScratch(t)
	write(t, "param.csdp", "axtol=-1\nunknown=1\n")
	write(t, "long-c", strings.Replace(read(t, "blocks.dat-s"), "\n1 1\n", "\n1 1 0\n", 1))
	find(t, csdp.exits(t, 0, "long-c"), `\ACSDP .*sdlcpsolve\n(Iter.*\n)+Success: SDP solved\n(.*\n){7}(warning: .*\n){3}\z`)
}

func TestCSDPRefusals(t *testing.T) {
	inScratch(t)
	csdp.exits(t, 200, "")
	csdp.exits(t, 200, "a b c d")
	csdp.exits(t, 201, "missing")
	csdp.exits(t, 202, "blocks.dat-s sol missing")
	csdp.exits(t, 204, "blocks.dat-s missing/sol")
	csdp.exits(t, 204, "blocks.dat-s blocks.dat-s")
}

// ending returns a host whose solver ends with a status, and with one error other than zero.
func ending(status solver.Status, place int, size float64) Host {
	return Host{Out: io.Discard, Solve: func(ctx context.Context, problem sdlcp.Problem, options solver.Options, observer solver.Observer) (solver.Result, error) {
		result, err := solver.Solve(ctx, problem, options, observer)
		result.Status, result.DIMACS = status, [6]number.Number{}
		result.DIMACS[place] = number.Of(size)
		return result, err
	}}
}

func TestCSDPCodeFollowsEveryError(t *testing.T) {
	inScratch(t)
	for place := range len(sdlcp.DIMACS{}) {
		for _, c := range []struct {
			status solver.Status
			size   float64
			code   int
		}{
			{solver.Inaccurate, 9e-6, 3},
			{solver.IterationLimit, 9e-6, 3},
			{solver.Inaccurate, 2e-5, 7},
			{solver.IterationLimit, 2e-5, 4},
			{solver.Interrupted, 9e-6, 10},
		} {
			if code := CSDP(t.Context(), ending(c.status, place, c.size), []string{"blocks.dat-s"}); code != c.code {
				t.Errorf("error %d, %+v: exit code %d", place+1, c, code)
			}
		}
	}
}

func TestCSDPHoldsACertificateToItsRatio(t *testing.T) {
	inScratch(t)
	// As a ray of no-x.dat-s, Y = diag(1, 3)/4 leaves a residual of 1/2.
	entries := []sdlcp.EntryOf[number.Number]{{Value: number.Of(0.25)}, {Row: 1, Col: 1, Value: number.Of(0.75)}}
	ray := sdlcp.Solution{Variables: make([]number.Number, 1), X: slices.Values(entries[:0]), Y: slices.Values(entries)}
	host := Host{Out: io.Discard, Solve: func(context.Context, sdlcp.Problem, solver.Options, solver.Observer) (solver.Result, error) {
		return solver.Result{Status: solver.PrimalInfeasible, Solution: ray}, nil
	}}
	for parameters, want := range map[string]int{"dinftol=1.9": 2, "dinftol=2.1": 7, "pinftol=1.9": 7} {
		write(t, "param.csdp", parameters)
		if code := CSDP(t.Context(), host, []string{"no-x.dat-s"}); code != want {
			t.Errorf("%s: exit code %d, want %d", parameters, code, want)
		}
	}
}

func TestARayWithoutAProofIsAVerdictByTheCallersCriterion(t *testing.T) {
	inScratch(t)
	// Y_11 = 0 and Y_22 + 2·Y_13 = −1 can be met only in the limit.
	write(t, "weak.dat-s", "2\n1\n3\n0 -1\n0 1 3 3 -1\n1 1 1 1 1\n2 1 1 3 1\n2 1 2 2 1\n")
	find(t, csdp.exits(t, 1, "weak.dat-s sol"), "^Success: SDP is primal infeasible$")
	if got := verdictOn(t, "weak.dat-s", "sol", 1e-8); got != solver.Inaccurate {
		t.Errorf("the file is %s", got)
	}
	program(SDPA.Run).exits(t, 0, "weak.dat-s out")
	find(t, read(t, "out"), "^phase.value  = (pUNBD|pdINF)")
}
