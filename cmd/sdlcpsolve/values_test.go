package main

import (
	"testing"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

func TestPositiveDuration(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"90": 90 * time.Second, "0.5": time.Second / 2, "2h30m": 150 * time.Minute, "1e-30": 1, "1e20": 876000 * time.Hour,
		"0": 0, "0s": 0, "-1": 0, "NaN": 0, "soon": 0,
	} {
		if got, err := positiveDuration(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q is %v (%v), want %v", text, got, err, want)
		}
	}
}

func TestMemorySize(t *testing.T) {
	for text, want := range map[string]solver.MemoryLimit{
		"8G": 8e9, "1.5gb": 15e8, "512MiB": 512 << 20, "2 T": 2e12, "100": 100, "1e30": 1 << 62, "none": solver.NoMemoryLimit,
		"0": 0, "-1G": 0, "G": 0, "8X": 0, "8GG": 0, "": 0,
	} {
		if got, err := memorySize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q is %d (%v), want %d", text, got, err, want)
		}
	}
}

// FuzzFlagValues checks that no text is read as zero, which would ask for the default, or as less.
func FuzzFlagValues(f *testing.F) {
	for _, seed := range []string{"8GiB", "1e-400", "2h30m", "none"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if size, err := memorySize(text); err == nil && size <= 0 && text != "none" {
			t.Errorf("%q is %d bytes", text, size)
		}
		if d, err := positiveDuration(text); err == nil && d <= 0 {
			t.Errorf("%q is %v", text, d)
		}
		if n, err := positiveNumber(text); err == nil && (n.Big().Sign() == 0 || n.String()[0] == '-') {
			t.Errorf("%q is %v", text, n)
		}
	})
}
