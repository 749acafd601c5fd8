package sdpa

import (
	"math/big"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// One point of the sample problem, as it is written and as other programs give it.
const (
	pointWritten = "1e-01 -4e+00 \n1 1 1 1 1.1e+01 \n1 2 2 2 9e+00 \n2 1 1 2 -1.5e+00 \n"
	pointSparse  = "0.1, -4.0\n1 1 1 1 11\n1 2 2 2 9\n2 1 1 2 -1.5\n"
	pointDense   = "{0.1, -4}\n{ {{11, 0}, {0, 0}} {0, 9} }\n{ {{0, -1.5}, {-1.5, 0}} {0, 0} }\n"
)

// rewrite reads a point and writes it again.
func rewrite(text string, problem *sdlcp.Conic, options textfile.Options) (string, error) {
	point, err := ReadPoint(strings.NewReader(text), "f", problem, options)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = WriteSolution(&out, point)
	return out.String(), err
}

func TestPointDialects(t *testing.T) {
	for _, text := range []string{
		pointWritten, pointSparse, pointDense, gzipped(t, pointDense),
		"1.000000000000000056e-01 -4.000000000000000000e+00 \n1 1 1 1 1.100000000000000000e+01 \n1 2 2 2 9 \n2 1 1 2 -1.5 \n",
		"\ufeff\"a start\r\n{.1\r\n−4D0} = xVec\r\n\r\n2 1 2 1 -1.5\r\n1 2 2 2 9\r\n1 1 2 2 0\r\n1 1 1 1 11",
		"0.1 -4\n11 0 0 0 0 9\n0 -1.5 -1.5 0 0 0\n",
	} {
		options := textfile.Options{Warn: func(w textfile.Warning) { t.Errorf("%q: %v", text, w) }}
		if got, err := rewrite(text, sample(), options); got != pointWritten {
			t.Errorf("%q reads as %q (%v)", text, got, err)
		}
	}
}

func TestPointRefusals(t *testing.T) {
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"", 0, "empty"},
		{"1\n", 1, "the 2 values of x, after 1"},
		{"1 2 3\n1 1 1 1 1\n", 1, "expected 2 values of x but found 3; is this a point of another problem"},
		{"1\n1 1 1 1 1\n", 1, "expected 2 values of x but found 1"},
		{"0,5 1\n", 1, "decimal comma"},
		{"1 nan\n", 1, `"nan" is not a decimal`},
		{pointSparse + "0 1 1 1 1\n", 5, "matrix number must be from 1 to 2"},
		{pointSparse + "1 3 1 1 1\n", 5, "block number must be from 1 to 2"},
		{pointSparse + "2 1 3 3 1\n", 5, "row must be from 1 to 2"},
		{pointSparse + "2 2 1 2 1\n", 5, "block 2 is diagonal"},
		{pointSparse + "1 1 1 1 2\n", 5, "already given on line 2"},
		{pointSparse + "2 1 1", 5, "found 3"},
		{strings.Replace(pointDense, "{-1.5, 0}", "{1.5, 0}", 1), 3, "of matrix 2 is 1.5"},
		{strings.Replace(pointDense, "{0, 9}", "{9}", 1), 3, "2 matrices of 6 numbers, but there are 11"},
	} {
		_, err := rewrite(c.text, sample(), textfile.Options{})
		checkError(t, err, c.line, c.cause)
	}
	six := &sdlcp.Conic{Blocks: sample().Blocks, Cost: make([]float64, 6)}
	_, err := rewrite("7\n1 1 1 1 1\n2 1 1 1 1\n", six, textfile.Options{})
	checkError(t, err, 1, "expected 6 values of x but found 1")
}

func TestPointWithoutVariables(t *testing.T) {
	// The ten numbers of the sparse point would also fill two dense matrices.
	const want = "\n1 1 2 2 3e+00 \n2 1 1 1 4e+00 \n"
	problem := &sdlcp.Conic{Blocks: []sdlcp.Block{{Cone: sdlcp.Nonnegative, Size: 5}}}
	for _, text := range []string{want, want[1:], "{}\n{{0,3,0,0,0}}\n{{4,0,0,0,0}}\n"} {
		if got, err := rewrite(text, problem, textfile.Options{}); got != want {
			t.Errorf("%q reads as %q (%v)", text, got, err)
		}
	}
	_, err := rewrite("", problem, textfile.Options{})
	checkError(t, err, 0, "empty")
}

func TestPointKeepsItsDigits(t *testing.T) {
	long := pointWritten + "2 1 2 2 1." + strings.Repeat("0123456789", 60) + "e-700 \n"
	if got, err := rewrite(long, sample(), textfile.Options{}); got != long {
		t.Errorf("read as %q (%v)", got, err)
	}
	for _, c := range []struct {
		text          string
		asked, digits int
	}{{pointWritten, 8, 0}, {pointWritten, 50, 50}, {long, 8, 600}} {
		point, err := ReadPoint(strings.NewReader(c.text), "f", sample(), textfile.Options{Digits: c.asked})
		if err != nil {
			t.Fatal(err)
		}
		tenth := number.Wide(point.Variables[0])
		if (tenth == nil) != (c.digits == 0) {
			t.Fatalf("0.1 for %d digits is %v", c.digits, tenth)
		}
		if tenth != nil {
			want := new(big.Float).SetPrec(tenth.Prec()).SetRat(big.NewRat(1, 10))
			if tenth.Cmp(want) != 0 || tenth.Prec() < number.Bits(c.digits) {
				t.Errorf("0.1 for %d digits has %d bits", c.digits, tenth.Prec())
			}
		}
	}
}

// FuzzReadPoint checks that any input gives a printable *textfile.Error, or a point whose file can be read again.
func FuzzReadPoint(f *testing.F) {
	for _, seed := range []string{pointSparse, pointDense, pointSparse + "1 1 1 1 1.00000000000000000001D-400\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		written, err := rewrite(text, sample(), textfile.Options{Duplicates: textfile.SumDuplicates})
		if err != nil {
			checkPrintable(t, err)
			return
		}
		again, err := rewrite(written, sample(), textfile.Options{})
		if strings.Count(again, " ") != strings.Count(written, " ") && (err == nil || !strings.Contains(err.Error(), "limit")) {
			t.Fatalf("%q reads as %q (%v)", written, again, err)
		}
	})
}
