package report

import (
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func TestShowSumsUpWhatIsTooLong(t *testing.T) {
	group := answer.Group{Names: [2]string{"x", "z"}}
	for i := range 1000 {
		spectrum := answer.Spectrum{Rank: 1, Least: number.Of(-float64(i % 500)), Greatest: number.Of(float64(i % 700))}
		group.Blocks = append(group.Blocks, answer.Block{Block: sdlcp.Block{Cone: sdlcp.SecondOrder, Size: 3}, Index: i, Spectra: [2]answer.Spectrum{spectrum}})
	}
	summary := answer.Summary{Name: "x", Length: 3000, Groups: []answer.Group{group}}
	summary.Variable = func(int) (re, im number.Number) { return number.Of(0.5), number.Of(-2) }
	for digits, value := range map[int]string{1: ` 5\.000e-01-2\.000e\+00i\n`, 100: ` 5\.0+\\\n +0+e-01\n +-2\.0+\\\n +0+e\+00i\n`} {
		var out strings.Builder
		err := Show(&out, summary, digits)
		pattern := `(?s)x\(20\) +` + value + `… +2980 more.*\n20 second-order [^\n]*\n\+980 second-order +2940 +980 +-4\.99e\+02 +6\.99e\+02 +0 +0 +0\n$`
		if err != nil || !regexp.MustCompile(pattern).MatchString(out.String()) {
			t.Errorf("got %v and\n%s", err, &out)
		}
		for line := range strings.SplitSeq(out.String(), "\n") {
			if utf8.RuneCountInString(line) > Width {
				t.Errorf("too wide: %s", line)
			}
		}
	}
}
