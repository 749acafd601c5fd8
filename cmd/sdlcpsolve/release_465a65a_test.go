//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
)

// Release 465a65a wrote a conic model's proofs, checkpoints and csdp solutions in terms of the SDP that restates it.
// These tests know only the command line, so they hold however the model is solved.

// reported has the keys of solve, check and certify that the tests compare.
type reported struct {
	Status         string
	Primal         *float64 `json:"primal_objective"`
	Dual           *float64 `json:"dual_objective"`
	Lower          *float64 `json:"lower_bound"`
	Upper          *float64 `json:"upper_bound"`
	Optimum        string
	Iterations     int
	Factorizations int
	SplitSteps     int `json:"split_steps"`
}

func (r reported) String() string {
	text, _ := json.Marshal(r)
	return string(text)
}

// agrees compares the verdicts and their values, but not the work.
func (r reported) agrees(other reported, tolerance float64) bool {
	same := func(a, b *float64) bool {
		return a == b || a != nil && b != nil && within(*a, *b, tolerance)
	}
	return r.Status == other.Status && r.Optimum == other.Optimum &&
		same(r.Primal, other.Primal) && same(r.Dual, other.Dual) && same(r.Lower, other.Lower) && same(r.Upper, other.Upper)
}

func within(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance*(1+math.Abs(b)) }

var exitCodeOf = map[string]int{"optimal": 0, "primal_infeasible": 3, "dual_infeasible": 4, "inaccurate": 5}

func decoded[T any](t *testing.T, text string) (value T) {
	t.Helper()
	must(t, json.Unmarshal([]byte(text), &value))
	return value
}

// reports runs the program, and expects the verdict that is wanted, to a relative tolerance.
func reports(t *testing.T, want reported, tolerance float64, arguments string) (got reported, warnings string) {
	t.Helper()
	out, warnings := exitsWith(t, exitCodeOf[want.Status], arguments+" --format json")
	got = decoded[reported](t, out)
	if !got.agrees(want, tolerance) {
		t.Errorf("%s:\n got %v\nwant %v", arguments, got, want)
	}
	return got, warnings
}

// opens checks a file of the release, which must give no warning and the values that it gave then.
func opens(t *testing.T, want reported, arguments string) {
	t.Helper()
	if _, warnings := reports(t, want, 1e-11, "check "+arguments); warnings != "" {
		t.Errorf("check %s: %s", arguments, warnings)
	}
}

// solved is how near two optimal objectives are.
const solved = 1e-7

// forEachProblem gives the name of each file in problems/, and the release's verdict on it.
func forEachProblem(t *testing.T, test func(t *testing.T, name string, verdict reported)) {
	t.Helper()
	inRelease(t, "465a65a")
	problems, err := os.ReadDir("problems")
	must(t, err)
	for _, problem := range problems {
		name := problem.Name()
		t.Run(name, func(t *testing.T) { test(t, name, verdictOn(t, name)) })
	}
}

func verdictOn(t *testing.T, name string) reported {
	t.Helper()
	return decoded[reported](t, contentOf(t, "answers/"+name+".json"))
}

func TestReleasedAnswersOpenWhole(t *testing.T) {
	forEachProblem(t, func(t *testing.T, name string, verdict reported) {
		for _, ending := range []string{"sol", "json", "npz", "mat"} {
			answer := "answers/" + name + "." + ending
			opens(t, verdict, "problems/"+name+" "+answer)
			warm, _ := reports(t, verdict, solved, "solve problems/"+name+" --start "+answer)
			// A ray is no start, and presolve leaves nothing of free.mat to start from.
			if verdict.Status == "optimal" && name != "free.mat" && warm.Iterations > 1 {
				t.Errorf("%d iterations from %s", warm.Iterations, answer)
			}
		}
	})
}

func TestReleasedAnswersKeepTheirDigits(t *testing.T) {
	inRelease(t, "465a65a")
	for _, name := range []string{"primal-max.cbf", "hermitian.mat"} {
		verdict := verdictOn(t, name+"-40")
		for _, ending := range []string{"sol", "json"} {
			answer := "answers/" + name + "-40." + ending
			opens(t, verdict, "problems/"+name+" "+answer+" --digits 40")
			reports(t, verdict, solved, "solve problems/"+name+" --digits 40 --max-iter 1 --start "+answer)
		}
	}
}

func TestReleasedProofsHold(t *testing.T) {
	forEachProblem(t, func(t *testing.T, name string, _ reported) {
		if filepath.Ext(name) != ".sdlcp" {
			opens(t, decoded[reported](t, contentOf(t, "proofs/"+name+".json")), "problems/"+name+" proofs/"+name+".proof")
		}
	})
}

func TestReleasedCheckpointsGoOnWithOrWithoutTheirState(t *testing.T) {
	inRelease(t, "465a65a")
	for line := range strings.Lines(contentOf(t, "checkpoints/runs.txt")) {
		words := strings.Fields(line)
		point, problem, run := words[0], words[1], "solve "+strings.Join(words[1:], " ")
		t.Run(filepath.Base(point), func(t *testing.T) {
			opens(t, decoded[reported](t, contentOf(t, strings.TrimSuffix(point, ".sol")+".json")), problem+" "+point)
			verdict := verdictOn(t, filepath.Base(problem))
			cold, _ := reports(t, verdict, solved, run)
			must(t, os.WriteFile("alone.sol", []byte(contentOf(t, point)), 0o666))
			// A state that no longer fits may be passed over, with a warning.
			for _, start := range []string{"alone.sol", point + " --checkpoint " + point} {
				warm, _ := reports(t, verdict, solved, run+" --start "+start)
				if warm.Iterations+warm.SplitSteps >= cold.Iterations+cold.SplitSteps {
					t.Errorf("from %s: %v\nfrom the beginning: %v", start, warm, cold)
				}
			}
		})
	}
}

func TestReleasedBatchOfConicModelsGoesOn(t *testing.T) {
	inRelease(t, "465a65a")
	mergeAndResume(t, "problems/blocks.dat-s problems/dual-infeasible.cbf problems/hermitian.mat problems/primal-max.cbf problems/quadratic.sdlcp")

	// One iteration comes near the optimum only from the batch's point, which is filed under its tolerance.
	out, _ := exitsWith(t, 0, "bench problems/dual-min.cbf --order 1 --digits 5000 --max-iter 1 --format json --output new.csv --resume --checkpoint-dir points")
	got := decoded[struct{ Runs []reported }](t, out).Runs[0]
	left, err := os.ReadDir("points")
	must(t, err)
	if got.Primal == nil || !within(*got.Primal, *verdictOn(t, "dual-min.cbf").Primal, solved) || len(left) != 0 {
		t.Errorf("%d files are left after %v", len(left), got)
	}
}

func TestSolutionsHaveTheReleasedShape(t *testing.T) {
	forEachProblem(t, func(t *testing.T, name string, verdict reported) {
		got, _ := reports(t, verdict, solved, "solve problems/"+name+" --solution-format csdp -o new.sol")
		opens(t, got, "problems/"+name+" new.sol")
		variables, values := csdpValues(t, "new.sol")
		releasedVariables, released := csdpValues(t, "answers/"+name+".sol")
		if variables != releasedVariables {
			t.Errorf("%d variables, want %d", variables, releasedVariables)
		}
		// Zeros are left out, so only the values show that each entry is in its place. That takes a unique solution.
		if verdict.Status != "optimal" || name == "free.mat" {
			return
		}
		for _, places := range []map[string]float64{released, values} {
			for place := range places {
				if !within(values[place], released[place], 1e-2) {
					t.Fatalf("entry %s is %g, want %g", place, values[place], released[place])
				}
			}
		}
	})
}

// csdpValues returns the length of line one, and every number of the file by its place.
func csdpValues(t *testing.T, path string) (variables int, values map[string]float64) {
	t.Helper()
	values = map[string]float64{}
	add := func(place, word string) {
		value, err := strconv.ParseFloat(word, 64)
		must(t, err)
		values[place] = value
	}
	first, rest, _ := strings.Cut(contentOf(t, path), "\n")
	for word := range strings.FieldsSeq(first) {
		variables++
		add(fmt.Sprint("x ", variables), word)
	}
	for line := range strings.Lines(rest) {
		words := strings.Fields(line)
		add(strings.Join(words[:4], " "), words[4])
	}
	return variables, values
}

func TestAnswersHaveTheReleasedShape(t *testing.T) {
	forEachProblem(t, func(t *testing.T, name string, verdict reported) {
		got, _ := reports(t, verdict, solved, "solve problems/"+name+" --solution-format json -o new.json")
		opens(t, got, "problems/"+name+" new.json")
		parts := decoded[map[string]any](t, contentOf(t, "new.json"))
		for key, released := range decoded[map[string]any](t, contentOf(t, "answers/"+name+".json")) {
			if part, ok := parts[key]; !ok || !reflect.DeepEqual(zeroed(part), zeroed(released)) {
				t.Errorf("%s has the shape %v, want %v", key, zeroed(part), zeroed(released))
			}
		}
	})
}

// zeroed sets every number in a JSON value to zero.
func zeroed(value any) any {
	switch v := value.(type) {
	case float64:
		return 0
	case []any:
		for i := range v {
			v[i] = zeroed(v[i])
		}
	case map[string]any:
		for key := range v {
			v[key] = zeroed(v[key])
		}
	}
	return value
}
