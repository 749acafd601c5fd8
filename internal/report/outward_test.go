package report

import (
	"math/big"
	"testing"
)

func TestOutward(t *testing.T) {
	for text, want := range map[string][2]string{
		"2/3": {"0.666", "0.667"}, "-2/3": {"-0.667", "-0.666"}, "23": {"23", "23"}, "0": {"0", "0"}, "999.5": {"999", "1000"},
		"-0.99951": {"-1", "-0.999"}, "12345": {"12300", "12400"}, "1e-400": {"1e-400", "1e-400"}, "1.2345e20": {"1.23e20", "1.24e20"},
		"0.001001": {"0.001", "0.00101"},
	} {
		x, _ := new(big.Rat).SetString(text)
		if got := [2]string{outward(x, 3, big.ToNegativeInf), outward(x, 3, big.ToPositiveInf)}; got != want {
			t.Errorf("%s: %v, want %v", text, got, want)
		}
	}
}
