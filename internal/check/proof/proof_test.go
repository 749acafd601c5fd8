package proof

import (
	"fmt"
	"go/build"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func parsed(t *testing.T, text string) Number {
	t.Helper()
	n, err := Parse(text)
	if err != nil {
		t.Fatal(text, err)
	}
	return n
}

func TestOnlyTheStandardLibraryIsImported(t *testing.T) {
	self, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range self.Imports {
		if strings.Contains(path, ".") {
			t.Errorf("the checker imports %s", path)
		}
	}
}

func TestNumbersAgreeWithRat(t *testing.T) {
	texts := strings.Fields("0 -0.0 7 -.5 +2.50 1e3 -120e-3 1.5E-30 1/3 -22/14 5/1 123456789012345678901234567890e-7 0.000000000000000000000 3e450")
	rng := rand.New(rand.NewPCG(1, 2))
	var sum Sum
	for range 300 {
		sum.Reset(Number{})
		want := new(big.Rat)
		for range 1 + rng.IntN(4) {
			a, b := texts[rng.IntN(len(texts))], texts[rng.IntN(len(texts))]
			x, _ := new(big.Rat).SetString(a)
			y, _ := new(big.Rat).SetString(b)
			sum.AddProduct(parsed(t, a), parsed(t, b))
			want.Add(want, x.Mul(x, y))
		}
		for _, n := range []Number{sum.Number(), FromRat(want)} {
			text := string(n.Append(nil))
			if got, ok := new(big.Rat).SetString(text); !ok || got.Cmp(want) != 0 || parsed(t, text).Rat().Cmp(want) != 0 {
				t.Fatalf("%s, want %s", text, want)
			}
		}
	}
	for _, text := range []string{"", ".", "1/0", "1/-2", "1.5/2", "1e", ".-5", "0x10", "1_0", "1e9999999", "nan"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%q was read", text)
		}
	}
}

// nearlySingular returns D·(B·Bᵀ + shift·I)·D, for a B of rank n − 1 and a wild diagonal D. It is definite just if the shift is positive.
func nearlySingular(rng *rand.Rand, n int32, shift Number) (a Matrix, all []int32) {
	a = make(Matrix, n)
	b, scales := make([][]int64, n), make([]int, n)
	var sum Sum
	for i := range n {
		all, scales[i] = append(all, i), rng.IntN(60)-30
		for range n - 1 {
			b[i] = append(b[i], rng.Int64N(19)-9)
		}
		for j := range i + 1 {
			sum.Reset(Number{})
			for k := range n - 1 {
				sum.Add(Integer(b[i][k] * b[j][k]))
			}
			if i == j {
				sum.Add(shift)
			}
			a.Set(i, j, sum.Number().Mul(Decimal(1, scales[i]+scales[j])))
		}
	}
	return a, all
}

func TestDefinitenessIsProvenOnlyWhereItHolds(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		n, power := 1+rng.Int32N(12), -rng.IntN(60)
		for _, sign := range []int64{-1, 0, 1} {
			a, all := nearlySingular(rng, n, Decimal(sign, power))
			if got := isDefinite(t.Context(), a, all, 300); got != (sign > 0) {
				t.Fatalf("order %d, shift %de%d: definite is %v", n, sign, power, got)
			}
			s, ok := scaled(a, all)
			if ok && s.factorsInWords(t.Context(), lowered) != s.factors(t.Context(), wordBits) {
				t.Fatalf("order %d, shift %de%d: the two factorisations disagree", n, sign, power)
			}
		}
	}
}

// sample is: minimise x with [x 1; 1 x] ⪰ 0, x ≥ 0, and (2x, 1) in a second-order cone. The optimum is 1.
func sample() *Problem {
	return &Problem{
		Blocks: []Block{{Semidefinite, 2}, {Nonnegative, 1}, {SecondOrder, 2}}, Cost: []Number{Integer(1)},
		F: [][]Entry{
			{{0, 0, 1, Integer(-1)}, {2, 1, 1, Integer(-1)}},
			{{0, 0, 0, Integer(1)}, {0, 1, 1, Integer(1)}, {1, 0, 0, Integer(1)}, {2, 0, 0, Integer(2)}},
		},
	}
}

// checked reads the lines of some witnesses, between the right heading and seal, and checks them.
func checked(t *testing.T, lines string) (objectives [2]Number, err error) {
	t.Helper()
	proof, err := sealed(fmt.Sprintf("problem %d;%s", sample().fingerprint(), lines))
	if err != nil {
		return objectives, err
	}
	return proof.Check(t.Context(), sample())
}

func TestForgeriesWithTheRightSeal(t *testing.T) {
	const x, rest = "point x 99;values 1;tie 1 2 1 1", ";block;row;block;row;row"
	got, err := checked(t, x+";point Y 99;block;row 0.5;row -1/2 0.5"+rest+";tie 1 2 1 -1")
	if err != nil || got[X].Rat().RatString() != "1" || got[Y].Rat().RatString() != "1" {
		t.Fatal(got, err)
	}
	for lines, want := range map[string]string{
		"point x 99;values 0.99999999999999999999999": "block 1 of X",
		"point x 99;values 0.9;tie 1 2 1 1":           "block 1 of X",
		"point x 99;values 0.9;tie 1 2 2 1":           "block 1 of X",
		"point x 99;values 0.9;tie 1 2 3 1":           "block 1 of X",
		"point x 99;values 2;tie 1 3":                 "block 1 of X",
		"point x 99;values 2;tie 2 1":                 "not a matrix",
		"point x 99;values 2;tie 4 1":                 "not a matrix",
		"point x 99;values 2 2":                       "x has 2 values",
		"ray x 99;values 1":                           "does not improve",
		"ray x 99;values -1":                          "block 1 of X",

		"point Y 99;block;row 0.5;row -0.6 0.5" + rest:                           "block 1 of Y",
		"point Y 99;block;row 0.5;row 0.50000000000000000000001" + rest:          "equation 1",
		"point Y 99;block;row 1;row 1;block;row -1;block;row;row":                "block 2 of Y",
		"point Y 99;block;row 0.25;row 0.25;block;row;block;row 0.25;row -0.251": "block 3 of Y",
		"point Y 99;block;row 1;row 1;block;row;block;row -0.5;row":              "block 3 of Y",
		"point Y 99;block;row 1" + rest:                                          "has 1 rows",
		"point Y 99;block;row 1;row":                                             "has 1 blocks",
		"ray Y 99;block;row;row" + rest:                                          "does not improve",

		"values 1":                   "before any point",
		"problem 1 2":                "no fingerprint",
		"point x 9;values 1;tie 1":   "a tie has",
		"point z 99":                 "x or Y",
		"point x 0":                  "bits",
		x + ";" + x:                  "twice",
		"point Y 9;block;row 1 2":    "no place here",
		"point x 9;values 1;tie 1 0": "no index",
		"point x 9;values one":       "neither a decimal",
	} {
		if _, err := checked(t, lines); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", lines, err, want)
		}
	}
}
