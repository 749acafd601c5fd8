package matfile

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func TestTextReadsAsItsTwinOfVersion5(t *testing.T) {
	twins, err := Read(bytes.NewReader(fixture(t, "types6.mat")), all)
	if err != nil {
		t.Fatal(err)
	}
	twins = append(twins, Variable{"rows", String("ab# ")}, Variable{"letters", String("####")},
		Variable{"closure", &Array{Kind: Opaque}}, Variable{"named", &Array{Kind: Opaque}})
	text := string(fixture(t, "types.mat"))
	for label, content := range map[string]string{
		"as saved":        text,
		"Windows":         strings.ReplaceAll(text, "\n", "\r\n"),
		"no heading":      strings.TrimPrefix(text, "# Created by Octave\n"),
		"no last newline": strings.TrimSpace(text),
		"comments":        strings.ReplaceAll(text, "# rows:", "% a remark\n\n%rows:"),
	} {
		variables, err := Read(strings.NewReader(content), all)
		if err != nil || len(variables) != len(twins) {
			t.Fatalf("%s: got %d variables, %v", label, len(variables), err)
		}
		for _, twin := range twins {
			got := show(Find(variables, twin.Name))
			if got != show(twin.Array) {
				t.Errorf("%s: %s is %q, want %q", label, twin.Name, got, show(twin.Array))
			}
		}
		// The string decoy and the function closure hold another A.
		variables, err = Read(strings.NewReader(content), func(name string) bool { return name == "A" })
		if err != nil || len(variables) != len(twins) || Find(variables, "A").Real[0] != 1.0/3 {
			t.Errorf("%s: skipping gives %d variables, %v", label, len(variables), err)
		}
	}
}

func textOf(value string) io.Reader {
	return strings.NewReader("# Created by Octave\n# name: A\n# type: " + strings.ReplaceAll(value, "|", "\n"))
}

func TestTextThatTheFixturesLack(t *testing.T) {
	for value, want := range map[string]string{
		"range|# base, length, increment|2 3 0":                                                     "[1 3] [2 2 2] []",
		"double_range|# base, limit, increment|0 2.9999999999999996 1":                              "[1 4] [0 1 2 3] []",
		"null_matrix|# rows: 0|# columns: 0":                                                        "[]",
		"permutation matrix|# size: 3|# orient: r|2|3|1":                                            "[3 3] [0 0 1 1 0 0 0 1 0] []",
		"float scalar|0.100000001":                                                                  "[1 1] [0.10000000149011612] []",
		"struct|# length: 1|# name: l|# type: cell|# rows: 1|# columns: 1|# name: _|# type: bool|1": "{l:[1 1] [1] []}",
	} {
		variables, err := Read(textOf(value), all)
		if err != nil || show(variables[0].Array) != want {
			t.Errorf("%s: got %v, %v", value, variables, err)
		}
	}
}

func TestFaultsInTextHaveALineAndACause(t *testing.T) {
	const matrix, sparse = "matrix|# rows: 2|# columns: 2|", "sparse matrix|# nnz: 2|# rows: 2|# columns: 2|"
	for _, c := range []struct {
		value string
		line  int
		cause string
	}{
		{"tensor|1", 3, `the type "tensor" is not read`},
		{"scalar|1,5", 4, `"1,5" is not a decimal number`},
		{"scalar|1/3", 4, `"1/3" is not a decimal number`},
		{"scalar|(1,2)", 4, "not a decimal number"},
		{"scalar|1e999", 4, "too large"},
		{"complex scalar|(1,2", 4, "not a decimal number"},
		{"matrix|# columns: 2", 4, `expected "# rows:"`},
		{"matrix|# rows: -1", 4, "rows must be a whole number from 0"},
		{"matrix|# ndims: 3|1 2", 5, "expected 3 numbers on the line, but found 2"},
		{matrix + "1 2|3|4", 7, "expected 2 numbers on the line, but found 1"},
		{matrix + "1 2", 6, "cut short"},
		{matrix + "1 2|# name: b", 7, "expected more numbers"},
		{matrix + "1 2|3 4|5 6", 8, "expected the end of the value"},
		{sparse + "3 1 1", 7, "a row must be a whole number from 1 to 2"},
		{sparse + "1 0 1", 7, "a column must be"},
		{sparse + "1 1 1|1 1 1", 8, "once each"},
		{"permutation matrix|# size: 1|# orient: c|2", 6, "an index must be"},
		{"double_range|# base, limit, increment|1 Inf 1", 5, "a range cannot have"},
		{"string|# elements: 1|# length: 2|abc", 6, "beyond its length"},
		{"string|# elements: 1|# length: 9|abc", 6, "cut short"},
		{"scalar struct|# length: 2|# name: l|# type: scalar|1", 7, "cut short"},
		{strings.Repeat("lazy_index|# name: i|# type: ", 300), 2*maxTextDepth + 4, "nested"},
	} {
		_, err := Read(textOf(c.value), all)
		fault, ok := errors.AsType[*LineError](err)
		if !ok || fault.Line != c.line || !strings.Contains(fault.Cause, c.cause) || !strings.Contains(fault.Cause, `variable "A"`) {
			t.Errorf("%.60s: got %v", c.value, err)
		}
	}
}

func TestAFailedReadIsNotTheEndOfTheText(t *testing.T) {
	failure := errors.New("the archive is damaged")
	_, err := Read(io.MultiReader(bytes.NewReader(fixture(t, "text.mat")), iotest.ErrReader(failure)), all)
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}

func TestALongRowIsRead(t *testing.T) {
	variables, err := Read(textOf("matrix|# rows: 1|# columns: 50000|"+strings.Repeat(" 12", 50000)), all)
	if err != nil || !slices.Equal(variables[0].Real, slices.Repeat([]float64{12}, 50000)) {
		t.Errorf("wrong numbers, or %v", err)
	}
}

func TestMemoryFollowsTheTextAndNotItsSizes(t *testing.T) {
	const huge = "# rows: 2000000000|# columns: 2000000000|"
	for _, value := range []string{"matrix|" + huge, "cell|" + huge, "diagonal matrix|" + huge, "sparse matrix|# nnz: 2000000000|" + huge} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Read(textOf(value), all)
		runtime.ReadMemStats(&after)
		if err == nil || after.TotalAlloc-before.TotalAlloc > 1<<20 {
			t.Errorf("%s: got %v after %d bytes", value, err, after.TotalAlloc-before.TotalAlloc)
		}
	}
}

// This stands in for fuzzing, which would soon ask for a range of a billion numbers.
func TestChangedTextIsRefusedOrKeepsItsEntriesWithinItsSizes(t *testing.T) {
	for _, name := range []string{"text.mat", "types.mat"} {
		content := string(fixture(t, name))
		for i := range len(content) {
			before, after := content[:i], content[i+1:]
			for _, changed := range []string{before, before + after, before + "0" + after, before + "9" + after, before + "\n" + after} {
				variables, _ := Read(strings.NewReader(changed), all)
				checkEntries(t, variables)
			}
		}
	}
}
