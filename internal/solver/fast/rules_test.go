package fast

import "testing"

func TestKrylovSolvesAreWeighedAgainstTheFall(t *testing.T) {
	for _, c := range []struct {
		name         string
		krylov, fall float64
		want         bool
	}{
		{"a short step without Krylov solves", 0, 0.01, false},
		{"a long step with many", 6, 4, false},
		{"a short step with some", 2, 0.1, true},
		{"a fair step with very many", 20, 1, true},
	} {
		if got := krylovCostsMoreThanDoubleDouble(c.krylov, c.fall); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

func TestDigitsComeBeforeDenseProducts(t *testing.T) {
	if !ahoCostsMoreThanDoubleDouble(1) || ahoCostsMoreThanDoubleDouble(1e-3) {
		t.Error("the dearer of the two is preferred")
	}
}
