package answer

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

var blocks = []sdlcp.Block{{Size: 2}, {Cone: sdlcp.Nonnegative, Size: 2}}

func sdp() sdlcp.Problem { return &sdlcp.Conic{Blocks: blocks, Cost: []float64{1}} }

func modelOf(format sdlcp.Format, variables, constraints []sdlcp.Block) sdlcp.Problem {
	lists := sdlcp.Triplets{Variables: variables, Constraints: constraints, Notation: sdlcp.Notation{Format: format}}
	return lists.Assemble()
}

func cone(kind sdlcp.Cone, size int) sdlcp.Block { return sdlcp.Block{Cone: kind, Size: size} }

func parse(content string, problem sdlcp.Problem) (a Answer, warnings string, err error) {
	a = Answer{Problem: problem, Status: "optimal", PrimalObjective: number.Of(1), DualObjective: number.NaN()}
	a.Point, err = Read(strings.NewReader(content), "f", problem, textfile.Options{Warn: func(w textfile.Warning) { warnings += w.String() }})
	return a, warnings, err
}

func written(tb testing.TB, a Answer, format Format) string {
	tb.Helper()
	var file bytes.Buffer
	err := a.Write(&file, format)
	if err != nil {
		tb.Fatal(err)
	}
	return file.String()
}

// compact leaves the parts of an answer in JSON, without blanks.
func compact(t *testing.T, a Answer) string {
	t.Helper()
	return strings.Replace(strings.Join(strings.Fields(written(t, a, JSON)), ""), `"status":"optimal","primal_objective":1,"dual_objective":null,`, "", 1)
}

const (
	point = `{"x":[0.1],"X":[[[1,2],[2,3]],[4,5]],"Y":[[[6,-7],[-7,0]],[0,8]]}`
	lines = "1e-01 \n1 1 1 1 1e+00 \n1 1 1 2 2e+00 \n1 1 2 2 3e+00 \n1 2 1 1 4e+00 \n1 2 2 2 5e+00 \n2 1 1 1 6e+00 \n2 1 1 2 -7e+00 \n2 2 2 2 8e+00 \n"
)

func TestJSONSaysWhatCSDPsLayoutSays(t *testing.T) {
	a, _, err := parse(point, sdp())
	if err != nil || written(t, a, CSDP) != lines {
		t.Errorf("got %v", err)
	}
}

func TestEveryLayoutComesBackFromEveryFormat(t *testing.T) {
	general := &sdlcp.General{Blocks: blocks[1:], RHS: []float64{1, 1}}
	const hermitian = `{"real":[[1,2],[2,3]],"imag":[[0,4],[-4,0]]}`
	for text, problem := range map[string]sdlcp.Problem{
		point:                                 sdp(),
		`{"z":[],"X":[[1,2]],"Y":[[3,4]]}`:    general,
		`{"w":[5,6],"X":[[1,2]],"Y":[[3,4]]}`: general,
		`{"x":[7],"X":[` + hermitian + `],"Y":[` + hermitian + `]}`: &sdlcp.Conic{
			Blocks: []sdlcp.Block{cone(sdlcp.Hermitian, 2)}, Cost: []float64{1}, Notation: sdlcp.Notation{Format: sdlcp.ComplexSDPA},
		},
		`{"x":{"real":[1,2,3,3,4],"imag":[0,0,5,-5,0]},"y":[6],"z":{"real":[0,7,0,0,8],"imag":[0,0,-9,9,0]}}`: modelOf(sdlcp.SeDuMi,
			[]sdlcp.Block{cone(sdlcp.Free, 1), cone(sdlcp.Hermitian, 2)}, []sdlcp.Block{cone(sdlcp.Zero, 1)}),
		`{"x":[1,2,3],"X":[[[4]]],"s":[5],"S":[],"y":[6],"Y":[],"z":[0,7,8],"Z":[[[9]]]}`: modelOf(sdlcp.CBF,
			[]sdlcp.Block{cone(sdlcp.Free, 1), cone(sdlcp.Semidefinite, 1), cone(sdlcp.SecondOrder, 2)}, []sdlcp.Block{cone(sdlcp.Nonnegative, 1)}),
	} {
		a, _, err := parse(text, problem)
		if err != nil {
			t.Fatal(err)
		}
		for _, format := range []Format{CSDP, JSON, NPZ, MAT} {
			again, warnings, err := parse(written(t, a, format), problem)
			if err != nil || warnings != "" {
				t.Fatalf("%s from %s: got %q, %v", text, format, warnings, err)
			}
			if compact(t, again) != text {
				t.Errorf("%s from %s: got %s", text, format, compact(t, again))
			}
		}
	}
}

func TestJSONKeepsEveryDigit(t *testing.T) {
	for _, x := range []string{"0.12345678901234567890123456789012345678901", "1e-400"} {
		text := strings.Replace(point, "0.1", x, 1)
		a, _, err := parse(text, sdp())
		if err != nil || compact(t, a) != text {
			t.Errorf("%s: got %v", x, err)
		}
	}
}

func TestWhatOtherProgramsMakeOfTheJSON(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(point))
	_ = w.Close()
	for _, text := range []string{
		packed.String(), "\ufeff" + strings.ReplaceAll(point, ",", ",\r\n"), strings.Replace(point, "[0.1]", `"0.1","note":{"a":null}`, 1),
		strings.Replace(point, "[[1,2],[2,3]]", `{"real":[1,2,2,3],"imag":[0,0,0,0]}`, 1),
	} {
		a, warnings, err := parse(text, sdp())
		if err != nil || warnings != "" || compact(t, a) != point {
			t.Errorf("%q: got %q, %v", text, warnings, err)
		}
	}
	a, warnings, err := parse(strings.Replace(point, "[[1,2],[2,3]]", "[[1,4],[0,3]]", 1), sdp())
	if err != nil || !strings.Contains(warnings, "block 1 of X is not symmetric") || compact(t, a) != point {
		t.Errorf("a triangle: got %q, %v", warnings, err)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	changed := func(from, to string) string { return strings.Replace(point, from, to, 1) }
	mat := func(x *matfile.Array) string {
		var file bytes.Buffer
		_ = matfile.Write(&file, []matfile.Variable{{Name: "x", Array: x}}, matfile.Encoding{})
		return file.String()
	}
	for cause, text := range map[string]string{
		"line 3: this is not valid JSON":                changed("[4,5]", "\n\n[4,5,]"),
		"unexpected end":                                point[:20],
		"found no x":                                    `{"trace": []}`,
		"expected 1 values in x but found 2":            changed("0.1", "1,2"),
		"expected 2 blocks of Y but found 1":            changed(",[0,8]", ""),
		"expected 2 values in block 2 of X but found 3": changed("4,5", "4,5,6"),
		`value 2 of block 2 of Y is "null"`:             changed("8", "null"),
		"value 1 of x is not a finite number":           changed("0.1", "1e999"),
		`lacks "real" or "imag"`:                        changed("[0.1]", `{"re":1}`),
		"X must be a list":                              `{"x":1,"X":2}`,
		"x is text":                                     mat(matfile.String("a")),
		"x is a matrix of size 2000000000×1":            mat(matfile.NewSparse(2e9, 1, nil)),
		"found no X":                                    mat(matfile.Row(1)),
	} {
		_, _, err := parse(text, sdp())
		if !errors.As(err, new(*textfile.Error)) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v", cause, err)
		}
	}
}

func TestSpectraOfEveryCone(t *testing.T) {
	problem := modelOf(sdlcp.CBF, []sdlcp.Block{cone(sdlcp.Free, 1)}, []sdlcp.Block{
		cone(sdlcp.Zero, 1), cone(sdlcp.Nonpositive, 3), cone(sdlcp.SecondOrder, 3), cone(sdlcp.Rotated, 3), cone(sdlcp.Hermitian, 2), cone(sdlcp.Semidefinite, 2),
	})
	// The last block lacks strict complementarity.
	a, _, err := parse(`{"x": 0, "z": 0, "s": [0, -2,-1e-9,-1, 5,3,4, 1,2,2], "y": [1, 0,-3,0, 5,-3,-4, 0,0,0],
		"S": [{"real": [1,0,0,1], "imag": [0,1,-1,0]}, [1,0,0,1e-4]], "Y": [{"real": [2,0,0,2], "imag": [0,-2,2,0]}, [0,0,0,2e-4]]}`, problem)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"s 1: 2 0.0000 2.0000", "y 1: 1 0.0000 3.0000", "s 2: 1 0.0000 10.0000", "y 2: 1 0.0000 10.0000", "s 3: 1 0.0000 4.2426", "y 3: 0 0.0000 0.0000",
		"S 0: 1 0.0000 2.0000", "Y 0: 1 0.0000 4.0000", "S 1: 1 0.0001 1.0000", "Y 1: 0 0.0000 0.0002",
	}
	for _, tolerance := range []float64{1e-8, 1e-20, 1e-50} {
		summary, err := a.Summarise(number.Of(tolerance), 1)
		var got []string
		for _, group := range summary.Groups {
			for _, b := range group.Blocks {
				for side, s := range b.Spectra {
					got = append(got, fmt.Sprintf("%s %d: %d %.4f %.4f", group.Names[side], b.Index, s.Rank, math.Abs(s.Least.Float64()), s.Greatest.Float64()))
				}
			}
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("at %v: got %q, %v", tolerance, got, err)
		}
	}
}

// FuzzRead checks that any input gives an *Error, or a point whose JSON can be read again.
func FuzzRead(f *testing.F) {
	a, _, _ := parse(point, sdp())
	for _, format := range []Format{JSON, NPZ, MAT} {
		f.Add(written(f, a, format))
	}
	f.Fuzz(func(t *testing.T, content string) {
		a, _, err := parse(content, sdp())
		if err == nil {
			_, _, err = parse(written(t, a, JSON), sdp())
		} else if errors.As(err, new(*textfile.Error)) {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
