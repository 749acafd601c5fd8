package sdpa

import (
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
)

func TestDuplicates(t *testing.T) {
	// The sample gives entry (1, 2) of F_0 the value 2.
	for _, c := range []struct {
		more   string
		choice textfile.Duplicates
		want   float64
	}{
		{"0 1 1 2 3\n0 1 1 2 4\n", textfile.SumDuplicates, 9},
		{"0 1 1 2 3\n0 1 1 2 4\n", textfile.LastDuplicate, 4},
		{"0 1 2 1 7\n", textfile.SumDuplicates, 9},
		{"0 1 2 1 7\n", textfile.LastDuplicate, 7},
		{"0 1 2 1 7\n0 1 1 2 5\n", textfile.LastDuplicate, 5},
		{"0 1 2 1 2\n", textfile.SumDuplicates, 2},
		{"0 1 2 1 2\n0 1 1 2 3\n0 1 2 1 3\n", textfile.SumDuplicates, 5},
		{"0 1 1 2 -2\n", textfile.SumDuplicates, 0},
		{"0 1 1 2 0\n", textfile.LastDuplicate, 0},
	} {
		want := sample()
		want.F[0][0].Value = c.want
		if c.want == 0 {
			want.F[0] = want.F[0][1:]
		}
		got, _, err := readText(sampleSparse+c.more, c.choice)
		checkProblem(t, got, err, want)
	}
}

func TestSumOverflows(t *testing.T) {
	_, _, err := readText(sampleSparse+"0 1 1 1 1e308\n0 1 1 1 1e308\n", textfile.SumDuplicates)
	checkError(t, err, 14, "line 13 add up")
}

func TestUnknownDuplicates(t *testing.T) {
	if _, _, err := readText(sampleSparse, "first"); err == nil {
		t.Error("an unknown choice was accepted")
	}
}
