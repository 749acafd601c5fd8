package sdpa

import (
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func TestDecimalsAreKept(t *testing.T) {
	for written, want := range map[string]string{
		"0.1":                              "",
		"123456789012345":                  "",
		"1.234567890123450000e+00":         "",
		"0.0000000000000000000000001":      "",
		"1.00000000000000000000000000e300": "",
		"1234567890123456":                 "1234567890123456",
		"-.10000000000000000001":           "-.10000000000000000001",
		"1.2345678901234567890D-100":       "1.2345678901234567890e-100",
		"5e-324":                           "5e-324",
		"1d-400":                           "1e-400",
	} {
		header := "1\n1\n1\n" + written + "\n"
		for _, body := range []string{"1 1 1 1 " + written, "{1 1 1 1 " + written + "}", "{{0}} {{" + written + "}}"} {
			p, warnings, err := readText(header+body, "")
			if err != nil || warnings != "" || len(p.F[1]) != 1 {
				t.Fatalf("%q: %v %s", body, err, warnings)
			}
			e := p.F[1][0]
			switch {
			case want == "" && (e.Decimal != 0 || p.CostDecimals != nil):
				t.Errorf("%q was stored", body)
			case want != "" && (p.Decimals.Text(e.Decimal, 0) != want || p.Decimals.Text(p.CostDecimals[0], 0) != want):
				t.Errorf("%q was not stored as %s", body, want)
			}
		}
	}
}

func TestZeroIsNoEntry(t *testing.T) {
	got, _, err := readText(sampleSparse+"1 1 2 2 -0.00000000000000000000e-999999999999\n", "")
	checkProblem(t, got, err, sample())
}

func TestSumsAreExact(t *testing.T) {
	for terms, want := range map[string][]string{
		"0.1 0.2":                     {"0.3"},
		"0.1 0.2 -0.3":                nil,
		"1 1e-30":                     {"1 1e-30"},
		"1e30 1 -1e30":                {"1"},
		"1.00000000000000000001D0 -1": {"1e-20"},
	} {
		p, _, err := readText("0\n1\n2\n0 1 1 2 "+strings.ReplaceAll(terms, " ", "\n0 1 1 2 "), textfile.SumDuplicates)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.EqualFunc(p.F[0], want, func(e sdlcp.Entry, text string) bool { return p.Decimals.Text(e.Decimal, e.Value) == text }) {
			t.Errorf("the sum of %s is %v, want %q", terms, p.F[0], want)
		}
	}
}

func TestMirrorImagesAgreeInAnySpelling(t *testing.T) {
	for _, body := range []string{
		"0 1 1 2 1.00000000000000000001\n0 1 2 1 +100000000000000000001D-20",
		"{{0, 1.00000000000000000001}, {.1000000000000000000010e1, 0}}",
	} {
		if p, _, err := readText("0\n1\n2\n"+body, ""); err != nil || len(p.F[0]) != 1 {
			t.Errorf("%q: %v", body, err)
		}
	}
}
