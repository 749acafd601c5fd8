package standin

import (
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// Each test here is of something that a real caller relies on.

var theta program = Theta

// rootTwo is minimise x with [x 1; 1 x/2] ⪰ 0.
const rootTwo = "1\n1\n2\n1\n0 1 1 2 -1\n1 1 1 1 1\n1 1 2 2 0.5\n"

func TestSDPAFamilyGetsEveryDigit(t *testing.T) {
	inScratch(t)
	write(t, "root", rootTwo)
	write(t, "p", tenLines(200, "1.0e-30", "1.0e-30")+"200\n"+strings.Repeat("%+.Fe\n", formatCount))
	for _, v := range []Variant{SDPAGMP, SDPAQD, SDPADD} {
		program(v.Run).exits(t, 0, "-ds root -o out -p p -k 1.2")
		out := read(t, "out")
		find(t, out, `^objValPrimal = \+1\.4142135623730950488016887242\d+e\+00$`)
		find(t, out, `^xVec = \n\{\+1\.4142135623730950488016887242\d+e\+00\}$`)
		find(t, out, `^d.feas.error .*\nrelative eps = \S+e-\d+\ntotal time`)
	}
	if strings.Contains(plain.exits(t, 0, "root out"), "relative eps") {
		t.Error("plain SDPA has no relative eps")
	}
}

func TestOSDPGetsHexadecimalFloats(t *testing.T) {
	inScratch(t)
	write(t, "root", rootTwo)
	write(t, "param.sdpa", tenLines(100, "1e-9", "1e-9")+strings.Repeat("%a\n", formatCount))
	plain.exits(t, 0, "root out")
	x, err := strconv.ParseFloat(find(t, read(t, "out"), `^xVec = \n\{(0x1\.[0-9a-f]+p\+0)\}$`), 64)
	if err != nil || math.Abs(x-math.Sqrt2) > 1e-8 {
		t.Errorf("x is %v (%v)", x, err)
	}
}

func TestIrenesZeroEpsilonGoesAsFarAsItCan(t *testing.T) {
	inScratch(t)
	write(t, "param.sdpa", tenLines(100, "0.000000", "0.000000"))
	out := plain.exits(t, 0, "examples/pentagon.dat-s out")
	find(t, out, `= pdOPT(?s:.*)^warning: param.sdpa: an epsilon is zero`)
	if got := value(t, out, "objValPrimal"); math.Abs(got-math.Sqrt(5)) > 1e-13 {
		t.Errorf("the objective is %v", got)
	}
}

func TestAWeaklyInfeasibleInequalityEndsSoon(t *testing.T) {
	inScratch(t)
	// [x 1; 1 0] ⪰ 0 has no solution, and no certificate.
	write(t, "weak", "1\n1\n2\n0\n0 1 1 2 -1\n1 1 1 1 1\n")
	if out := csdp.exits(t, 2, "weak"); strings.Count(out, "Iter") > 30 {
		t.Error(out)
	}
}

// largestEigenvalue is the problem of that of F_0, which has one block of the given size and these lines.
func largestEigenvalue(size int, lines ...string) string {
	text := fmt.Sprintf("1\n1\n%d\n1\n0 1 %s\n", size, strings.Join(lines, "\n0 1 "))
	for i := range max(size, -size) {
		text += fmt.Sprintf("1 1 %d %[1]d 1\n", i+1)
	}
	return text
}

// repeats has files that give a position twice, with the optimum that SDPA finds.
var repeats = map[string]float64{
	largestEigenvalue(2, "1 1 2", "1 1 5"):                            5,
	largestEigenvalue(2, "1 1 5", "1 1 0"):                            0,
	largestEigenvalue(-30, "1 1 2", "1 1 5"):                          5,
	largestEigenvalue(30, "1 1 2", "1 1 5"):                           7,
	largestEigenvalue(30, "1 2 2", "2 1 5"):                           7,
	largestEigenvalue(5, "1 2 2", "1 2 5", "3 4 1", "3 5 1"):          7,
	largestEigenvalue(5, "1 2 2", "1 2 5", "3 3 1", "4 4 1", "5 5 1"): 5,
}

func TestRepeatsMeanWhatTheyDoToSDPA(t *testing.T) {
	inScratch(t)
	for text, want := range repeats {
		write(t, "twice", text)
		out := plain.exits(t, 0, "twice out")
		find(t, out, "^warning: twice: line 6: a position is given twice")
		if got := value(t, out, "objValPrimal"); math.Abs(got-want) > 1e-5 {
			t.Errorf("the optimum is %v, want %v, of\n%s", got, want, text)
		}
	}
}

func TestCSDPSkipsZerosAndRefusesOtherRepeats(t *testing.T) {
	inScratch(t)
	write(t, "zeros", largestEigenvalue(2, "1 2 0", "2 1 5", "1 2 0.0", "1 1 0", "1 1 0"))
	if got := value(t, csdp.exits(t, 0, "zeros"), "Dual objective value"); math.Abs(got-5) > 1e-6 {
		t.Errorf("the optimum is %v", got)
	}
	write(t, "twice", largestEigenvalue(2, "1 2 2", "1 2 5"))
	find(t, csdp.exits(t, 201, "twice"), "line 6: .* on line 5; sdlcpsolve convert --duplicates")
}

func TestAFileThatTheCallerHoldsOpenIsWritten(t *testing.T) {
	inScratch(t)
	for pattern, p := range map[string]program{`^2 1 1 1[ ]`: csdp, `^yMat`: plain} {
		must(t, os.Mkdir("folder", 0o700))
		write(t, "folder/held", strings.Repeat("old\n", 10_000))
		held, err := os.Open("folder/held")
		must(t, err)
		must(t, os.Chmod("folder", 0o500))
		p.exits(t, 0, "blocks.dat-s folder/held")
		must(t, os.Chmod("folder", 0o700))
		content, err := io.ReadAll(held)
		must(t, err)
		must(t, held.Close())
		find(t, string(content), pattern)
		if strings.Contains(string(content), "old\n") {
			t.Error("some of the old content is left")
		}
		must(t, os.RemoveAll("folder"))
	}
}

func TestParameterFilesMayComeFromAnyEditor(t *testing.T) {
	inScratch(t)
	for name, save := range map[string]func(string) string{
		"a byte-order mark": func(text string) string { return "\ufeff" + text },
		"CR":                func(text string) string { return strings.ReplaceAll(text, "\n", "\r") },
		"UTF-16": func(text string) string {
			var encoded []byte
			for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
				encoded = append(encoded, byte(unit), byte(unit>>8))
			}
			return string(encoded)
		},
	} {
		write(t, "param.csdp", save("maxiter=2\nprintlevel=0\n"))
		write(t, "param.sdpa", save(tenLines(77, "1e-7", "1e-5")))
		said := csdp.exits(t, 4, "blocks.dat-s")
		plain.exits(t, 0, "blocks.dat-s out")
		if out := read(t, "out"); said != "" || value(t, out, "maxIteration") != 77 || value(t, out, "epsilonDash") != 1e-5 {
			t.Errorf("%s: csdp said %q, and sdpa wrote\n%s", name, said, out)
		}
	}
}

func TestSageReadsTheLastLineOfTheta(t *testing.T) {
	inScratch(t)
	write(t, "param.csdp", "unknown=1\n")
	for graph, want := range map[string]float64{
		"5\n5\n1 2\n2 3\n3 4\n4 5\n5 1\n": math.Sqrt(5),
		"3 0":                             3,
		"2 2 1 2 2 1":                     1,
		"2\n1\n1 1":                       1,
	} {
		write(t, "graph", graph)
		got, err := strconv.ParseFloat(find(t, theta.exits(t, 0, "graph"), `^The Lovasz Theta Number is (\S+) \n\z`), 64)
		if err != nil || math.Abs(got-want) > 1e-6 {
			t.Errorf("%q: %v (%v), want %v", graph, got, err, want)
		}
	}
	write(t, "param.csdp", "maxiter=1\n")
	find(t, theta.exits(t, 0, "graph"), `^SDP failed.\n\z`)
}

func TestThetaRefusals(t *testing.T) {
	inScratch(t)
	theta.exits(t, 1, "")
	theta.exits(t, 1, "missing")
	for graph, want := range map[string]string{
		"":               "ends before",
		"3\n2\n1 2\n":    "ends before",
		"0 0":            "line 1: the number of vertices",
		"3\n1\n0 1":      "line 3: a vertex must be a whole number from 1 to 3",
		"3\n1\n1 2\n2 3": "line 4: there are more than the 1 edges",
	} {
		write(t, "graph", graph)
		find(t, theta.exits(t, 1, "graph"), want)
	}
}

func TestTheOutputOfSDPACanBeChecked(t *testing.T) {
	inScratch(t)
	for problem, want := range map[string]solver.Status{
		"blocks.dat-s": solver.Optimal, "no-x.dat-s": solver.PrimalInfeasible, "no-y.dat-s": solver.DualInfeasible,
	} {
		gmp.exits(t, 0, problem+" out")
		if got := verdictOn(t, problem, "out", 1e-25); got != want {
			t.Errorf("%s: the output is %s, want %s", problem, got, want)
		}
	}
}
