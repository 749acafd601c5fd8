package cbf

import (
	"errors"
	"io"
	"strings"
	"testing"
	"unicode"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func term(cone, row, col int32, value float64) sdlcp.Term {
	return sdlcp.Term{Position: sdlcp.Position{Block: cone, Row: row, Col: col}, Value: sdlcp.Value{Float: value}}
}

func TestHermitianBecomesReal(t *testing.T) {
	// The cost is [1, 2 + 3i; 2 − 3i, 0], in a matrix that stands before the scalars.
	m := &sdlcp.Triplets{
		Variables: []sdlcp.Block{{Cone: sdlcp.Hermitian, Size: 2}, {Cone: sdlcp.Free, Size: 2}},
		Cost:      []sdlcp.Term{term(0, 0, 0, 1), term(0, 0, 1, 2), term(0, 1, 0, 3), term(1, 1, 1, 4)},
	}
	got, _, err := readText(written(t, m), "")
	checkListing(t, got, err, `minimise, offset 0
variables [{free 2} {semidefinite 4}]
constraints []
c {0 1 1} 4
c {1 0 0} 1
c {1 0 1} 2
c {1 0 3} -3
c {1 1 2} 3
c {1 2 2} 1
c {1 2 3} 2`)
	if len(Caveats(m)) != 1 || Caveats(got) != nil {
		t.Errorf("caveats %q and %q", Caveats(m), Caveats(got))
	}
}

func TestMatrixWithinMatrixIsRefused(t *testing.T) {
	cones := []sdlcp.Block{{Cone: sdlcp.Semidefinite, Size: 2}}
	m := &sdlcp.Triplets{Variables: cones, Constraints: cones, Matrix: []sdlcp.Coefficient{{Value: sdlcp.Value{Float: 1}}}}
	if Write(io.Discard, m) == nil {
		t.Error("no error")
	}
}

// FuzzRead checks that any input gives a printable error, or a model that survives being written.
func FuzzRead(f *testing.F) {
	f.Add(sample, uint8(0))
	f.Add(edited("1 3 0", "2 4 1e-400")+"INT\n1\n0\nCHANGE\n", uint8(1))
	f.Add(edited("1\n1 2 1 0 6", "2\n1 2 1 0 6\n1 2 0 1 7"), uint8(2))
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		rules := []textfile.Duplicates{textfile.RefuseDuplicates, textfile.SumDuplicates, textfile.LastDuplicate}
		m, _, err := readText(text, rules[int(choice)%len(rules)])
		if err != nil {
			if !errors.As(err, new(*textfile.Error)) || strings.ContainsFunc(err.Error(), unicode.IsControl) {
				t.Fatalf("error %q", err)
			}
			return
		}
		// A sum may be spelt otherwise once it has been read as one number, so the comparison starts from there.
		once, warnings, err := readText(written(t, m), "")
		if err != nil || warnings != "" || len(once.Matrix) != len(m.Matrix) {
			t.Fatalf("error %v and warnings %q", err, warnings)
		}
		twice, _, err := readText(written(t, once), "")
		checkListing(t, twice, err, listing(once))
	})
}

func TestRoundTrip(t *testing.T) {
	m, _, err := readText(sample, "")
	checkListing(t, m, err, sampleListing)
	m, _, err = readText(written(t, m), "")
	checkListing(t, m, err, sampleListing)
}
