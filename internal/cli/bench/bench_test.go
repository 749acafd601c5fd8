package bench

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/benchmarks/sdplib"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// scalar is a problem whose cost tells fakeSolve what to do.
func scalar(cost string) string { return "1\n1\n1\n" + cost + "\n1 1 1 1 1\n" }

func fakeSolve(_ context.Context, p sdlcp.Problem, o solver.Options, observer solver.Observer) (solver.Result, error) {
	cost := p.(*sdlcp.Conic).Cost[0]
	status := solver.Optimal
	switch cost {
	case 2:
		return solver.Result{}, errors.New("refused")
	case 3:
		panic("broken")
	case 4:
		status = solver.TimeLimit
	}
	observer.Start(solver.Setup{Options: o})
	observer.Iteration(solver.Record{ObservedOrder: float64(o.Order + 1)})
	observer.Iteration(solver.Record{ObservedOrder: math.NaN()})
	return solver.Result{
		Status: status, Quality: sdlcp.Quality{PrimalObjective: number.Of(1.5), DIMACS: sdlcp.DIMACS{number.Of(1e-9), 4: number.Of(-2e-9)}},
		Iterations: 8 / o.Order, Factorizations: 16 / o.Order, Elapsed: time.Duration(cost) * time.Second,
	}, nil
}

// fixture has a known problem under another name, and another problem under the known name.
func fixture(t *testing.T, orders ...int) (Runner, []File) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"=copy": scalar("1"), "bad": "nonsense", "fails": scalar("2"), "hurts": scalar("3"), "known": scalar("4"),
	} {
		create(t, name+".dat-s", content)
	}
	sum, errSum := sdplib.Checksum(strings.NewReader(scalar("1")))
	variants, errVariants := Variants(solver.Options{}, nil, orders)
	files, errFind := Find([]string{"."})
	if err := errors.Join(errSum, errVariants, errFind); err != nil {
		t.Fatal(err)
	}
	known := []sdplib.Problem{{Name: "known", M: 1, N: 1, SHA256: sum, Optimum: "1.00000000000000000000e+0"}}
	return Runner{
		Solve: fakeSolve, Read: textfile.Options{Warn: func(w textfile.Warning) { t.Log(w) }}, Reading: func(string) func() { return func() {} },
		Variants: variants, Known: known, Progress: io.Discard,
	}, files
}

func capture(t *testing.T, format report.Format, orders ...int) (out, notes string) {
	t.Helper()
	runner, files := fixture(t, orders...)
	var o, n strings.Builder
	runner.Progress = &n
	err := Write(report.Config{Format: format, Out: &o, Notes: &n}, runner.Run(t.Context(), files))
	if err == nil || !strings.Contains(err.Error(), "runs failed") {
		t.Errorf("error = %v, want a count of failed runs", err)
	}
	return o.String(), n.String()
}

func mustContain(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), part) {
			t.Errorf("no %q in\n%s", part, text)
		}
	}
}

func TestCSV(t *testing.T) {
	const want = `problem,m,n,method,order,status,iterations,factorizations,seconds,primal_objective,dimacs,reference,reference_error,observed_order,variant,settings,checksum
'=copy,1,1,aho,4,optimal,2,4,1,1.5,2e-09,1.00000000000000000000e+0,0.25,5,aho-4,tol=1e-08,sha256:6c7c34b1c866b75e
bad,,,aho,4,error,,,,,,,,,aho-4,tol=1e-08,
fails,1,1,aho,4,error,,,,,,,,,aho-4,tol=1e-08,sha256:31932e17bdb3b4e1
hurts,1,1,aho,4,error,,,,,,,,,aho-4,tol=1e-08,sha256:562dbf0b60e50f15
known,1,1,aho,4,time_limit,2,4,4,1.5,2e-09,,,5,aho-4,tol=1e-08,sha256:4c1a4fba44289e32
`
	out, notes := capture(t, report.CSV, 4)
	if out != want {
		t.Errorf("got\n%s\nwant\n%s", out, want)
	}
	mustContain(t, notes, "[5/5] known, aho order 4: time_limit", "error: bad.dat-s", "fails.dat-s: refused", "broken", "aho 4 1/5 4 8 2.0000")
}

func TestTable(t *testing.T) {
	out, _ := capture(t, report.Table, 1, 4)
	for line := range strings.Lines(out) {
		if len(line) > report.Width+1 {
			t.Errorf("too wide: %s", line)
		}
	}
	mustContain(t, out, "=copy aho 1 optimal 8 1.0000 1.5000000e+00 2.0e-09 2.5e-01", "adds fact, m, n, observed)", "aho 1 1/5 16 32 2.0000 aho 4 1/5 4 8 2.0000")
}

func TestJSON(t *testing.T) {
	out, _ := capture(t, report.JSON, 1, 4)
	var got struct {
		Runs    []struct{ Problem, Error string }
		Summary []struct{ Order, Solved, Iterations int }
	}
	if err := json.Unmarshal([]byte(out), &got); err != nil || len(got.Runs) != 10 || len(got.Summary) != 2 {
		t.Fatalf("%v in\n%s", err, out)
	}
	if s := got.Summary[1]; got.Runs[0].Problem != "=copy" || got.Runs[4].Error == "" || s.Order != 4 || s.Solved != 1 || s.Iterations != 4 {
		t.Errorf("got\n%s", out)
	}
}

func TestCompressedCopyHasItsReference(t *testing.T) {
	runner, _ := fixture(t, 1)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := io.WriteString(w, scalar("1")); err != nil || w.Close() != nil {
		t.Fatal("cannot compress")
	}
	create(t, "packed.dat-s.gz", packed.String())
	if _, row := runner.open(File{Path: "packed.dat-s.gz"}).load(); row.Reference != runner.Known[0].Optimum {
		t.Errorf("reference = %q", row.Reference)
	}
}

func TestReferenceErrorUsesAllDigits(t *testing.T) {
	zeros := strings.Repeat("0", 500)
	for _, c := range []struct{ objective, reference, want string }{
		{"0.25" + zeros + "5", "0.25", "4.0e-503"},
		{"0.1" + zeros + "11", "0.1", "1.0e-502"},
		{"-1", "-1.0000000000000000000000000000002", "1.0e-31"},
		{"1", "", ""},
	} {
		objective, err := number.Parse(c.objective)
		if got := report.Rounded(Row{PrimalObjective: objective, Reference: c.reference}.referenceError(), 2); err != nil || got != c.want {
			t.Errorf("the error against %s is %q (%v), want %q", c.reference, got, err, c.want)
		}
	}
}

func TestCancellingEndsTheBatch(t *testing.T) {
	runner, files := fixture(t, 1, 4)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	rows := 0
	for range runner.Run(ctx, files) {
		rows++
		cancel()
	}
	if rows != 1 {
		t.Errorf("%d rows, want 1", rows)
	}
}

func TestVariants(t *testing.T) {
	got, err := Variants(solver.Options{ThetaStar: 0.5, Zeta: 3}, []solver.Method{solver.Auto, solver.AHO, solver.Fast}, []int{2, 2})
	if want := []solver.Options{{Method: solver.AHO, Order: 2, ThetaStar: 0.5, Zeta: 3}, {Method: solver.Fast, Order: 2}}; !reflect.DeepEqual(got, want) {
		t.Errorf("variants = %v (%v), want %v", got, err, want)
	}
	if _, err := Variants(solver.Options{}, nil, []int{1, solver.MaxOrder + 1}); !errors.Is(err, solver.ErrOptions) {
		t.Errorf("error = %v", err)
	}
}

func TestTableFitsNamesOfWideLetters(t *testing.T) {
	const letters = 12
	runner, files := fixture(t, 1)
	files[0].Name = strings.Repeat("題", letters)
	var out strings.Builder
	if err := Write(report.Config{Out: &out, Notes: io.Discard}, runner.Run(t.Context(), files[:1])); err != nil {
		t.Fatal(err)
	}
	// Each of these letters takes two columns.
	for line := range strings.Lines(strings.ReplaceAll(out.String(), "題", "xx")) {
		if len(line) > report.Width+1 {
			t.Errorf("too wide: %s", line)
		}
	}
}
