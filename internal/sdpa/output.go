package sdpa

import (
	"bytes"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// outputParts head the parts of the point in SDPA's output file, in their order.
var outputParts = []string{"xVec", "xMat", "yMat"}

// IsOutput reports whether a file begins as the output of SDPA, of its variants, or of their stand-in does.
func IsOutput(head []byte) bool {
	line, _, _ := bytes.Cut(head, []byte("\n"))
	return bytes.HasPrefix(bytes.TrimPrefix(line, []byte("\ufeff")), []byte("SDPA")) && bytes.Contains(line, []byte("start at"))
}

// PointInOutput returns the text of such a file's point, which is a dense initial point. All other lines
// are left blank, so that each keeps its number.
func PointInOutput(s *textfile.Scanner) ([]byte, error) {
	const advice = "; the print formats in param.sdpa decide that, as in %+.16e"
	var text []byte
	parts, digits := 0, 0
	for s.Scan() {
		line := bytes.TrimSpace(s.Text)
		heading, _, _ := bytes.Cut(line, []byte(" "))
		text = memory.Reserve(text, len(line)+1)
		switch {
		case parts < len(outputParts) && string(heading) == outputParts[parts]:
			parts++
		case parts == 0:
		case string(line) == "NOPRINT":
			return nil, s.Errorf("%s was not printed%s", outputParts[parts-1], advice)
		case len(line) > 0 && slices.Contains([]byte("{}"), line[0]):
			text, digits = append(text, line...), max(digits, mostDigits(line))
		}
		text = append(text, '\n')
	}
	if parts < len(outputParts) || s.Err() != nil {
		return nil, s.EndsBefore(outputParts[min(parts, len(outputParts)-1)])
	}
	if digits < number.FloatDigits {
		s.WarnAt(0, "the numbers are printed with few digits, which may be why they miss the tolerance"+advice)
	}
	return text, nil
}

// mostDigits counts those of the longest mantissa in a line, trailing zeros included.
func mostDigits(line []byte) (most int) {
	for field := range bytes.SplitSeq(line, []byte(",")) {
		mantissa, _, _ := bytes.Cut(bytes.ToLower(field), []byte("e"))
		most = max(most, len(bytes.Trim(mantissa, "{} +-"))-1)
	}
	return most
}
