package cbf

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// sample has every section of data and every cone, a line here for each line of the file.
var sample = strings.Join([]string{
	"VER", "3", "OBJSENSE", "MAX", // 1 to 4
	"PSDVAR", "1", "3", // 5 to 7
	"VAR", "6 3", "F 1", "QR 3", "L- 2", // 8 to 12
	"PSDCON", "2", "1", "2", // 13 to 16
	"CON", "4 3", "L= 1", "L+ 1", "Q 2", // 17 to 21
	"OBJFCOORD", "1", "0 2 1 0.5", // 22 to 24
	"OBJACOORD", "2", "0 -1", "5 0.10000000000000000001", // 25 to 28
	"OBJBCOORD", "7", // 29 and 30
	"FCOORD", "1", "3 0 1 0 2", // 31 to 33
	"ACOORD", "3", "2 4 3", "0 1 4", "1 3 0", // 34 to 38
	"BCOORD", "1", "1 5", // 39 to 41
	"HCOORD", "1", "1 2 1 0 6", // 42 to 44
	"DCOORD", "1", "0 0 0 8", // 45 to 47
}, "\n") + "\n"

const sampleListing = `maximise, offset 7
variables [{free 1} {rotated 3} {nonpositive 2} {semidefinite 3}]
constraints [{zero 1} {nonnegative 1} {second-order 2} {semidefinite 1} {semidefinite 2}]
A {0 0 0} {1 0 0} 4
A {2 0 0} {2 0 0} 3
A {2 1 1} {3 0 1} 2
A {4 0 1} {1 1 1} 6
b {1 0 0} 5
b {3 0 0} 8
c {0 0 0} -1
c {2 1 1} 0.10000000000000000001
c {3 1 2} 0.5`

// edited returns the sample with pairs of old and new text exchanged.
func edited(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sample) }

// named spells out a list of blocks.
func named(blocks []sdlcp.Block) (names []string) {
	for _, b := range blocks {
		names = append(names, fmt.Sprintf("{%s %d}", sdlcp.ConeName(b.Cone), b.Size))
	}
	return names
}

// listing spells a model out, in an order of its own.
func listing(m *sdlcp.Triplets) string {
	text := func(v sdlcp.Value) string { return textfile.Datum(v).Text(&m.Decimals) }
	var lines []string
	for _, t := range m.Cost {
		lines = append(lines, fmt.Sprint("c ", t.Position, " ", text(t.Value)))
	}
	for _, t := range m.Constant {
		lines = append(lines, fmt.Sprint("b ", t.Position, " ", text(t.Value)))
	}
	for _, c := range m.Matrix {
		lines = append(lines, fmt.Sprint("A ", c.Constraint, " ", c.Variable, " ", text(c.Value)))
	}
	slices.Sort(lines)
	sense := "minimise"
	if m.Maximise {
		sense = "maximise"
	}
	return fmt.Sprintf("%s, offset %s\nvariables %v\nconstraints %v\n%s", sense, text(m.Offset), named(m.Variables), named(m.Constraints), strings.Join(lines, "\n"))
}

// readText also returns the warnings, one a line.
func readText(text string, duplicates textfile.Duplicates) (m *sdlcp.Triplets, warnings string, err error) {
	options := textfile.Options{Duplicates: duplicates, Warn: func(w textfile.Warning) { warnings += w.String() + "\n" }}
	err = textfile.Read(strings.NewReader(text), "f", options, func(s *textfile.Scanner) (err error) {
		m, err = Parse(s)
		return err
	})
	return m, warnings, err
}

func checkListing(t *testing.T, m *sdlcp.Triplets, err error, want string) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	if got := listing(m); got != want {
		t.Fatalf("read\n%s\nwant\n%s", got, want)
	}
}

func written(t *testing.T, m *sdlcp.Triplets) string {
	t.Helper()
	var text strings.Builder
	if err := Write(&text, m); err != nil {
		t.Fatal(err)
	}
	return text.String()
}
