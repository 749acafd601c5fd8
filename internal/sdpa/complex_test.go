package sdpa

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// The first complex value is on line 6, after a real one.
const (
	complexSample  = "1\n3\n2 2 -1\n3\n1 1 1 1 1\n0 1 1 2 0.5-0.25j\n1 2 1 2 2+0j\n1 3 1 1 4\n"
	complexListing = "[{Hermitian 2} {semidefinite 2} {nonnegative 1}] " +
		"[A {0 0 0} 1 A {1 0 1} 2 A {2 0 0} 4 b {0 0 1} -0.5 b {0 1 0} 0.25]"
)

// parseText returns no lists unless the file is complex.
func parseText(text string, duplicates textfile.Duplicates) (m *sdlcp.Triplets, warnings string, err error) {
	options := textfile.Options{Duplicates: duplicates, Warn: func(w textfile.Warning) { warnings += w.String() }}
	err = textfile.Read(strings.NewReader(text), "f", options, func(s *textfile.Scanner) error {
		problem, err := Parse(s)
		if err == nil && sdlcp.FormatOf(problem) == sdlcp.ComplexSDPA {
			m = sdlcp.TripletsOf(problem.(*sdlcp.Conic))
		}
		return err
	})
	return m, warnings, err
}

func listComplex(m *sdlcp.Triplets) string {
	var cones, lines []string
	for _, b := range m.Constraints {
		cones = append(cones, fmt.Sprintf("{%s %d}", sdlcp.ConeName(b.Cone), b.Size))
	}
	for _, t := range m.Constant {
		lines = append(lines, fmt.Sprint("b ", t.Position, " ", datum(t.Value).Text(&m.Decimals)))
	}
	for _, c := range m.Matrix {
		lines = append(lines, fmt.Sprint("A ", c.Constraint, " ", datum(c.Value).Text(&m.Decimals)))
	}
	slices.Sort(lines)
	return fmt.Sprint(cones, lines)
}

// withEntry returns the complex sample with other lines for its line 6.
func withEntry(lines string) string {
	return strings.Replace(complexSample, "0 1 1 2 0.5-0.25j", lines, 1)
}

func TestComplexSpellings(t *testing.T) {
	for _, c := range []struct {
		lines      string
		duplicates textfile.Duplicates
		warning    string
	}{
		{lines: "0 1 1 2 0.5-0.25j"},
		{lines: "0 1 1 2 (5e-1-2.5E-01J) * as Python prints it"},
		{lines: "0,1,1,2,.5+-.25i"},
		{lines: "0 1 2 1 0.5+0.25j"},
		{lines: "0 1 1 2 0.5\n0 1 1 2 -0.25j", duplicates: textfile.SumDuplicates},
		{lines: "0 1 1 2 0.25-1j\n0 1 2 1 0.25-0.75j", duplicates: textfile.SumDuplicates},
		{lines: "0 1 1 2 0.5-0.25j\n0 1 1 1 0j\n0 2 1 2 1+1j\n0 2 1 2 0", duplicates: textfile.LastDuplicate},
		{lines: "0 1 1 2 0.5-0.25j\n0 1 2 1 0.5+0.25j", warning: "line 7: entries (i, j) and (j, i) are both given, with conjugate values"},
		{lines: "0 1 1 2 0.5-0.25j\n0 2 1 1 1e-17j", warning: "line 7: dropped a tiny imaginary part"},
	} {
		m, warnings, err := parseText(withEntry(c.lines), c.duplicates)
		if err != nil || m == nil {
			t.Fatalf("%q: %v", c.lines, err)
		}
		checkWarning(t, warnings, c.warning)
		if listComplex(m) != complexListing || m.Notation.Format != sdlcp.ComplexSDPA || m.Cost[0].Float != 3 {
			t.Errorf("%q: read %s", c.lines, listComplex(m))
		}
	}
}

func TestComplexRefusals(t *testing.T) {
	for lines, cause := range map[string]string{
		"0 1 2 1 0.5-0.25j":  "is 0.5-0.25j, but its mirror image on line 6 is 0.5-0.25j, which is not its conjugate",
		"0 1 1 2 1":          "already given on line 6",
		"0 1 2 2 1+0.5j":     "the diagonal of a Hermitian matrix is real",
		"0 2 1 2 1+j":        "neither a decimal number nor a complex one",
		"0 2 1 2 1.5.5j":     "neither a decimal number nor a complex one",
		"0 2 1 2 1+nanj":     "neither a decimal number nor a complex one",
		"0 2 1 2 1+1e999j":   "too large",
		"0 2 1 2 1 + 2j":     "expected 5 fields",
		"0 2 1 3 1+2j":       "the column must be from 1 to 2",
		"2 2 1 2 1+2j":       "the matrix number must be from 0 to 1",
		"0 2 1 2 0,5-0,25j ": "decimal comma",
	} {
		_, _, err := parseText(withEntry("0 1 1 2 0.5-0.25j\n"+lines), "")
		checkError(t, err, 7, cause)
	}
}

// FuzzReadComplex checks that any input gives a printable *textfile.Error, or a model with each place once and within its cone.
func FuzzReadComplex(f *testing.F) {
	f.Add(complexSample, uint8(0))
	f.Add(withEntry("0 1 1 2 0.25-1e-400j\n0 1 2 1 (1+-2i)"), uint8(1))
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		m, _, err := parseText(text, ruleFor(choice))
		if err != nil {
			checkPrintable(t, err)
		}
		seen := map[[2]sdlcp.Position]bool{}
		if m == nil {
			return
		}
		all := m.Matrix
		for _, b := range m.Constant {
			all = append(all, sdlcp.Coefficient{Constraint: b.Position, Variable: sdlcp.Position{Block: -1}, Value: b.Value})
		}
		for _, c := range all {
			key, at, cone := [2]sdlcp.Position{c.Constraint, c.Variable}, c.Constraint, m.Constraints[c.Constraint.Block]
			fits := int(max(at.Row, at.Col)) < cone.Size && (at.Row == at.Col || cone.Cone == sdlcp.Hermitian || cone.Cone.IsMatrix() && at.Row < at.Col)
			if rounded, _ := m.Decimals.Exact(c.Decimal, c.Float).Float64(); seen[key] || !fits || rounded != c.Float || datum(c.Value).IsZero() {
				t.Fatalf("entry %v in %v", c, cone)
			}
			seen[key] = true
		}
	})
}
