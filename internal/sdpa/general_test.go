package sdpa

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// The header of this sample would also do for an SDPA file. Its entries are on lines 6 to 11.
const sampleGeneral = "4\n1\n1\n2\n1 0 0.5 2\n1 X 1 1 1 1\n1 z 1 -1\n2 X 1 1 2 0.5\n2 Y 1 1 2 -0.5\n3 Y 1 2 2 3\n4 X 1 2 2 1\n"

func editedGeneral(pairs ...string) string {
	return strings.NewReplacer(pairs...).Replace(sampleGeneral)
}

func readGeneral(t *testing.T, text string, options textfile.Options) *sdlcp.General {
	t.Helper()
	problem, err := ReadProblem(iotest.HalfReader(strings.NewReader(text)), "f", options)
	general, ok := problem.(*sdlcp.General)
	if !ok {
		t.Fatalf("read a %T (%v) from\n%s", problem, err, text)
	}
	return general
}

func checkGeneral(t *testing.T, got, want *sdlcp.General) {
	t.Helper()
	if !slices.Equal(got.Blocks, want.Blocks) || got.Free != want.Free || !slices.Equal(got.RHS, want.RHS) ||
		!slices.EqualFunc(slices.Concat(got.P, got.Q, got.B), slices.Concat(want.P, want.Q, want.B), equalInFloat64) {
		t.Fatalf("read\n%v, want\n%v", got, want)
	}
}

func TestGeneralForms(t *testing.T) {
	want := &sdlcp.General{
		Blocks: []sdlcp.Block{{Size: 2}}, Free: 1, RHS: []float64{1, 0, 0.5, 2},
		P: []sdlcp.Sparse{{at(1, 1, 1, 1)}, {at(1, 1, 2, 0.5)}, nil, {at(1, 2, 2, 1)}},
		Q: []sdlcp.Sparse{nil, {at(1, 1, 2, -0.5)}, {at(1, 2, 2, 3)}, nil},
		B: []sdlcp.Sparse{{{Value: -1}}, nil, nil, nil},
	}
	for _, text := range []string{
		sampleGeneral,
		strings.TrimSpace(sampleGeneral),
		"\ufeffA title\n" + strings.Repeat("\" a long comment\n", 5000) + sampleGeneral,
		editedGeneral("\n", "\r\n", " ", ",\t"),
		editedGeneral("\n", " * note\n\n", "-", "−", " ", ";"),
		editedGeneral("X", "x", "Y", "y", "z", "Z"),
		editedGeneral("1 0 0.5 2", "{1,\n0,\n5D-1,\n2} = r"),
		editedGeneral("2 X 1 1 2", "2.0 X 1 2 1", "1 z 1 -1\n", "") + "1 z 1.0 -1\n1 X 1 1 2 0\n",
	} {
		checkGeneral(t, readGeneral(t, text, textfile.Options{}), want)
	}
	checkGeneral(t, readGeneral(t, editedGeneral("z 1 -1", "z 1 -3")+"1 z 1 2\n", textfile.Options{Duplicates: textfile.SumDuplicates}), want)
}

func TestGeneralFaults(t *testing.T) {
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{editedGeneral("4\n1\n", "3\n1\n"), 1, "equations is 3, but must be 4: 3 for the independent entries of X, and 1 for"},
		{editedGeneral("4\n1\n", "4\n-1\n"), 2, "free variables must be from 0"},
		{editedGeneral("0.5 2\n", "0.5\n"), 6, "expected 4 right-hand sides but found 3"},
		{editedGeneral("1 0 0.5 2\n", ""), 5, "expected 4 right-hand sides but found 0"},
		{editedGeneral("4 X", "5 X"), 11, "equation number must be from 1 to 4"},
		{editedGeneral("4 X", "0 X"), 11, "equation number must be from 1 to 4"},
		{editedGeneral("4 X", "4 W"), 11, `expected X, Y or z after the equation number but found "W"`},
		{editedGeneral("4 X 1", "4 X1"), 11, `found "X1"`},
		{editedGeneral("4 X 1 2 2", "4 X 1 2 3"), 11, "column must be from 1 to 2"},
		{editedGeneral("4 X 1 2 2", "4 X 2 2"), 11, "expected 6 fields"},
		{editedGeneral("-0.5", "-0,5"), 9, "decimal comma"},
		{editedGeneral("z 1", "z 2"), 7, "index of z must be from 1 to 1"},
		{editedGeneral("z 1", "z 1 1 1"), 7, "expected 4 fields"},
		{editedGeneral("z 1 -1", "z 1 NaN"), 7, "not a decimal"},
		{"1\n0\n1\n1\n1\n1 z 1 1\n", 6, "no free variables"},
		{sampleGeneral + "1 z 1 2\n", 12, "the entry for z 1 in equation 1 was already given on line 7"},
		{sampleGeneral + "2 Y 1 2 1 7\n", 12, "entry (2, 1) in block 1 for Y in equation 2 is 7, but its mirror image on line 9"},
	} {
		_, err := ReadProblem(strings.NewReader(c.text), "f", textfile.Options{})
		checkError(t, err, c.line, c.cause)
	}
}

// FuzzReadGeneral checks that any input gives a printable *textfile.Error, or a problem that survives being written.
func FuzzReadGeneral(f *testing.F) {
	f.Add(sampleGeneral, uint8(0))
	f.Add(sampleGeneral+"1 z 1 1D-400\n2 y 1 2 1 .12345678901234567890\n", uint8(1))
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		problem, err := ReadProblem(strings.NewReader(text), "f", textfile.Options{Duplicates: ruleFor(choice)})
		if err != nil {
			checkPrintable(t, err)
		} else if g, ok := problem.(*sdlcp.General); ok {
			checkGeneral(t, readGeneral(t, written(t, WriteGeneral, g), textfile.Options{}), g)
		}
	})
}

func BenchmarkReadGeneral(b *testing.B) {
	const n, count = 40, 40 * 41 / 2
	random := rand.New(rand.NewPCG(7, 8))
	var text strings.Builder
	fmt.Fprintf(&text, "%d\n0\n1\n%d\n%s\n", count, n, strings.Repeat("1 ", count))
	for k := range count {
		for e := range sdlcp.Positions[float64]([]sdlcp.Block{{Size: n}}) {
			fmt.Fprintf(&text, "%d X 1 %d %d %.6g\n", k+1, e.Row+1, e.Col+1, random.NormFloat64())
		}
	}
	for b.Loop() {
		if _, err := ReadProblem(strings.NewReader(text.String()), "f", textfile.Options{}); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count*count), "ns/entry")
}
