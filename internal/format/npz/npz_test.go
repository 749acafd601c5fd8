package npz

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestArraysOfNumPyReadAndComeBack(t *testing.T) {
	content, err := os.ReadFile("testdata/numpy.npz")
	if err != nil || !Recognises(content) {
		t.Fatal("the fixture is not recognised", err)
	}
	archive, err := Open(content)
	if err != nil {
		t.Fatal(err)
	}
	const halves, mixed = "{[2 3] [0.5 -1 1.5 2 2.5 3] [] false}", "{[2 3] [1 -2 3 4 5 6] [1 1 1 1 1 1] false}"
	for name, want := range map[string]string{
		"double": halves, "single": halves, "big": halves, "columns": "{[2 3] [0.5 2 -1 2.5 1.5 3] [] true}", "mixed": mixed, "mixed_single": mixed,
		"signed": "{[2 3] [1 -2 3 4 5 6] [] false}", "unsigned": "{[1] [200] [] false}", "scalar": "{[] [0.25] [] false}", "empty": "{[0] [] [] false}",
	} {
		a, err := archive.Array(name)
		if err != nil || fmt.Sprint(a) != want {
			t.Errorf("%s: got %v, %v", name, a, err)
		}
		var file bytes.Buffer
		w := NewWriter(&file)
		w.Array(name, a)
		_ = w.Close()
		again, _ := Open(file.Bytes())
		a, err = again.Array(name)
		if err != nil || fmt.Sprint(a) != want {
			t.Errorf("%s, written again: got %v, %v", name, a, err)
		}
	}
	_, err = archive.Array("text")
	if err == nil || !strings.Contains(err.Error(), `text: its dtype "<U2" is not read`) {
		t.Errorf("text: got %v", err)
	}
}

func TestDamageIsNoticed(t *testing.T) {
	var file bytes.Buffer
	w := NewWriter(&file)
	w.Array("x", Array{Shape: []int{1}, Real: []float64{1}})
	_ = w.Close()
	content := file.Bytes()
	_, err := Open(content[:len(content)-1])
	if err == nil {
		t.Error("a cut archive is accepted")
	}
	content[bytes.Index(content, []byte("\xf0\x3f"))]++
	archive, _ := Open(content)
	a, err := archive.Array("x")
	if err == nil {
		t.Errorf("a changed number is read, as %v", a)
	}
}

// FuzzReadArray checks that whatever is read fills its shape.
func FuzzReadArray(f *testing.F) {
	f.Add(append(preamble("<c8", Array{Shape: []int{2, 1}}), "0123456789abcdef"...))
	f.Add(preamble("<f8", Array{Shape: []int{1 << 30, 1 << 30}}))
	f.Fuzz(func(t *testing.T, content []byte) {
		a, err := readArray(bufio.NewReader(bytes.NewReader(content)))
		count := 1
		for _, size := range a.Shape {
			count *= size
		}
		if err == nil && (len(a.Real) != count || a.Imag != nil && len(a.Imag) != count) {
			t.Fatalf("got %v", a)
		}
	})
}
