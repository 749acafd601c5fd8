package sdlcpsolve

import (
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func errorOf[T any](_ T, err error) error { return err }

func example(name string) *Problem { return must(ReadProblemFile("examples/"+name, ReadOptions{})) }

func parsed(text string) *Problem {
	return must(ReadProblem(strings.NewReader(text), "text", ReadOptions{}))
}

func written(t *testing.T, s *Solution) string {
	t.Helper()
	var text strings.Builder
	if err := s.Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func wantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("error = %v, want %v with %q", err, kind, words)
	}
}

// denseProblem asks for the largest eigenvalue of a tridiagonal matrix, whose solution fills its block.
func denseProblem(n int) *Problem {
	f := make([][]Entry[float64], 2)
	for i := range n {
		f[0] = append(f[0], Entry[float64]{Row: i, Col: max(0, i-1), Value: 1})
		f[1] = append(f[1], Entry[float64]{Row: i, Col: i, Value: 1})
	}
	return must(NewSDP(SDP[float64]{Blocks: []Block{{Size: n}}, Cost: []float64{1}, F: f}))
}

func TestNilAndZeroArgumentsAreRefused(t *testing.T) {
	ctx, problem := t.Context(), example("pentagon.dat-s")
	solution := must(Solve(ctx, problem, Options{})).Solution
	var noContext context.Context
	wantError(t, errorOf(Solve(noContext, problem, Options{})), ErrInput, "context")
	for _, none := range []*Problem{nil, {}} {
		wantError(t, errorOf(Solve(ctx, none, Options{})), ErrInput, "problem")
		wantError(t, errorOf(Check(none, solution, Options{})), ErrInput, "problem")
		wantError(t, errorOf(Inspect(none, Options{})), ErrInput, "problem")
		wantError(t, errorOf(ReadSolution(strings.NewReader("1"), "", none, ReadOptions{})), ErrInput, "problem")
	}
	for _, none := range []*Solution{nil, {}} {
		wantError(t, errorOf(Check(problem, none, Options{})), ErrInput, "solution is nil")
		wantError(t, none.Write(io.Discard), ErrInput, "solution")
		if len(none.Variables())+len(none.X().Dense())+len(slices.Collect(none.Y().Entries())) != 0 {
			t.Error("no solution has numbers")
		}
	}
	wantError(t, errorOf(ReadProblem(nil, "", ReadOptions{})), ErrInput, "reader")
	wantError(t, errorOf(ReadSolution(nil, "", problem, ReadOptions{})), ErrInput, "reader")
	wantError(t, solution.Write(nil), ErrInput, "writer")
}

func TestAPointOfAnotherShapeIsRefused(t *testing.T) {
	point := must(Solve(t.Context(), denseProblem(2), Options{})).Solution
	for words, other := range map[string]*Problem{
		"has 1 variables, and the problem 6": example("pentagon.dat-s"),
		"has other blocks":                   denseProblem(3),
		"other blocks than":                  parsed("1\n1\n-2\n1\n1 1 1 1 1\n"),
	} {
		wantError(t, errorOf(Solve(t.Context(), other, Options{Start: point})), ErrInput, words)
		wantError(t, errorOf(Check(other, point, Options{})), ErrInput, words)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, tolerance := range []Number{Float(1), Float(math.NaN()), Float(-1e-9), must(ParseNumber("-1e-400"))} {
		wantError(t, errorOf(Solve(t.Context(), denseProblem(2), Options{Tolerance: tolerance})), ErrOptions, "tolerance")
	}
	wantError(t, Options{Method: "slow"}.Validate(), ErrOptions, "slow")
	wantError(t, errorOf(ReadProblemFile("examples/lcp.sdlcp", ReadOptions{Duplicates: "first"})), ErrOptions, "first")
	wantError(t, errorOf(ParseNumber("ten")), ErrInput, "ten")
}

func TestErrorsHavePublicTypes(t *testing.T) {
	_, err := ReadProblem(strings.NewReader("1\n1\n0\n"), "name", ReadOptions{})
	if e, ok := errors.AsType[*FileError](err); !ok || e.File != "name" || e.Line != 3 {
		t.Errorf("a bad file gives %#v", err)
	}
	result, err := Solve(t.Context(), denseProblem(2), Options{MemoryLimit: 1000})
	if e, ok := errors.AsType[*MemoryError](err); !ok || e.Limit != 1000 || e.Needed <= e.Limit || result.Solution != nil {
		t.Errorf("too little memory gives %#v and %v", err, result)
	}
	// With x + y = 1, y falls as x rises.
	_, err = Solve(t.Context(), parsed("1\n0\n1\n1\n1\n1 X 1 1 1 1\n1 Y 1 1 1 1\n"), Options{})
	if e, ok := errors.AsType[*PremiseError](err); !ok || !(e.Direction.X().Dense()[0][0]*e.Direction.Y().Dense()[0][0] < 0) {
		t.Errorf("a problem that is not monotone gives %#v", err)
	}
}

func TestOurPanicBecomesAnError(t *testing.T) {
	// No constructor lets such data through.
	broken := &Problem{data: &sdlcp.Conic{Blocks: []sdlcp.Block{{Size: 2}}, Cost: []float64{1}, F: []sdlcp.Sparse{nil, {{Block: 9, Value: 1}}}}}
	point := must(Solve(t.Context(), denseProblem(2), Options{})).Solution
	for i, err := range []error{
		errorOf(Solve(t.Context(), broken, Options{})), errorOf(Check(broken, point, Options{})), errorOf(Inspect(broken, Options{})),
	} {
		if e, ok := errors.AsType[*InternalError](err); !ok || !strings.Contains(e.Cause, "out of range") || !strings.Contains(e.Stack, "/internal/") {
			t.Errorf("call %d gives %#v", i, err)
		}
	}
}

func TestTheCallersPanicIsNotSwallowed(t *testing.T) {
	const cause = "the caller's"
	solve := func(o Options) func() error {
		return func() error { return errorOf(Solve(t.Context(), denseProblem(2), o)) }
	}
	for name, call := range map[string]func() error{
		"OnStart":     solve(Options{OnStart: func(Setup) { panic(cause) }}),
		"OnIteration": solve(Options{OnIteration: func(Record) { panic(cause) }}),
		"Checkpoint":  solve(Options{Checkpoint: func(*Solution) error { panic(cause) }}),
		"Warn": func() error {
			return errorOf(ReadProblem(strings.NewReader("title\n1\n1\n1\n1\n"), "", ReadOptions{Warn: func(Warning) { panic(cause) }}))
		},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if got := recover(); got != cause {
					t.Errorf("recovered %v", got)
				}
			}()
			t.Errorf("returned %v", call())
		})
	}
}

func TestCheckpointsAreOwnedAndTheirErrorComesWithTheResult(t *testing.T) {
	var kept []*Solution
	var texts []string
	result, err := Solve(t.Context(), example("petersen.dat-s"), Options{Order: 1, Checkpoint: func(s *Solution) error {
		kept, texts = append(kept, s), append(texts, written(t, s))
		if len(kept) == 3 {
			return io.ErrShortWrite
		}
		return nil
	}})
	if !errors.Is(err, io.ErrShortWrite) || result.Solution == nil || len(kept) != 3 {
		t.Fatalf("%v and %+v after %d checkpoints", err, result, len(kept))
	}
	for i, s := range kept {
		if written(t, s) != texts[i] {
			t.Errorf("checkpoint %d changed", i)
		}
	}
}

func TestASolutionKeepsEveryDigitAndCannotBeChanged(t *testing.T) {
	problem, options := example("pentagon.dat-s"), Options{Tolerance: must(ParseNumber("1e-400"))}
	solution := must(Solve(t.Context(), problem, options)).Solution
	text := written(t, solution)

	solution.Variables()[0].Big().SetInt64(9)
	solution.Variables()[1] = Float(9)
	solution.Y().Dense()[0][0] = 9
	for e := range solution.Y().Entries() {
		e.Value.Big().SetInt64(9)
	}
	if written(t, solution) != text {
		t.Error("the solution changed")
	}

	again := must(ReadSolution(strings.NewReader(text), "text", problem, ReadOptions{}))
	if got := must(Check(problem, again, options)); got.Status != Optimal {
		t.Errorf("read back, it is %s with errors %v", got.Status, got.DIMACS)
	}
}

func TestDenseBlocksAndEntriesAgreeWithTheFile(t *testing.T) {
	const file = "7\n1 1 1 2 3\n1 1 2 2 4\n1 2 2 2 5\n2 2 1 1 6\n"
	s := must(ReadSolution(strings.NewReader(file), "file", must(NewSDP(smallSDP())), ReadOptions{}))
	if got := s.X().Dense(); !slices.EqualFunc(got, [][]float64{{0, 3, 3, 4}, {0, 5}}, slices.Equal) {
		t.Errorf("X = %v", got)
	}
	if got := slices.Collect(s.Y().Entries()); !slices.Equal(got, []Entry[Number]{{1, 0, 0, Float(6)}}) {
		t.Errorf("Y = %v", got)
	}
}

// The rows differ only in their signs, so their magnitudes do not tell which is whose opposite.
func TestPresolveFindsEveryDenseEqualityOfSigns(t *testing.T) {
	const equalities, variables = 60, 80
	random := rand.New(rand.NewPCG(1, 2))
	model := Conic[float64]{
		Variables:   []Block{{Cone: Free, Size: variables}},
		Constraints: []Block{{Cone: Nonnegative, Size: 2 * equalities}, {Cone: Nonnegative, Size: variables}},
	}
	for j := range variables {
		x := Place{Row: j}
		for i := range equalities {
			a := float64(1 - 2*random.IntN(2))
			model.Matrix = append(model.Matrix, Coefficient[float64]{Place{Row: i}, x, a}, Coefficient[float64]{Place{Row: equalities + i}, x, -a})
		}
		// With x ≥ −1 the sum of x has a minimum.
		bound := Place{Block: 1, Row: j}
		model.Matrix = append(model.Matrix, Coefficient[float64]{bound, x, 1})
		model.Constant, model.Cost = append(model.Constant, Term[float64]{bound, 1}), append(model.Cost, Term[float64]{x, 1})
	}
	notes, found := must(Inspect(must(NewConic(model)), Options{})).Presolve, 0.0
	for _, note := range notes {
		if note.Code == "solved_equalities" || note.Code == "held_equalities" {
			found += note.Figure
		}
	}
	if found != equalities {
		t.Errorf("the notes %v count %v equalities, want %d", notes, found, equalities)
	}
}

// Run it with -race too.
func TestConcurrentSolvesShareAProblemAndAStart(t *testing.T) {
	var group sync.WaitGroup
	for _, problem := range []*Problem{example("petersen.dat-s"), example("correlation.sdlcp"), denseProblem(70)} {
		rough := must(Solve(t.Context(), problem, Options{Tolerance: Float(1e-3)})).Solution
		variants := []Options{{Threads: 2}, {Threads: 1, Order: 2, Start: rough}}
		if len(problem.Blocks()) == 1 && problem.Blocks()[0].Size <= 10 {
			wide := must(Solve(t.Context(), problem, Options{Tolerance: Float(1e-35)})).Solution
			variants = append(variants, Options{Threads: 2, Tolerance: Float(1e-20)}, Options{Threads: 1, Tolerance: Float(1e-60), Start: wide})
		}
		for _, options := range variants {
			alone := must(Solve(t.Context(), problem, options))
			want := written(t, alone.Solution)
			for range 3 {
				group.Go(func() {
					if written(t, must(Solve(t.Context(), problem, options)).Solution) != want {
						t.Errorf("%+v: the answer differs from that of a lone solve", options)
					}
					if got := must(Check(problem, alone.Solution, options)).Status; got != Optimal {
						t.Errorf("%+v: the shared solution is %s", options, got)
					}
				})
			}
		}
	}
	group.Wait()
}

func metric(name string) uint64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func liveBytes() int {
	// The second collection empties the pools.
	runtime.GC()
	runtime.GC()
	return int(metric("/gc/heap/live:bytes"))
}

func TestKeptResultsPinOnlyTheirOwnNumbers(t *testing.T) {
	const n, count, float64Bytes = 150, 10, 8
	before := liveBytes()
	var kept []Result
	for range count {
		kept = append(kept, must(Solve(t.Context(), denseProblem(n), Options{Threads: 1})))
	}
	pinned, own := liveBytes()-before, count*n*(n+1)*float64Bytes
	if pinned < own/2 || pinned > own*3/2 {
		t.Errorf("%d results pin %d bytes, and their triangles take %d", count, pinned, own)
	}
	runtime.KeepAlive(kept)
}

func TestTheCollectorIsLeftAlone(t *testing.T) {
	settings := func() [2]uint64 { return [2]uint64{metric("/gc/gogc:percent"), metric("/gc/gomemlimit:bytes")} }
	// Settings of the test's own show a change even if an earlier solve made it too.
	defer debug.SetGCPercent(debug.SetGCPercent(123))
	want := settings()
	check := func(Record) {
		if got := settings(); got != want {
			t.Errorf("the settings went from %v to %v", want, got)
		}
	}
	must(Solve(t.Context(), example("pentagon.dat-s"), Options{OnIteration: check}))
	check(Record{})
}

func TestCertifyRefusalsAndStops(t *testing.T) {
	pentagon := example("pentagon.dat-s")
	wantError(t, errorOf(Certify(t.Context(), nil, CertifyOptions{})), ErrInput, "nil")
	wantError(t, errorOf(Certify(t.Context(), example("lcp.sdlcp"), CertifyOptions{})), ErrInput, "no objective")
	wantError(t, errorOf(Certify(t.Context(), pentagon, CertifyOptions{Solve: Options{Threads: -1}})), ErrOptions, "thread")
	wantError(t, errorOf(CheckProof(t.Context(), pentagon, new(Proof), Options{})), ErrInput, "nil")
	other := must(Certify(t.Context(), example("mantel.dat-s"), CertifyOptions{})).Proof
	wantError(t, errorOf(CheckProof(t.Context(), pentagon, other, Options{})), ErrProof, "other data")

	ctx, cancel := context.WithCancel(t.Context())
	found := must(Certify(ctx, pentagon, CertifyOptions{Solve: Options{OnIteration: func(Record) { cancel() }}}))
	if found.Status != Interrupted || found.Proof != nil || found.LowerReason == "" {
		t.Errorf("%+v", found)
	}
}

// largestEigenvalue maximises 10 + C•X over Hermitian X ⪰ 0 of trace 1, for C = [0 i; −i 0]. It goes in as its dual.
func largestEigenvalue() Conic[float64] {
	return Conic[float64]{
		Maximise: true, Offset: 10, Variables: []Block{{Cone: Hermitian, Size: 2}}, Constraints: []Block{{Cone: Zero, Size: 1}},
		Cost:     []Term[float64]{{Place{Row: 0, Col: 1, Imaginary: true}, 1}},
		Constant: []Term[float64]{{Value: -1}},
		Matrix:   []Coefficient[float64]{{Variable: Place{Row: 0, Col: 0}, Value: 1}, {Variable: Place{Row: 1, Col: 1}, Value: 1}},
	}
}

func TestAHermitianAnswerHasItsSigns(t *testing.T) {
	problem := must(NewConic(largestEigenvalue()))
	var (
		last       Record
		checkpoint *Solution
	)
	result := must(Solve(t.Context(), problem, Options{
		OnIteration: func(r Record) { last = r }, CheckpointInterval: 1,
		Checkpoint: func(s *Solution) error { checkpoint = s; return nil },
	}))
	checked := must(Check(problem, result.Solution, Options{}))
	for _, objective := range []Number{result.PrimalObjective, result.DualObjective, last.PrimalObjective, checked.DualObjective} {
		if math.Abs(objective.Float64()-11) > 1e-6 {
			t.Errorf("an objective is %v, want 11", objective)
		}
	}
	x := checked.Solution.Conic().X[0].Complexes()
	if math.Abs(imag(x[1])-0.5) > 1e-6 || x[2] != complex(real(x[1]), -imag(x[1])) || checkpoint.Conic() == nil {
		t.Errorf("X = %v, want [1 i; −i 1]/2", x)
	}
	variables, constraints := problem.Cones()
	if !slices.Equal(slices.Concat(variables, constraints), []Block{{Cone: Hermitian, Size: 2}, {Cone: Zero, Size: 1}}) {
		t.Errorf("the cones are %v and %v", variables, constraints)
	}
}

func TestAnSDPHasNoConicParts(t *testing.T) {
	problem := denseProblem(2)
	variables, constraints := problem.Cones()
	if variables != nil || constraints != nil || must(Solve(t.Context(), problem, Options{})).Solution.Conic() != nil || (*Solution)(nil).Conic() != nil {
		t.Error("it has some")
	}
}

func TestModelsWithMissingParts(t *testing.T) {
	one := []Term[float64]{{Value: 1}}
	for i, c := range []struct {
		model Conic[float64]
		want  Status
	}{
		{Conic[float64]{}, Optimal},
		{Conic[float64]{Variables: []Block{{Cone: Free, Size: 2}}}, Optimal},
		{Conic[float64]{Variables: []Block{{Cone: Free, Size: 2}}, Cost: one}, DualInfeasible},
		{Conic[float64]{Variables: []Block{{Cone: Semidefinite, Size: 2}}, Cost: one}, Optimal},
		{Conic[float64]{Variables: []Block{{Cone: Semidefinite, Size: 2}}, Cost: one, Maximise: true}, DualInfeasible},
		{Conic[float64]{Constraints: []Block{{Cone: Nonnegative, Size: 1}}, Constant: one}, Optimal},
		{Conic[float64]{Constraints: []Block{{Cone: Zero, Size: 1}}, Constant: one}, PrimalInfeasible},
	} {
		c.model.Offset = 2.5
		for _, options := range []Options{{}, {NoPresolve: true}} {
			result := must(Solve(t.Context(), must(NewConic(c.model)), options))
			if result.Status != c.want || c.want == Optimal && math.Abs(result.PrimalObjective.Float64()-2.5) > 1e-6 {
				t.Errorf("case %d, NoPresolve %v: %s at %v, want %s", i, options.NoPresolve, result.Status, result.PrimalObjective, c.want)
			}
		}
	}
}

// account is what a run says of the primal and of the dual.
type account struct {
	status, likely Status
	hints          []Hint
	// Each pair has the primal's number, and then the dual's.
	objectives, errors [][2]float64
	gaps               [2]float64
}

func accountOf(t *testing.T, problem *Problem, options Options) (a account) {
	t.Helper()
	pair := func(first, second Number) [2]float64 { return [2]float64{first.Float64(), second.Float64()} }
	options.OnIteration = func(r Record) {
		a.objectives = append(a.objectives, pair(r.PrimalObjective, r.DualObjective))
		a.errors = append(a.errors, pair(r.PrimalResidual, r.DualResidual))
	}
	r := must(Solve(t.Context(), problem, options))
	d := r.DIMACS
	a.status, a.likely, a.hints, a.gaps = r.Status, r.Likely, r.Hints, pair(d[4], d[5])
	a.objectives = append(a.objectives, pair(r.PrimalObjective, r.DualObjective))
	a.errors = append(a.errors, pair(d[2], d[0]), pair(d[3], d[1]))
	return a
}

// mirror turns the account of an SDP into that of its dualOf.
func (a *account) mirror() {
	other := strings.NewReplacer("primal", "dual", "dual", "primal", "x_grows", "y_grows", "y_grows", "x_grows").Replace
	a.status, a.likely = Status(other(string(a.status))), Status(other(string(a.likely)))
	for i, hint := range a.hints {
		a.hints[i].Code = other(hint.Code)
		if hint.Code == "stalled" {
			slices.Reverse(hint.Figures)
		}
	}
	for i, pair := range a.objectives {
		a.objectives[i] = [2]float64{-pair[1], -pair[0]}
	}
	for i := range a.errors {
		slices.Reverse(a.errors[i][:])
	}
}

// agrees allows for rounding, since the final errors are measured on each problem's own data.
func (a *account) agrees(b account) bool {
	isNear := func(x, y float64) bool {
		return math.Abs(x-y) <= 1e-12+1e-9*math.Abs(x) || math.IsNaN(x) && math.IsNaN(y)
	}
	areNear := func(x, y [2]float64) bool { return isNear(x[0], y[0]) && isNear(x[1], y[1]) }
	areAlike := func(x, y Hint) bool { return x.Code == y.Code && slices.EqualFunc(x.Figures, y.Figures, isNear) }
	return a.status == b.status && a.likely == b.likely && slices.EqualFunc(a.hints, b.hints, areAlike) &&
		slices.EqualFunc(a.objectives, b.objectives, areNear) && slices.EqualFunc(a.errors, b.errors, areNear) && areNear(a.gaps, b.gaps)
}

// dualOf states the dual of an SDP as a model, in which Y is the variable and the objective −F_0•Y is minimised.
func dualOf(problem *Problem) *Problem {
	sdp := problem.data.(*sdlcp.Conic)
	model := Conic[float64]{Variables: sdp.Blocks, Constraints: []Block{{Cone: Zero, Size: sdp.M()}}}
	place := func(e sdlcp.Entry) Place { return Place{Block: int(e.Block), Row: int(e.Row), Col: int(e.Col)} }
	for _, e := range sdp.F[0] {
		model.Cost = append(model.Cost, Term[float64]{place(e), -e.Value})
	}
	for i, f := range sdp.F[1:] {
		model.Constant = append(model.Constant, Term[float64]{Place{Row: i}, sdp.Cost[i]})
		for _, e := range f {
			model.Matrix = append(model.Matrix, Coefficient[float64]{Place{Row: i}, place(e), -e.Value})
		}
	}
	return must(NewConic(model))
}

// The model goes in as its dual, which is the SDP, so the two runs take the same steps.
func TestADualisedResultChangesSides(t *testing.T) {
	const (
		barelyNoX  = "1\n1\n2\n0\n0 1 1 2 -1\n1 1 1 1 1\n"
		barelyNoY  = "2\n1\n3\n0 -1\n0 1 3 3 -1\n1 1 1 1 1\n2 1 1 3 1\n2 1 2 2 1\n"
		unattained = "2\n1\n2\n1 0\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n"
	)
	for i, c := range []struct {
		file    string
		options Options
		hint    string
	}{
		{barelyNoY, Options{MaxIterations: 2}, "raise_iterations"},
		{barelyNoY, Options{FixedPrecision: true}, "likely_primal_infeasible"},
		{barelyNoY, Options{DualRayResidual: 1e-4}, "likely_primal_infeasible"},
		{barelyNoX, Options{PrimalRayResidual: 1e-4}, "likely_dual_infeasible"},
		{unattained, Options{}, "y_grows"},
		{barelyNoY, Options{FixedPrecision: true, Method: Fast, Gamma: 1e-12}, "stalled"},
	} {
		sdp, options := parsed(c.file), c.options
		options.NoPresolve = true
		want := accountOf(t, sdp, options)
		want.mirror()
		options.PrimalRayResidual, options.DualRayResidual = options.DualRayResidual, options.PrimalRayResidual
		got := accountOf(t, dualOf(sdp), options)
		if !got.agrees(want) {
			t.Errorf("case %d: got %+v, want %+v", i, got, want)
		}
		if !slices.ContainsFunc(got.hints, func(h Hint) bool { return h.Code == c.hint }) {
			t.Errorf("case %d: the hints %v lack %s", i, got.hints, c.hint)
		}
	}
}

func TestASolverTakesNewNumbersUntilItIsClosed(t *testing.T) {
	s := NewSolver()
	// Minimise c·x with x ≥ b.
	for _, data := range [][2]float64{{1, 2}, {3, 2}, {3, -5}} {
		c, b := data[0], data[1]
		problem := must(NewSDP(SDP[float64]{Blocks: []Block{{Cone: Nonnegative, Size: 1}}, Cost: []float64{c}, F: [][]Entry[float64]{{{Value: b}}, {{Value: 1}}}}))
		result := must(s.Solve(t.Context(), problem, Options{}))
		if got := result.PrimalObjective.Float64(); result.Status != Optimal || math.Abs(got-c*b) > 1e-6 {
			t.Errorf("%s at %v, want the optimum %v", result.Status, got, c*b)
		}
	}
	s.Close()
	s.Close()
	wantError(t, errorOf(s.Solve(t.Context(), denseProblem(2), Options{})), ErrInput, "closed")
}
