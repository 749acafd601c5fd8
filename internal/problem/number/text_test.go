package number

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestParseGivesItsDigitsBack(t *testing.T) {
	for _, text := range []string{
		"0", "0.1", "-2500", "1e-08", "1e-400", "-1e-20000", "5e-324", "1.5e+400", "123456.78901234567890123",
		"0.000100000000000000000001", "1e-05", "-3." + strings.Repeat("1415926535", 100),
	} {
		if n, err := Parse(text); err != nil || n.String() != text {
			t.Errorf("%s reads as %v (%v)", text, n, err)
		}
	}
	for text, wide := range map[string]bool{"0.1": false, "1.000000000000000000000": false, "0.1234567890123456": true, "1e-310": true} {
		if n, _ := Parse(text); (Wide(n) != nil) != wide {
			t.Errorf("%s: wide is %v", text, !wide)
		}
	}
}

func TestDigits(t *testing.T) {
	for text, want := range map[string]int{"-0.00e5": 0, "1200": 2, "+00.0120D-17": 2, "10.01": 4, "10.0": 1, "5.": 1} {
		if got := Digits(text); got != want {
			t.Errorf("%s has %d digits, want %d", text, got, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{"", "e", "1e", "NaN", "inf", "0x1p3", "1_0", "1 ", "1e-100002", "1e999999999", "1e-99999999999999999999"} {
		if n, err := Parse(text); err == nil {
			t.Errorf("%q reads as %v", text, n)
		}
	}
}

func TestShortestReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 3000 {
		bits := []uint{24, 53, 106, 300, 2100}[trial%5]
		x := new(big.Float).SetPrec(bits).SetInt64(1) // a power of two has a lopsided interval
		if trial%3 > 0 {
			x.Quo(big.NewFloat(random.NormFloat64()), big.NewFloat(random.Float64()))
		}
		x.SetMantExp(x, random.IntN(4000)-2000)
		text := string(OfBig(x).AppendScientific(nil))
		back, _, err := big.ParseFloat(text, 10, bits, big.ToNearestEven)
		if err != nil || back.Cmp(x) != 0 || x.MinPrec() > 1 && Digits(text) > Digits(x.Text('e', -1))+1 {
			t.Fatalf("%s at %d bits is written %s (%v)", x.Text('e', -1), bits, text, err)
		}
	}
}

func TestWideIsLaidOutAsFloat64(t *testing.T) {
	for _, x := range []float64{0, 1, -0.1, 1e-4, 1e-5, 100000, 1e6, 1234567.5, 123.456, math.Pi * 1e100, 9.996e-7} {
		wide, plain := OfBig(big.NewFloat(x)), Of(x)
		if got, want := string(wide.AppendScientific(nil)), string(plain.AppendScientific(nil)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		if wide.String() != plain.String() || wide.Rounded(3) != plain.Rounded(3) {
			t.Errorf("%v is written %v and %s", plain, wide, wide.Rounded(3))
		}
	}
}

func TestRoundedBeyondFloat64(t *testing.T) {
	for text, want := range map[string]string{"1e-600": "1.0e-600", "-9.96e-20000": "-1.0e-19999", "1.26e999": "1.3e+999"} {
		if n, _ := Parse(text); n.Rounded(2) != want {
			t.Errorf("%s rounds to %s, want %s", text, n.Rounded(2), want)
		}
	}
}

// FuzzParse checks that whatever is read is written with the same value.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"0.1", "-1e-400", "+.12345678901234567890E5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := Parse(text)
		if err != nil || Digits(text) == 0 {
			return
		}
		want, _ := new(big.Rat).SetString(text)
		if got, ok := new(big.Rat).SetString(n.String()); !ok || got.Cmp(want) != 0 {
			t.Fatalf("%s is written %v", text, n)
		}
	})
}
