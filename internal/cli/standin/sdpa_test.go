package standin

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

var plain, dd, gmp program = SDPA.Run, SDPADD.Run, SDPAGMP.Run

const phaseLine = `^phase.value  = (\S+)`

// tenLines is a parameter file without precision or formats.
func tenLines(maxIteration int, epsilonStar, epsilonDash string) string {
	return fmt.Sprintf("%dunsigned int\n%s\tepsilonStar\n1.0E2\n2.0\n-1.0E5\n1.0E5\n0.1\n0.2\n0.9\n%sepsilonDash\n", maxIteration, epsilonStar, epsilonDash)
}

func TestSDPAPhases(t *testing.T) {
	inScratch(t)
	for problem, want := range map[string]phase{"blocks": optimal, "no-x": dualUnbounded, "no-y": primalUnbounded, "neither": oneInfeasible} {
		for _, p := range []program{plain, gmp} {
			p.exits(t, 0, problem+".dat-s out")
			if got := find(t, read(t, "out"), phaseLine); phase(got) != want {
				t.Errorf("%s: %s, want %s", problem, got, want)
			}
		}
	}
}

func TestSDPAPhaseFollowsEveryError(t *testing.T) {
	inScratch(t)
	for place, want := range []phase{primalFeasible, primalFeasible, dualFeasible, dualFeasible, bothFeasible} {
		SDPA.Run(t.Context(), ending(solver.Inaccurate, place, 2e-7), []string{"blocks.dat-s", "out"})
		if got := find(t, read(t, "out"), phaseLine); phase(got) != want {
			t.Errorf("error %d: %s, want %s", place+1, got, want)
		}
	}
	if code := SDPA.Run(t.Context(), ending(solver.Interrupted, sdlcp.ObjectiveGap, 1), []string{"blocks.dat-s", "out"}); code != 130 {
		t.Errorf("interrupted: exit code %d", code)
	}
}

func TestSDPAFeasibilityIsAbsolute(t *testing.T) {
	inScratch(t)
	write(t, "large", strings.Replace(read(t, "blocks.dat-s"), "\n1 1\n", "\n1e7 1e7\n", 1))
	out := plain.exits(t, 0, "large out")
	if find(t, out, phaseLine) != "pdOPT" || max(value(t, out, "p.feas.error"), value(t, out, "d.feas.error"), value(t, out, "relative gap")) > 1e-7 {
		t.Error(out)
	}
}

func TestSDPAFindsItsParameters(t *testing.T) {
	inScratch(t)
	write(t, "param.sdpa", tenLines(2, "1e-7", "1e-7"))
	write(t, "other", tenLines(3, "1e-7", "1e-7"))
	for line, want := range map[string]float64{
		"blocks.dat-s out":                         2,
		"blocks.dat-s out -pt 2":                   1000,
		"-o out -dd blocks.dat-s -numThreads 1":    100,
		"-ds blocks.dat-s -o out -p other -dimacs": 3,
	} {
		out := plain.exits(t, 0, line)
		if got := value(t, read(t, "out"), "maxIteration"); got != want || value(t, out, "Iteration") > want {
			t.Errorf("%s: maxIteration %v, want %v, after\n%s", line, got, want, out)
		}
	}
}

func TestSDPAStartsFromAPoint(t *testing.T) {
	inScratch(t)
	csdp.exits(t, 0, "blocks.dat-s sol")
	write(t, "param.sdpa", tenLines(1, "1e-7", "1e-7"))
	for _, line := range []string{"blocks.dat-s out sol", "-ds blocks.dat-s -o out -is sol -p param.sdpa"} {
		find(t, plain.exits(t, 0, line), "= pdOPT")
	}
}

func TestSDPADigits(t *testing.T) {
	inScratch(t)
	two := func(digits int) string {
		return fmt.Sprintf(`^objValPrimal = \+(2\.0{%[1]d}|1\.9{%[1]d})\d*e\+00$`, digits)
	}
	find(t, dd.exits(t, 0, "blocks.dat-s out"), two(29))
	write(t, "param.sdpa", tenLines(200, "1.0E-80", "1.0E-80")+"400 precision\n")
	find(t, gmp.exits(t, 0, "blocks.dat-s out"), two(79))
	write(t, "param.sdpa", tenLines(200, "1.0E-20", "1.0E-20")+"200\n%.3Ff x\nNOPRINT X\n%+.1Fe Y\n%+30.25Fe inf\n")
	find(t, gmp.exits(t, 0, "blocks.dat-s out"), two(19))
	find(t, read(t, "out"), `^xVec = \n\{1.000,1.000\}\nxMat = \nNOPRINT\nyMat = \n\{\n\{ \{\+1.0e\+00,-1.0e\+00,`)
}

func TestPrintFormatsFollowC(t *testing.T) {
	for text, want := range map[string]string{
		"%+8.3e": "+3.333e-01", "%g": "0.333333", "%8.2lf": "    0.33", "%E": "3.333333E-01", "%+.e": "+3e-01", "%Fe": "3.333333e-01",
		"%+.Fe": "+3.333333333333333e-01", "%.Ff": "0.3333333333333333", "%.Fg": "0.3333333333333333",
		"%a": "0x1.5555555555555p-2", "%+.2a": "+0x1.55p-2", "%A": "0X1.5555555555555P-2",
	} {
		var f printFormat
		must(t, readFormat(text, &f))
		if got := f.of(number.Of(1.0 / 3)); got != want {
			t.Errorf("%s: %q, want %q", text, got, want)
		}
	}
}

func TestSDPARefusals(t *testing.T) {
	inScratch(t)
	write(t, "minus", tenLines(100, "-1e-7", "1e-7"))
	write(t, "format", tenLines(100, "1e-7", "1e-7")+"%s\n")
	for line, want := range map[string]string{
		"":                               "Usage",
		"blocks.dat-s":                   "output file",
		"blocks.dat-s out -pt":           "-pt needs a value",
		"blocks.dat-s out -x":            "no option -x",
		"blocks.dat-s out -numThreads x": "not a count",
		"missing out":                    "missing",
		"blocks.dat-s out missing":       "missing",
		"blocks.dat-s missing/out":       "cannot write",
		"blocks.dat-s out -p missing":    "missing",
		"blocks.dat-s out -p minus":      "minus: line 2: epsilonStar",
		"blocks.dat-s out -p format":     "format: line 11: xPrint",
	} {
		find(t, plain.exits(t, 1, line), want)
	}
	find(t, plain.exits(t, 0, "--version"), "sdlcpsolve")
}
