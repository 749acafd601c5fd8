package report

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

var (
	of      = number.Of
	problem = &sdlcp.Conic{
		Blocks: []sdlcp.Block{{Size: 3}, {Cone: sdlcp.Nonnegative, Size: 2}},
		Cost:   []float64{1},
		F:      []sdlcp.Sparse{{{Value: 1}}, {{Value: 1}}},
	}
	setup = solver.Setup{
		Options: solver.Options{Method: solver.AHO, Order: 4, ThetaStar: 0.01, Gamma: 0.9, Zeta: 10, Mu0: 100, Tolerance: of(1e-8), Threads: 2},
		Kernel:  "avx2",
	}
	first = solver.Record{
		Iteration: 1, Digits: 16, Log10Theta: -2, Gamma: 0.25, AlphaPredictor: 0.99, AlphaCorrector: math.NaN(), Order: 1,
		ObservedOrder: math.NaN(), PrimalObjective: of(3), DualObjective: of(-1), PrimalResidual: of(0.5), DualResidual: of(2), Elapsed: time.Millisecond,
	}
	second = solver.Record{
		Iteration: 2, Digits: 16, Log10Theta: -600, Gamma: 1e-200, AlphaPredictor: 1 - 0x1p-40, AlphaCorrector: 1, Order: 4, Switched: true,
		ObservedOrder: 5, PrimalObjective: of(-math.Pi), DualObjective: of(-3.25), PrimalResidual: of(1e-120), Elapsed: time.Second,
	}
	result = solver.Result{
		Status: solver.Optimal,
		Quality: sdlcp.Quality{
			PrimalObjective: of(-math.Pi), DualObjective: of(-3.25),
			DIMACS: sdlcp.DIMACS{of(1e-9), of(0), of(2e-9), of(0), of(-3e-9), of(math.NaN())},
		},
		Iterations: 2, Factorizations: 4, Elapsed: time.Second,
	}
)

// play reports a run of two iterations with a restart between them.
func play(reporter Reporter) error {
	reporter.Start(setup)
	reporter.Iteration(first)
	again := setup
	again.Restarts, again.Mu0 = 1, 1e4
	reporter.Start(again)
	reporter.Iteration(second)
	return reporter.Finish(result)
}

func capture(t *testing.T, format Format, quiet bool) (out, notes string) {
	t.Helper()
	var o, n strings.Builder
	if err := play(New(Config{Format: format, Out: &o, Notes: &n, Quiet: quiet}, "a\nb.dat-s", problem)); err != nil {
		t.Fatal(err)
	}
	return o.String(), n.String()
}

const (
	restartText = "---- restart 1: starting again from μ0 = 1e+04\n"
	verdictText = `status            optimal
primal objective  -3.141592653589793
dual objective    -3.25
iterations        2, with 4 factorisations
time              1.0000 s

DIMACS  Y equations   Y cone  X equations   X cone       gap  X•Y
error       1.0e-09  0.0e+00      2.0e-09  0.0e+00  -3.0e-09    -
`
)

func TestTable(t *testing.T) {
	const want = `file              a\nb.dat-s
size              m = 1, n = 5, 2 nonzeros
blocks            2 (1 diagonal), the largest of size 3
method            aho, order 4, tolerance 1e-08
parameters        θ* = 0.01, γ = 0.9, ζ = 10, μ0 = 100
kernel            avx2, 2 threads

iter         θ      γ    α pred    α corr order observed      objective residual
   1  1.00e-02 0.2500    0.9900               1           3.0000000e+00  2.0e+00
` + restartText + `---- θ ≤ θ* = 0.01: the predictor switches to order 4
   2 1.00e-600 1e-200 1-9.1e-13         1     4     5.00 -3.1415927e+00 1.0e-120

` + verdictText
	out, notes := capture(t, Table, false)
	if out != want || notes != "" {
		t.Errorf("got\n%s\nwant\n%s\nnotes: %q", out, want, notes)
	}
	checkWidth(t, out)
	if out, _ := capture(t, Table, true); out != verdictText {
		t.Errorf("quiet table:\n%s", out)
	}
}

func TestCSV(t *testing.T) {
	const want = "iteration,theta,gamma,alpha_predictor,alpha_corrector,order,observed_order," +
		"primal_objective,dual_objective,primal_residual,dual_residual,seconds,digits\n" +
		"1,0.01,0.25,0.99,,1,,3,-1,0.5,2,0.001,16\n" +
		"2,1e-600,1e-200,0.9999999999990905,1,4,5,-3.141592653589793,-3.25,1e-120,0,1,16\n"
	for quiet, wantNotes := range map[bool]string{false: restartText + verdictText, true: ""} {
		if out, notes := capture(t, CSV, quiet); out != want || notes != wantNotes {
			t.Errorf("quiet = %v: got\n%s\nwith notes\n%s", quiet, out, notes)
		}
	}
}

func TestJSON(t *testing.T) {
	out, notes := capture(t, JSON, false)
	var got struct {
		Status                               string
		Primal                               float64 `json:"primal_objective"`
		Dual                                 float64 `json:"dual_objective"`
		DIMACS                               []json.Number
		Iterations, Factorizations, Restarts int
		Seconds                              float64
		Trace                                []map[string]json.Number
	}
	if err := json.Unmarshal([]byte(out), &got); err != nil || notes != "" || len(got.Trace) != 2 || len(got.DIMACS) != 6 {
		t.Fatalf("%v in\n%s\nnotes: %q", err, out, notes)
	}
	if got.Status != "optimal" || got.Primal != -math.Pi || got.Dual != -3.25 || got.DIMACS[4] != "-3e-09" || got.DIMACS[5] != "" ||
		got.Iterations != 2 || got.Factorizations != 4 || got.Restarts != 1 || got.Seconds != 1 ||
		got.Trace[1]["theta"] != "1e-600" || !strings.Contains(out, `"observed_order": null`) {
		t.Errorf("got\n%s", out)
	}
}

func TestAHandoverIsMarkedOnce(t *testing.T) {
	const marks = "---- Algorithm 3.1 hands over to the fast method\n---- the point is taken up by 2 HKM centring steps\n---- going on in the self-dual model\n"
	for format, want := range map[Format]string{Table: marks, CSV: marks, JSON: `"handover": 2,` + "\n" + `  "centrings": 2,`} {
		var out strings.Builder
		reporter := New(Config{Format: format, Out: &out, Notes: &out}, "p", problem)
		reporter.Start(setup)
		reporter.Iteration(first)
		reporter.Iteration(solver.Record{Iteration: 2, HandedOver: true, SelfDual: true, Centrings: 2})
		reporter.Iteration(solver.Record{Iteration: 3, HandedOver: true, SelfDual: true})
		if err := reporter.Finish(result); err != nil || !strings.Contains(out.String(), want) || strings.Count(out.String(), "---- ") > 3 {
			t.Errorf("%v in\n%s", err, out.String())
		}
	}
}

func TestJSONWithoutIterations(t *testing.T) {
	var out strings.Builder
	err := New(Config{Format: JSON, Out: &out}, "p", problem).Finish(result)
	if err != nil || !json.Valid([]byte(out.String())) || !strings.Contains(out.String(), `"trace": []`) {
		t.Errorf("%v in\n%s", err, &out)
	}
}

func TestRowsStream(t *testing.T) {
	for _, format := range []Format{Table, CSV, JSON} {
		var out strings.Builder
		reporter := New(Config{Format: format, Out: &out}, "p", problem)
		reporter.Start(setup)
		reporter.Iteration(second)
		if !strings.Contains(out.String(), "e-600") {
			t.Errorf("%s holds its row back", format)
		}
	}
}

func TestWriteErrorIsReturned(t *testing.T) {
	reader, closed := io.Pipe()
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	for _, format := range []Format{Table, CSV, JSON} {
		if err := play(New(Config{Format: format, Out: closed, Notes: io.Discard}, "p", problem)); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: error = %v", format, err)
		}
	}
}
