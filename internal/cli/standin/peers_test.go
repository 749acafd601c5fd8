package standin

import (
	"math"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	feasibleProblems   = []string{"blocks.dat-s", "examples/pentagon.dat-s", "examples/petersen.dat-s"}
	infeasibleProblems = []string{"no-x.dat-s", "no-y.dat-s"}
)

// runPeer runs the real program, or skips the test.
func runPeer(t *testing.T, name, line string) (out string, code int) {
	t.Helper()
	command := exec.CommandContext(t.Context(), name, strings.Fields(line)...)
	text, _ := command.Output()
	if command.ProcessState == nil || strings.Contains(string(text), "sdlcpsolve") {
		t.Skipf("%s is not installed", name)
	}
	return string(text), command.ProcessState.ExitCode()
}

// shape keeps of a text the part from one pattern up to another, with the digits and signs of its numbers masked.
func shape(t *testing.T, text, from, to string) string {
	t.Helper()
	text = find(t, text, "(?s)("+from+".*?)"+to)
	text = regexp.MustCompile(`[-+]?\d+\.`).ReplaceAllString(text, "0.")
	return regexp.MustCompile(`e[-+]\d+|\d`).ReplaceAllString(text, "0")
}

func sameShape(t *testing.T, ours, theirs, from, to string) {
	t.Helper()
	if a, b := shape(t, ours, from, to), shape(t, theirs, from, to); a != b {
		t.Errorf("layout\n%s\nwant\n%s", a, b)
	}
}

func sameValues(t *testing.T, ours, theirs string, labels ...string) {
	t.Helper()
	for _, label := range labels {
		if a, b := value(t, ours, label), value(t, theirs, label); !(math.Abs(a-b) <= 1e-6*(1+math.Abs(b))) {
			t.Errorf("%s is %v, want %v", label, a, b)
		}
	}
}

func TestBesideCSDP(t *testing.T) {
	inScratch(t)
	for _, line := range []string{"", "missing", "blocks.dat-s sol missing", "blocks.dat-s missing/sol"} {
		_, code := runPeer(t, "csdp", line)
		csdp.exits(t, code, line)
	}
	for _, problem := range slices.Concat(feasibleProblems, infeasibleProblems) {
		theirs, code := runPeer(t, "csdp", problem+" theirs")
		ours := csdp.exits(t, code, problem+" ours")
		sameShape(t, ours, theirs, "^(?:Declaring|Success)", `\z`)
		sameShape(t, read(t, "ours"), read(t, "theirs"), `\A`, `\n`)
		if code == 0 {
			sameShape(t, ours, theirs, "^Iter:  1", "Pobj")
			sameValues(t, ours, theirs, "Primal objective value", "Dual objective value")
			_, code = runPeer(t, "csdp", problem+" again ours")
			if code == csdpBadStart {
				t.Errorf("%s: CSDP cannot read the solution", problem)
			}
		}
	}
	write(t, "param.csdp", "maxiter=2\n")
	theirs, code := runPeer(t, "csdp", "blocks.dat-s")
	sameShape(t, csdp.exits(t, code, "blocks.dat-s"), theirs, "^Maximum", `\z`)
}

func TestBesideSDPA(t *testing.T) {
	inScratch(t)
	for _, problem := range slices.Concat(feasibleProblems, infeasibleProblems) {
		theirConsole, code := runPeer(t, "sdpa", problem+" theirs")
		sameShape(t, plain.exits(t, code, problem+" ours"), theirConsole, "^ +mu =", "^SDPA end")
		ours, theirs := read(t, "ours"), read(t, "theirs")
		sameShape(t, ours, theirs, "^ +mu =", `MainLoop`)
		sameShape(t, ours, theirs, "^xVec", "^SDPA end")
		if slices.Contains(feasibleProblems, problem) {
			sameValues(t, ours, theirs, "objValPrimal", "objValDual")
			if got := verdictOn(t, problem, "theirs", 1e-2); got != "optimal" {
				t.Errorf("%s: SDPA's own output is %s", problem, got)
			}
		} else {
			sameShape(t, ours, theirs, "^phase", `\n`)
		}
	}
}

func TestRepeatsBesideSDPA(t *testing.T) {
	inScratch(t)
	for text := range repeats {
		write(t, "twice.dat-s", text)
		theirs, code := runPeer(t, "sdpa", "twice.dat-s theirs")
		sameValues(t, plain.exits(t, code, "twice.dat-s ours"), theirs, "objValPrimal")
	}
}

func TestBesideTheta(t *testing.T) {
	inScratch(t)
	write(t, "graph", "5\n5\n1 2\n2 3\n3 4\n4 5\n5 1\n")
	theirs, code := runPeer(t, "csdp-theta", "graph")
	ours := theta.exits(t, code, "graph")
	sameShape(t, ours, theirs, `\A`, `\n`)
	sameShape(t, ours, theirs, "^Success", `\z`)
	sameValues(t, ours, theirs, "The Lovasz Theta Number is")
}
