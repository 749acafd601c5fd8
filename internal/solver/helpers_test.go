package solver

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

func planted(recipe string, seed uint64) (*sdlcp.Conic, float64) {
	return sdptest.Recipes()[recipe].Planted(rand.New(rand.NewPCG(seed, 1)))
}

func load(t *testing.T, name string) *sdlcp.Conic {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name+".dat-s"))
	if err != nil {
		t.Fatal(err)
	}
	return parse(t, string(text))
}

func parse(t *testing.T, text string) *sdlcp.Conic {
	t.Helper()
	problem, err := readSDP(text)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// recorder is an Observer that keeps what it sees.
type recorder struct {
	setups  []Setup
	records []Record
	// after, if set, is called after each iteration.
	after func()
}

func (r *recorder) Start(s Setup) { r.setups = append(r.setups, s) }

func (r *recorder) Iteration(record Record) {
	r.records = append(r.records, record)
	if r.after != nil {
		r.after()
	}
}

// ordered returns the records up to the last that has an observed order.
func (r *recorder) ordered() []Record {
	records := r.records
	for math.IsNaN(records[len(records)-1].ObservedOrder) {
		records = records[:len(records)-1]
	}
	return records
}

func mustSolve(t *testing.T, problem sdlcp.Problem, options Options, observer Observer) Result {
	t.Helper()
	result, err := Solve(t.Context(), problem, options, observer)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func term(weight float64, a mat.Matrix) sdptest.Term { return sdptest.Term{Weight: weight, Matrix: a} }

func codesOf(hints []Hint) (codes []HintCode) {
	for _, h := range hints {
		codes = append(codes, h.Code)
	}
	return codes
}

// skipIfShort leaves a long test to `make test-long`. The race detector would take minutes over it.
func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("a long test")
	}
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 21)) }

func isOff(result Result, optimum float64) bool {
	return !(math.Abs(result.PrimalObjective.Float64()-optimum) <= 1e-6*(1+math.Abs(optimum)))
}

func digits(n int) number.Number { return number.Exp(-float64(n) * math.Ln10) }

// solveAfter fails unless every start has the note.
func solveAfter(t *testing.T, code presolve.NoteCode, problem *sdlcp.Conic, options Options, seen *recorder) Result {
	t.Helper()
	result := mustSolve(t, problem, options, seen)
	for _, setup := range seen.setups {
		if !slices.ContainsFunc(setup.Presolve, func(note presolve.Note) bool { return note.Code == code }) {
			t.Fatalf("a start has the notes %v", setup.Presolve)
		}
	}
	return result
}

// methods are the settings that every general test runs under.
var methods = []Options{{Method: AHO, Order: 4}, {Method: Fast}}

func onEveryMethod(t *testing.T, test func(t *testing.T, options Options)) {
	t.Helper()
	for _, options := range methods {
		t.Run(string(options.Method), func(t *testing.T) { test(t, options) })
	}
}

// requireHonest checks that a result's errors are those of its solution.
func requireHonest(t *testing.T, problem *sdlcp.Conic, result Result) {
	t.Helper()
	for i, want := range sdptest.Errors(problem, sdptest.PointOf(problem, result.Solution)) {
		got := result.DIMACS[i].Float64()
		// A cone error within the tolerance is only bounded from above.
		bounded := (i == sdlcp.PrimalCone || i == sdlcp.DualCone) && want <= got && got <= DefaultTolerance
		if !bounded && !(math.Abs(got-want) <= 1e-10+1e-9*math.Abs(want)) {
			t.Errorf("error %d is reported as %g, but is %g", i+1, got, want)
		}
	}
}

func requireOptimal(t *testing.T, problem *sdlcp.Conic, result Result, optimum float64) {
	t.Helper()
	if result.Status != Optimal || result.DIMACS.Worst().Float64() > DefaultTolerance || isOff(result, optimum) {
		t.Fatalf("%s at %.10g with errors %v; the optimum is %.10g", result.Status, result.PrimalObjective.Float64(), result.DIMACS, optimum)
	}
	requireHonest(t, problem, result)
}

func readSDP(text string) (*sdlcp.Conic, error) {
	problem, err := format.ReadProblem(strings.NewReader(text), "test", textfile.Options{})
	sdp, _ := problem.(*sdlcp.Conic)
	return sdp, err
}
