package sedumi

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// changes replace variables of a small problem, or with "K." fields of its K. A nil one removes it.
type changes map[string]*matfile.Array

func matrix(rows int, byColumns ...float64) *matfile.Array {
	return &matfile.Array{Dims: []int{rows, len(byColumns) / rows}, Real: byColumns}
}

func (c changes) file() []byte { return fileOf(c.variables()...) }

// within returns the problem as one struct.
func (c changes) within(name string) matfile.Variable {
	return matfile.Variable{Name: name, Array: matfile.Record(c.variables()...)}
}

func (c changes) variables() []matfile.Variable {
	all := changes{"A": matrix(2, 1, 2, 3, 4, 5, 6), "b": matrix(2, 7, 8), "c": matrix(3, 9, 0, 1), "K.l": matfile.Row(3), "K": matfile.Record()}
	k := all["K"]
	maps.Copy(all, c)
	var variables []matfile.Variable
	for _, name := range slices.Sorted(maps.Keys(all)) {
		field, isField := strings.CutPrefix(name, "K.")
		switch {
		case all[name] == nil:
		case isField:
			k.Fields = append(k.Fields, matfile.Variable{Name: field, Array: all[name]})
		default:
			variables = append(variables, matfile.Variable{Name: name, Array: all[name]})
		}
	}
	return variables
}

func fileOf(variables ...matfile.Variable) []byte {
	var file bytes.Buffer
	_ = matfile.Write(&file, variables, matfile.Encoding{})
	return file.Bytes()
}

func read(content []byte) (m *sdlcp.Triplets, warnings string, err error) {
	m, err = Read(bytes.NewReader(content), "f.mat", textfile.Options{Warn: func(w textfile.Warning) { warnings += w.String() }})
	return m, warnings, err
}

// coefficients spells out a matrix on one cone of each side.
func coefficients(m *sdlcp.Triplets) string {
	var words []string
	for _, c := range m.Matrix {
		words = append(words, fmt.Sprintf("%d,%d=%v", c.Constraint.Row, c.Variable.Row, c.Float))
	}
	slices.Sort(words)
	return strings.Join(words, " ")
}

func TestWaysToSayTheSame(t *testing.T) {
	const want = "0,0=1 0,1=3 0,2=5 1,0=2 1,1=4 1,2=6"
	transposed, empty := matrix(3, 1, 3, 5, 2, 4, 6), &matfile.Array{Dims: []int{0, 0}}
	repeated := &matfile.Array{Kind: matfile.Sparse, Dims: []int{3, 2}, Starts: []int32{0, 4, 7}, Rows: []int32{2, 0, 1, 2, 0, 1, 2}, Real: []float64{1, 1, 3, 4, 2, 4, 6}}
	for _, c := range []changes{
		{}, {"A": transposed}, {"A": nil, "At": transposed}, {"A": nil, "At": matrix(2, 1, 2, 3, 4, 5, 6)}, {"A": repeated},
		{"b": matfile.Row(7, 8), "c": nil, "C": matfile.Row(9, 0, 1)}, {"notes": matfile.String("any")},
		{"K.f": empty, "K.q": matfile.Row(0), "K.s": matfile.Row(0, 0), "K.scomplex": empty, "K.e": matfile.Row(0)},
	} {
		m, warnings, err := read(c.file())
		if err != nil || warnings != "" || coefficients(m) != want || !slices.Equal(m.Variables, []sdlcp.Block{{Cone: sdlcp.Nonnegative, Size: 3}}) ||
			fmt.Sprint(m.Constant, m.Cost) != "[{{0 0 0} {-7 0}} {{0 1 1} {-8 0}}] [{{0 0 0} {9 0}} {{0 2 2} {1 0}}]" {
			t.Errorf("%v: got %+v, %q, %v", c, m, warnings, err)
		}
	}
}

func TestASquareMatrixGoesByItsName(t *testing.T) {
	for name, want := range map[string]string{"A": "1,0=5", "At": "0,1=5"} {
		c := changes{"A": nil, "K.l": matfile.Row(2), "c": matfile.Row(0)}
		c[name] = matrix(2, 0, 5, 0, 0)
		m, _, err := read(c.file())
		if err != nil || coefficients(m) != want {
			t.Errorf("%s: got %+v, %v", name, m, err)
		}
	}
}

func TestAProblemInOneStruct(t *testing.T) {
	want, _, _ := read(changes{}.file())
	model, other := changes{"notes": matfile.String("any")}.within("model"), changes{"b": matrix(2, 0, 1)}.within("other")
	options := matfile.Variable{Name: "options", Array: matfile.Record(matfile.Variable{Name: "c", Array: matfile.Row(1)})}
	for _, c := range []struct {
		content        []byte
		warning, fault string
	}{
		{content: fileOf(model)},
		{content: fileOf(options, model)},
		{content: fileOf(append(changes{}.variables(), other)...)},
		{content: fileOf(model, matfile.Variable{Name: "b", Array: matfile.Row(1, 1)}), warning: "f.mat: the problem is read from the struct model, and not from b beside it"},
		{content: fileOf(model, other), fault: "several structs hold a problem (model, other)"},
		{content: fileOf(changes{"K": nil}.within("model")), fault: "found no K among the fields of model (A, b, c)"},
	} {
		m, warnings, err := read(c.content)
		if warnings != c.warning || c.fault == "" && !reflect.DeepEqual(m, want) || c.fault != "" && !strings.Contains(fmt.Sprint(err), c.fault) {
			t.Errorf("%q, %q: got %+v, %q, %v", c.warning, c.fault, m, warnings, err)
		}
	}
}

func TestHermitianOrdersFollowTheOtherMatrices(t *testing.T) {
	data := &matfile.Array{Dims: []int{1, 10}, Real: []float64{1, 2, 3, 3, 4, 5, 6, 6, 7, 8}, Imag: []float64{6: 1, 7: -1, 9: 0}}
	problem := changes{"A": data, "b": matfile.Row(1), "c": matfile.Row(0), "K.l": matfile.Row(1), "K.s": matfile.Row(2), "K.z": matfile.Row(2, 1)}
	got, warnings, err := read(problem.file())
	maps.Copy(problem, changes{"K.s": matfile.Row(2, 2, 1), "K.scomplex": matfile.Row(2, 3), "K.z": nil})
	want, _, _ := read(problem.file())
	if err != nil || warnings != "" || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %q, %v, want %+v", got, warnings, err, want)
	}
}

func TestTheZeroConeOfSCSIsNotTakenForAMatrix(t *testing.T) {
	// To SCS these are two equations in four unknowns, and to SeDuMi two on a matrix of order 2.
	both := changes{"A": matrix(2, 1, 0, 0, 0, 0, 0, 0, 1), "c": matfile.Row(1, 1, 1, 1), "K.l": nil, "K.z": matfile.Row(2)}
	for _, c := range []struct {
		changes
		want string
	}{
		{nil, "the sizes fit SCS's form"},
		{changes{"A": matrix(5, 1, 2, 3, 4, 5), "b": matfile.Row(1, 2, 3, 4, 5), "c": matfile.Row(1), "K.s": matfile.Row(2)}, "the sizes fit SCS's form"},
		{changes{"K.l": matfile.Row(2)}, "is not SCS's zero cone"},
		{changes{"A": nil, "At": matrix(4, 1, 0, 0, 0, 0, 0, 0, 1)}, "<nil>"},
		{changes{"c": {Dims: []int{4, 1}, Real: make([]float64, 4), Imag: []float64{0, 1, -1, 0}}}, "<nil>"},
	} {
		problem := maps.Clone(both)
		maps.Copy(problem, c.changes)
		_, _, err := read(problem.file())
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%v: got %v, want %s", c.changes, err, c.want)
		}
	}
}

func TestSymmetrisingIsExact(t *testing.T) {
	for want, pair := range map[string][2]float64{
		"0.15": {0.1, 0.2}, "-0.05": {0, -0.1}, "3.5": {3, 4}, "0.16666666666666665": {1.0 / 3, 0}, "5000000000000000000.5": {1e19, 1},
	} {
		m, _, err := read(changes{"K.l": nil, "K.s": matfile.Row(2), "A": matfile.Row(1, 0, 0, 1), "b": matfile.Row(1), "c": matfile.Row(0, pair[0], pair[1], 0)}.file())
		exact, _ := new(big.Rat).SetString(want)
		if err != nil || len(m.Cost) != 1 || m.Cost[0].Position != place(0, 0, 1) || m.Decimals.Exact(m.Cost[0].Decimal, m.Cost[0].Float).Cmp(exact) != 0 {
			t.Errorf("%v: got %+v, %v", pair, m, err)
		}
	}
}

func TestFaultsNameTheVariable(t *testing.T) {
	for cause, c := range map[string]changes{
		"found no K among its variables (A, b, c)": {"K": nil},
		"set c = 0":     {"c": nil},
		"SDPT3":         {"K": nil, "blk": matfile.Row(1)},
		"K.z(2) is 1.5": {"K.z": matfile.Row(1, 1.5)},
		"K is a matrix of size 1×1, but must be a struct": {"K": matfile.Row(3)},
		"A is text, but must be a matrix":                 {"A": matfile.String("abc")},
		"b is a matrix of size 2×2, but must be a vector": {"b": matrix(2, 1, 2, 3, 4)},
		"K has no cones":    {"K.l": nil},
		"K.l(1) is 2.5":     {"K.l": matfile.Row(2.5)},
		"K.l(1) is NaN":     {"K.l": matfile.Row(math.NaN())},
		"K.l has 2 numbers": {"K.l": matfile.Row(1, 2)},
		"K.q(2) is -1":      {"K.q": matfile.Row(2, -1)},
		"K.r(1) is 1, but must be 0 or a whole number from 2": {"K.r": matfile.Row(1)},
		"K.s(1) is 1e+09": {"K.s": matfile.Row(1e9)},
		"K.scomplex(1) is 1, but the number of blocks in K.s is 0": {"K.scomplex": matfile.Row(1)},
		"K.xcomplex(1) is 4": {"K.xcomplex": matfile.Row(4)},
		"K.ycomplex(2) is 3": {"K.ycomplex": matfile.Row(1, 3)},
		"size 2×3, but K describes 1 variables; SeDuMi has no K.exp": {"K.l": matfile.Row(1), "K.exp": matfile.Row(2)},
		"b has length 1":            {"b": matfile.Row(1)},
		"c has length 2":            {"c": matfile.Row(0, 0)},
		"A(2,3) is NaN or infinite": {"A": matrix(2, 1, 2, 3, 4, 5, math.Inf(1))},
		"c(1,2) is NaN or infinite": {"c": matfile.Row(0, math.NaN(), 0)},
	} {
		_, _, err := read(c.file())
		if !errors.As(err, new(*textfile.Error)) || !strings.HasPrefix(err.Error(), "f.mat: ") || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v", cause, err)
		}
	}
}

func TestWhatIsIgnoredGetsAWarning(t *testing.T) {
	for message, c := range map[string]changes{
		"At is ignored":           {"At": matfile.Row(1)},
		"SeDuMi has no K.rank":    {"K.rank": matfile.Row(1)},
		"unless K.ycomplex":       {"b": {Dims: []int{2, 1}, Real: []float64{1, 1}, Imag: []float64{0, 1}}},
		"A has imaginary parts":   {"A": {Dims: []int{2, 3}, Real: make([]float64, 6), Imag: []float64{5: 1}}},
		"not as its conjugate c'": {"c": {Dims: []int{1, 3}, Real: []float64{1, 1, 1}, Imag: []float64{1, 0, 0}}, "K.xcomplex": matfile.Row(1)},
	} {
		_, warnings, err := read(c.file())
		if err != nil || !strings.Contains(warnings, message) {
			t.Errorf("%s: got %q, %v", message, warnings, err)
		}
	}
}

// FuzzRead checks that any input gives an *Error, or a model whose places are distinct and lie in its cones.
func FuzzRead(f *testing.F) {
	planted, err := os.ReadFile("testdata/octave.mat")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(planted)
	f.Add(changes{"K.l": matfile.Row(1), "K.q": matfile.Row(2), "K.xcomplex": matfile.Row(1, 3), "K.ycomplex": matfile.Row(1)}.file())
	f.Fuzz(func(t *testing.T, content []byte) {
		m, _, err := read(content)
		if err != nil {
			if !errors.As(err, new(*textfile.Error)) {
				t.Fatalf("got %T", err)
			}
			return
		}
		within := func(p sdlcp.Position, cones []sdlcp.Block) bool {
			return int(max(p.Row, p.Col)) < cones[p.Block].Size && (p.Row <= p.Col || cones[p.Block].Cone == sdlcp.Hermitian)
		}
		seen := map[[2]sdlcp.Position]bool{}
		for _, c := range m.Matrix {
			key := [2]sdlcp.Position{c.Constraint, c.Variable}
			if seen[key] || c.Float == 0 || !within(c.Constraint, m.Constraints) || !within(c.Variable, m.Variables) {
				t.Fatalf("got %+v", c)
			}
			seen[key] = true
		}
		x := VectorOf(m.Variables, m.Notation.ComplexVariables)
		if !slices.Equal(x.cones(), m.Variables) || !reflect.DeepEqual(x.complexPlaces(), m.Notation.ComplexVariables) {
			t.Fatalf("the layout of x is not recovered from %v and %v", m.Variables, m.Notation)
		}
	})
}

func TestExactValuesReplaceTheirDoubles(t *testing.T) {
	withText := func(text string) []byte {
		return changes{"c": matrix(3, 9, 0, 1.0/3), "sdlcpsolve_exact_c": matfile.String(text)}.file()
	}
	m, _, err := read(withText("3 1/3\n"))
	if err != nil || m.Decimals.Exact(m.Cost[1].Decimal, m.Cost[1].Float).Cmp(big.NewRat(1, 3)) != 0 {
		t.Errorf("got %+v, %v", m, err)
	}
	for text, want := range map[string]string{"1 1/3": "does not round to the stored 9", "4 1/3": "from 1 to 3", "3 1/0": "denominator", "3 0.3": "p/q"} {
		if _, _, err := read(withText(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %s", text, err, want)
		}
	}
}
