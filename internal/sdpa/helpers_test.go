package sdpa

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// The sample problem: four lines of header, then entries on lines 5 to 12.
const (
	sampleHeader  = "2\n2\n2 -2\n10 0.5\n"
	sampleEntries = "0 1 1 2 2\n0 2 1 1 0.5\n0 2 2 2 1\n1 1 1 1 1\n1 2 1 1 1\n2 1 1 2 0.25\n2 1 2 2 1\n2 2 2 2 1\n"
	sampleSparse  = sampleHeader + sampleEntries
	sampleDense   = sampleHeader + "{ { {0, 2}, {2, 0} } {0.5, 1} }\n{ { {1, 0}, {0, 0} } {1, 0} }\n{ { {0, 0.25}, {0.25, 1} } {0, 1} }\n"
)

func sample() *sdlcp.Conic {
	return &sdlcp.Conic{
		Blocks: []sdlcp.Block{{Size: 2}, {Cone: sdlcp.Nonnegative, Size: 2}},
		Cost:   []float64{10, 0.5},
		F: []sdlcp.Sparse{
			{at(1, 1, 2, 2), at(2, 1, 1, 0.5), at(2, 2, 2, 1)},
			{at(1, 1, 1, 1), at(2, 1, 1, 1)},
			{at(1, 1, 2, 0.25), at(1, 2, 2, 1), at(2, 2, 2, 1)},
		},
	}
}

// at takes indices as a file gives them.
func at(block, row, col int32, value float64) sdlcp.Entry {
	return sdlcp.Entry{Block: block - 1, Row: row - 1, Col: col - 1, Value: value}
}

// edited returns the sparse sample with pairs of old and new text exchanged.
func edited(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sampleSparse) }

// readText also returns the warnings, one a line.
func readText(text string, duplicates textfile.Duplicates) (*sdlcp.Conic, string, error) {
	var warnings []string
	problem, err := Read(strings.NewReader(text), "f", textfile.Options{
		Duplicates: duplicates,
		Warn:       func(w textfile.Warning) { warnings = append(warnings, w.String()) },
	})
	return problem, strings.Join(warnings, "\n"), err
}

// ruleFor turns a fuzzer's byte into a rule for duplicates.
func ruleFor(choice uint8) textfile.Duplicates {
	rules := []textfile.Duplicates{textfile.RefuseDuplicates, textfile.SumDuplicates, textfile.LastDuplicate}
	return rules[int(choice)%len(rules)]
}

func checkProblem(t *testing.T, got *sdlcp.Conic, err error, want *sdlcp.Conic) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(got.Blocks, want.Blocks) || !slices.Equal(got.Cost, want.Cost) ||
		!slices.EqualFunc(got.F, want.F, equalInFloat64) {
		t.Fatalf("read\n%v, want\n%v", got, want)
	}
}

func equalInFloat64(a, b sdlcp.Sparse) bool {
	return slices.EqualFunc(a, b, func(x, y sdlcp.Entry) bool {
		x.Decimal = y.Decimal
		return x == y
	})
}

// checkPrintable wants a *textfile.Error that is safe to show in a terminal.
func checkPrintable(t *testing.T, err error) {
	t.Helper()
	if _, ok := errors.AsType[*textfile.Error](err); !ok || strings.ContainsFunc(err.Error(), unicode.IsControl) {
		t.Fatalf("error %q", err)
	}
}

// checkWarning wants one warning that contains want, or none if want is empty.
func checkWarning(t *testing.T, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) || strings.Contains(got, "\n") || want == "" && got != "" {
		t.Errorf("warnings %q, want %q", got, want)
	}
}

func checkError(t *testing.T, err error, line int, cause string) {
	t.Helper()
	if e, ok := errors.AsType[*textfile.Error](err); !ok || e.Line != line || !strings.Contains(e.Cause, cause) {
		t.Errorf("error %v, want line %d and %q", err, line, cause)
	}
}

// ReadProblem opens a text and parses it.
func ReadProblem(r io.Reader, name string, options textfile.Options) (problem sdlcp.Problem, err error) {
	err = textfile.Read(r, name, options, func(s *textfile.Scanner) (err error) {
		problem, err = Parse(s)
		return err
	})
	return problem, err
}

// Read is ReadProblem for an SDP.
func Read(r io.Reader, name string, options textfile.Options) (*sdlcp.Conic, error) {
	problem, err := ReadProblem(r, name, options)
	sdp, _ := problem.(*sdlcp.Conic)
	return sdp, err
}
