package matfile

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func fixture(tb testing.TB, name string) []byte {
	tb.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		tb.Fatal(err)
	}
	return content
}

// show spells an array out, whatever its storage.
func show(a *Array) string {
	var members []string
	for _, cell := range a.Cells {
		members = append(members, show(cell))
	}
	for _, field := range a.Fields {
		members = append(members, field.Name+":"+show(field.Array))
	}
	switch {
	case a.Kind == Text:
		return a.Text
	case a.Kind == Opaque:
		return "?"
	case members != nil:
		return "{" + strings.Join(members, " ") + "}"
	case a.Len() == 0:
		return "[]"
	default:
		return fmt.Sprint(a.Dims, a.Full().Real, a.Full().Imag)
	}
}

var want = map[string]string{
	"dense": "[2 3] [1 4.5 0 5 -3 0] []", "thin": "[2 3] [1 4.5 0 5 -3 0] []",
	"mixed": "[2 3] [1 4.5 0 5 -3 0] [0 2 0 0 0 0]", "thin_mixed": "[2 3] [1 4.5 0 5 -3 0] [0 2 0 0 0 0]",
	"narrow": "[1 2] [-128 127] []", "wide": "[1 2] [0 1.099511627776e+12] []", "short": "[1 2] [0.5 -2] []", "truth": "[1 2] [1 0] []",
	"pattern": "[2 3] [0 1 0 1 0 0] []",
	"nothing": "[3 2] [0 0 0 0 0 0] []", "text": "café", "record": "{empty:[] inner:{list:{[1 1] [7] [] ab}}}", "several": "?",
}

func checkVariables(t *testing.T, label string, content []byte, count int) []Variable {
	t.Helper()
	variables, err := Read(bytes.NewReader(content), all)
	if err != nil || len(variables) != count || !Recognises(content) {
		t.Fatalf("%s: got %s, %v", label, Names(variables), err)
	}
	for _, v := range variables {
		if show(v.Array) != want[v.Name] {
			t.Errorf("%s: %s is %s, want %s", label, v.Name, show(v.Array), want[v.Name])
		}
	}
	return variables
}

func TestFilesOfOctaveAndSciPyReadAndComeBackInEveryEncoding(t *testing.T) {
	for _, name := range []string{"octave6.mat", "octave7.mat", "text.mat", "scipy.mat"} {
		variables := checkVariables(t, name, fixture(t, name), len(want))
		variables = slices.DeleteFunc(variables, func(v Variable) bool { return v.Kind == Opaque })
		for _, encoding := range []Encoding{{}, {Compressed: true}, {BigEndian: true}, {Compressed: true, BigEndian: true}} {
			var file bytes.Buffer
			err := Write(&file, variables, encoding)
			if err != nil || (file.Bytes()[orderAt] == 'M') != encoding.BigEndian {
				t.Fatalf("%+v: wrong byte order, or %v", encoding, err)
			}
			checkVariables(t, fmt.Sprint(name, encoding), file.Bytes(), len(variables))
		}
	}
}

func TestUnwantedVariablesHaveOnlyNames(t *testing.T) {
	for _, file := range []string{"octave7.mat", "text.mat"} {
		variables, err := Read(bytes.NewReader(fixture(t, file)), func(name string) bool { return name == "wide" || name == "empty" })
		if err != nil || len(variables) != len(want) || Find(variables, "dense") != nil || show(Find(variables, "wide")) != want["wide"] {
			t.Fatalf("%s: got %s, %v", file, Names(variables), err)
		}
		fields := Find(variables, "record").Fields
		if Find(fields, "empty") == nil || Find(fields, "inner") != nil {
			t.Errorf("%s: the fields of a struct are not chosen by their names", file)
		}
	}
}

func TestOtherFormatsAreRefusedWithTheWayOut(t *testing.T) {
	for cause, content := range map[string][]byte{
		"version 7.3": fmt.Appendf(nil, "%-124s\x00\x02IM", "MATLAB 7.3 MAT-file"), "version 4": fixture(t, "version4.mat"),
		"binary format": fixture(t, "binary.mat"), "HDF5": fixture(t, "hdf5.mat"),
	} {
		_, err := Read(bytes.NewReader(content), all)
		if !Recognises(content) || err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), "save('new.mat', '-v7')") {
			t.Errorf("%s: got %v", cause, err)
		}
	}
	for _, text := range []string{"", "# name: a problem\nVER\n3\n", "# name: g1\n# type: max-cut\n# by: me\nVER\n3\n", strings.Repeat("2\n", 100)} {
		if Recognises([]byte(text)) {
			t.Errorf("%q is taken for a MAT file", text)
		}
	}
}

func TestACutFileIsRefusedOrLosesWholeVariables(t *testing.T) {
	for _, name := range []string{"octave6.mat", "scipy.mat"} {
		content, accepted := fixture(t, name), 0
		for length := range content {
			_, err := Read(bytes.NewReader(content[:length]), all)
			if err == nil {
				checkVariables(t, name, content[:length], accepted)
				accepted++
			}
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	encode := func(a *Array, encoding Encoding) []byte {
		var file bytes.Buffer
		_ = Write(&file, []Variable{{"A", a}}, encoding)
		return file.Bytes()
	}
	sparse := func(starts, rows []int32, values ...float64) []byte {
		return encode(&Array{Kind: Sparse, Dims: []int{2, 2}, Starts: starts, Rows: rows, Real: values}, Encoding{})
	}
	flipped := encode(Row(1, 2, 3), Encoding{Compressed: true})
	flipped[len(flipped)-1]++
	for cause, content := range map[string][]byte{
		"compressed data are damaged": flipped,
		"has 1 numbers":               encode(&Array{Dims: []int{2, 2}, Real: []float64{1}}, Encoding{}),
		"an entry in row 3":           sparse([]int32{0, 1, 1}, []int32{2}, 1),
		"columns of a sparse matrix":  sparse([]int32{0, 2, 1}, []int32{0, 1}, 1, 1),
		"fewer numbers":               sparse([]int32{0, 1, 2}, []int32{0, 1}, 1),
	} {
		_, err := Read(bytes.NewReader(content), all)
		if err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), `variable "A"`) {
			t.Errorf("%s: got %v", cause, err)
		}
	}
}

func TestMemoryFollowsTheDataAndNotTheTags(t *testing.T) {
	var file bytes.Buffer
	_ = Write(&file, []Variable{{"A", Row(1)}}, Encoding{})
	content := file.Bytes()
	// The last bytes of the lengths of the array, and of its numbers.
	content[headerBytes+tagBytes-1], content[len(content)-tagBytes-1] = 0x7f, 0x70
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Read(bytes.NewReader(content), all)
	runtime.ReadMemStats(&after)
	if err == nil || !strings.Contains(err.Error(), "cut short") || after.TotalAlloc-before.TotalAlloc > 1<<20 {
		t.Errorf("got %v after %d bytes", err, after.TotalAlloc-before.TotalAlloc)
	}
}

// FuzzRead checks that whatever is read has its entries within its size.
func FuzzRead(f *testing.F) {
	f.Add(fixture(f, "octave6.mat"))
	f.Add(fixture(f, "scipy.mat"))
	f.Fuzz(func(t *testing.T, content []byte) {
		variables, _ := Read(bytes.NewReader(content), all)
		checkEntries(t, variables)
	})
}

func checkEntries(t *testing.T, variables []Variable) {
	t.Helper()
	for _, v := range variables {
		if !v.IsMatrix() {
			continue
		}
		for e := range v.Nonzeros() {
			if e.Row >= v.Dims[0] || e.Col >= v.Dims[1] {
				t.Fatalf("%s has %v", v.Describe(), e)
			}
		}
	}
}
