package report

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"strings"
	"testing"
)

func TestTextStaysText(t *testing.T) {
	for _, c := range []struct{ text, cell string }{
		{"théta 1", "théta 1"},
		{`a,"b"`, `a,"b"`},
		{"=SUM(A1)", "'=SUM(A1)"},
		{" +1", "' +1"},
		{"-x", "'-x"},
		{"@x", "'@x"},
		{"\t=1", `\t=1`},
		{"a\x1b[2J\nb\u009b\u202e\U000e0001", `a\x1b[2J\nb\u009b\u202e\U000e0001`},
	} {
		record := Fields{Text("name", c.text), Float("x", -1)}
		row, err := csv.NewReader(strings.NewReader(record.CSVRow())).Read()
		if err != nil || row[0] != c.cell || row[1] != "-1" {
			t.Errorf("%q in CSV is %q (%v), want %q", c.text, row, err, c.cell)
		}
		var object struct{ Name string }
		encoded := record.JSON()
		if err := json.Unmarshal([]byte(encoded), &object); err != nil || object.Name != c.text || Printable(encoded) != encoded {
			t.Errorf("%q in JSON is %q (%v)", c.text, encoded, err)
		}
	}
	if got := Printable("a\xffb"); got != `a\xffb` {
		t.Errorf("a stray byte prints as %q", got)
	}
}

func TestPowerOfTen(t *testing.T) {
	for _, c := range []struct {
		exponent      float64
		full, rounded string
	}{
		{0, "1", "1.00e+00"},
		{-8, "1e-08", "1.00e-08"},
		{-600, "1e-600", "1.00e-600"},
		{-320.5, "3.1622776601683795e-321", "3.16e-321"},
		{-600.00001, "", "1.00e-600"},
		{math.Inf(-1), "0", "0.00e+00"},
	} {
		if got := powerOfTen(c.exponent, 'g', -1); c.full != "" && got != c.full {
			t.Errorf("10^%v in full = %q, want %q", c.exponent, got, c.full)
		}
		if got := powerOfTen(c.exponent, 'e', 2); got != c.rounded {
			t.Errorf("10^%v rounded = %q, want %q", c.exponent, got, c.rounded)
		}
	}
}

func TestStepLength(t *testing.T) {
	for alpha, want := range map[float64]string{
		0: "0.0000", 3e-7: "3.0e-07", 0.5: "0.5000", 0.9985: "0.9985", 1 - 2.5e-9: "1-2.5e-09", 1: "1", math.NaN(): "",
	} {
		if got := stepLength(alpha); got != want {
			t.Errorf("stepLength(%v) = %q, want %q", alpha, got, want)
		}
	}
}
