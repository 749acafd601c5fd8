package report

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

func parse(t *testing.T, text string) number.Number {
	t.Helper()
	n, err := number.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// shown returns the output and the notes of a run, checking that JSON is valid.
func shown(t *testing.T, format Format, s solver.Setup, records []solver.Record, r solver.Result) (out, notes string) {
	t.Helper()
	var o, n strings.Builder
	reporter := New(Config{Format: format, Out: &o, Notes: &n}, "p", problem)
	reporter.Start(s)
	for _, record := range records {
		reporter.Iteration(record)
	}
	if err := reporter.Finish(r); err != nil || format == JSON && !json.Valid([]byte(o.String())) {
		t.Fatalf("%v in\n%s", err, &o)
	}
	return o.String(), n.String()
}

func containsOnce(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Count(text, part) != 1 {
			t.Errorf("want %q once in\n%s", part, text)
		}
	}
}

func checkWidth(t *testing.T, text string) {
	t.Helper()
	for line := range strings.SplitSeq(text, "\n") {
		if utf8.RuneCountInString(line) > Width {
			t.Errorf("wider than %d columns: %q", Width, line)
		}
	}
}

func TestManyDigits(t *testing.T) {
	long := "-3." + strings.Repeat("1415926535", 20)
	deep := solver.Record{
		Iteration: 2, Log10Theta: -12002.5, AlphaPredictor: 1, AlphaCorrector: 1, Order: 4, Digits: 13000,
		PrimalObjective: parse(t, long), DualResidual: parse(t, "2.5e-12000"),
	}
	frozen := deep
	frozen.Frozen, frozen.Iteration, frozen.PrimalObjective = true, 3, parse(t, "-1e-600")
	frozen.Gamma, frozen.AlphaPredictor, frozen.AlphaCorrector, frozen.ObservedOrder, frozen.Order = math.NaN(), math.NaN(), math.NaN(), math.NaN(), 0
	records := []solver.Record{first, deep, frozen, frozen}
	end := result
	end.PrimalObjective, end.DIMACS[0], end.Digits = parse(t, long), parse(t, "1e-600"), 13000
	const rise = "---- the working precision rises to 13000 digits\n"

	out, _ := shown(t, Table, setup, records, end)
	containsOnce(t, strings.ReplaceAll(out, "\\\n"+strings.Repeat(" ", labelWidth), ""),
		rise, "frozen", "objective  "+long+"\n", "1.0e-600", " 3e-12003 0.0000 ", " -3.1415927e+00 ")
	checkWidth(t, out)

	out, notes := shown(t, CSV, setup, records, end)
	containsOnce(t, out, ",seconds,digits\n", ","+long+",0,0,2.5e-12000,0,13000\n")
	containsOnce(t, notes, rise, long[:50])

	out, _ = shown(t, JSON, setup, records, end)
	containsOnce(t, out, "\n  \"primal_objective\": "+long+",", "[1e-600,", "\n  \"digits\": 13000", `"certificate_error": null`, `"hint": null`)
}

func TestStepFromTheFallInTheta(t *testing.T) {
	steep := second
	steep.AlphaPredictor = 1
	out, _ := shown(t, Table, setup, []solver.Record{first, steep}, result)
	containsOnce(t, out, " 1-1e-598 ")

	fast := setup
	fast.Method = solver.Fast
	out, _ = shown(t, Table, fast, []solver.Record{first, steep}, result)
	if strings.Contains(out, " 1-") {
		t.Errorf("the fast method's θ does not give its step:\n%s", out)
	}
}

func TestCertificateHintAndPresolve(t *testing.T) {
	presolved := setup
	presolved.Presolve = []presolve.Note{{Code: "dropped_constraints", Figure: 2}, {Code: "solved_equalities", Figure: 1e12}}
	end := solver.Result{Status: solver.DualInfeasible, CertificateError: of(2e-12), Hints: []solver.Hint{{Code: "no_certificate"}}}

	out, _ := shown(t, Table, presolved, nil, end)
	containsOnce(t, out, "presolve          dropped 2 empty or dependent constraints\n                  solved", "c·x = −1", "certificate error 2.0e-12\n", "\nhint   ", "both.\n")
	checkWidth(t, out)
	if strings.Contains(out, "DIMACS") || strings.Contains(out, "primal objective") {
		t.Errorf("a certificate has no objectives or DIMACS errors:\n%s", out)
	}
	_, notes := shown(t, CSV, presolved, nil, end)
	containsOnce(t, notes, "\nhint   ")
	out, _ = shown(t, JSON, presolved, nil, end)
	containsOnce(t, out, `"certificate_error": 2e-12`, `"primal_objective": null`, `"dimacs": null`, sdpWording.hintText(end.Hints), `"presolve": ["dropped`)
}

func TestCheck(t *testing.T) {
	check := Check{File: "p", Solution: "a\x1bb", Tolerance: parse(t, "1e-400"), Result: result}
	check.Result.Status = solver.Inaccurate
	for format, parts := range map[Format][]string{
		Table: {`a\x1bb`, "1e-400\n", "inaccurate (short of the tolerance)", "-3.0e-09"},
		JSON:  {`"solution": "a\u001bb"`, `"tolerance": 1e-400`, `"status": "inaccurate"`, "-3e-09"},
	} {
		var out strings.Builder
		if err := check.Write(Config{Format: format, Out: &out}); err != nil || format == JSON && !json.Valid([]byte(out.String())) {
			t.Errorf("%v in\n%s", err, &out)
		}
		containsOnce(t, out.String(), parts...)
	}
}

func TestInfo(t *testing.T) {
	blocks := []sdlcp.Block{{Size: 2}, {Cone: sdlcp.Nonnegative, Size: 4}, {Size: 2}}
	info := Info{
		File: "p", Problem: &sdlcp.Conic{Blocks: blocks, Cost: problem.Cost, F: problem.F}, MemoryLimit: 8e9,
		Inspection: solver.Inspection{Presolve: []presolve.Note{{Code: "balanced"}}, M: 1, N: 8, Diagonal: 4, Blocks: 2, LargestBlock: 2, Memory: 999_999},
	}
	for format, parts := range map[Format][]string{
		Table: {"4 diagonal, 2 (×2)\n", "10%", "scaled", "4 lone rows and 2 connected blocks", "about 1 MB; the limit is 8 GB"},
		JSON:  {`{"size": 2, "diagonal": false, "count": 2}]`, `"density": 0.1,`, `["scaled rows to balance X against Y"]`, `"memory_bytes": 999999`},
	} {
		var out strings.Builder
		if err := info.Write(Config{Format: format, Out: &out}); err != nil || format == JSON && !json.Valid([]byte(out.String())) {
			t.Errorf("%v in\n%s", err, &out)
		}
		containsOnce(t, out.String(), parts...)
	}
}
