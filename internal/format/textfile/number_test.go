package textfile

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestParseDecimalRoundsAsStrconv(t *testing.T) {
	texts := []string{
		"-0", "1.", "+.5", "1E22", "1e23", "9007199254740993", "9007199254740993000", "18446744073709551617",
		"0.10000000000000000000e1", "4.9e-324", "1e-99999999999999999999", "1e18446744073709551616",
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		x := random.NormFloat64() * math.Pow10(random.IntN(60)-30)
		if random.IntN(2) == 0 {
			x = math.Round(random.NormFloat64()*1e4) / 64
		}
		texts = append(texts, strconv.FormatFloat(x, "efg"[random.IntN(3)], random.IntN(22)-1, 64))
	}
	for _, text := range texts {
		want, _ := strconv.ParseFloat(text, 64)
		if got, ok := ParseDecimal([]byte(text)); !ok || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%s read as %v (%v), want %v", text, got, ok, want)
		}
	}
}

func TestParseDecimalLongFortran(t *testing.T) {
	if got, ok := ParseDecimal([]byte("1.2345678901234567890D-100")); !ok || got != 1.2345678901234567890e-100 {
		t.Errorf("read %v (%v)", got, ok)
	}
}

func TestParseDecimalRefuses(t *testing.T) {
	for _, text := range []string{"", "-", ".", "e5", "1e", "1e+", "--1", "1.2.3", "1-2", "1/4", "0x1p3", "1_000", "inf", "-Infinity", "nan"} {
		if got, ok := ParseDecimal([]byte(text)); ok {
			t.Errorf("%q read as %v", text, got)
		}
	}
}
