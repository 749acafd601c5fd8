package prove

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// systemOf reads the coefficients of some equations, with ";" between them, and the values.
func systemOf(equations, values string) *system {
	s := &system{}
	for word := range strings.FieldsSeq(values) {
		s.values, s.scales = append(s.values, parsed(word)), append(s.scales, 0)
	}
	for coefficients := range strings.SplitSeq(equations, ";") {
		var e equation
		for k, word := range strings.Fields(coefficients) {
			e.add(k, parsed(word), one)
		}
		s.equations = append(s.equations, e)
	}
	return s
}

func TestCorrectionIsExactAndSmall(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		n, density := 1+rng.IntN(40), rng.Float64()
		s := &system{values: make([]proof.Number, n), scales: make([]int, n), keepsScale: n%2 == 0}
		for i := range n {
			s.values[i] = proof.Fraction(big.NewInt(rng.Int64N(999)), big.NewInt(7))
		}
		// With more equations than unknowns, some depend on the others.
		for range rng.IntN(2 * n) {
			var e equation
			for i := range n {
				if rng.Float64() < density {
					e.terms = append(e.terms, term{i, proof.Decimal(2*rng.Int64N(1000)-999, -2)})
				}
			}
			e.constant = s.residual(e).Neg()
			s.equations = append(s.equations, e)
		}
		planted := make([]float64, n)
		for i, value := range s.values {
			planted[i] = approximate(value, 0)
			s.values[i] = decimal(number.Of(planted[i]), AllDigits)
		}
		if err := s.correct(&budget{t.Context(), boundWork}); err != nil {
			t.Fatal(err)
		}
		for _, e := range s.equations {
			if s.residual(e).Sign() != 0 {
				t.Fatalf("%d unknowns, %d equations: one is not met", n, len(s.equations))
			}
		}
		for i, value := range s.values {
			if math.Abs(approximate(value, 0)-planted[i]) > 1e-3 {
				t.Fatalf("a value moved from %g to %g", planted[i], approximate(value, 0))
			}
		}
	}
}

func TestEliminationSolvesEveryEquation(t *testing.T) {
	for name, text := range map[string]string{
		"the last is a combination of the first two": "1 1 -1; 0 2 0 -1; 1/3 1/3 1 -1; 1 3 -1 -1",
		"two differ by less than float64 sees":       "1 1 -1 1; 1 1." + hair + " -1 1",
	} {
		s := systemOf(text, "1 1 1 1")
		if err := s.correct(&budget{t.Context(), quickWork}); err != nil || s.values[0].Sign() == 0 && s.values[2].Sign() == 0 {
			t.Errorf("%s: %v, or the solution is zero", name, err)
		}
		for i, e := range s.equations {
			if s.residual(e).Sign() != 0 {
				t.Errorf("%s: equation %d is not met", name, i)
			}
		}
	}
}

func TestCorrectionKeepsToItsBudgetAndContext(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for want, work := range map[error]*budget{errBudget: {t.Context(), 1}, context.Canceled: {stopped, quickWork}} {
		for _, text := range []string{"3", "1 3", "1 2 3; 3 1 2"} {
			if err := systemOf(text, "1 1 1").correct(work); !errors.Is(err, want) {
				t.Errorf("%s: %v in place of %v", text, err, want)
			}
		}
	}
}

func TestOnlyMultiplesAreDropped(t *testing.T) {
	s := systemOf("1 2; -2 -4; 0; 1 2."+hair+"; 1 0 2; 1 2 3", "")
	inOtherUnknowns := s.equations[0].isMultiple(s.equations[4])
	if s.dropRepeats(); len(s.equations) != 4 || inOtherUnknowns {
		t.Errorf("%d equations are left, or those in other unknowns are multiples", len(s.equations))
	}
}

func TestApproximateIsWithinAFewRoundings(t *testing.T) {
	for text, shift := range map[string]int{"-1/3": 0, "1." + hair: 0, "7e-400": 1300, "18446744073709551617e380": -1300, "1/18446744073709551615": 0} {
		exact := new(big.Float).SetPrec(200).SetRat(parsed(text).Rat())
		want, _ := exact.SetMantExp(exact, shift).Float64()
		if got := approximate(parsed(text), shift); !(math.Abs(got/want-1) <= 0x1p-50) {
			t.Errorf("%s·2^%d is %v, not %v", text, shift, want, got)
		}
	}
}
