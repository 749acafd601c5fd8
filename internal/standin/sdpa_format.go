package standin

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
)

// noPrint stands in a parameter file for a format, and in the output for what is left out.
const noPrint = "NOPRINT"

// printFormat is a printf conversion for one real number, in the part of the syntax that Go shares with C.
type printFormat string

// readFormat drops a length modifier, such as GMP's F in %+50.40Fe.
func readFormat(text string, target *printFormat) error {
	word := strings.Fields(text)[0]
	if word == noPrint {
		*target = noPrint
		return nil
	}
	parts := regexp.MustCompile(`^(%[-+#0]*\d{0,5})(\.\d{0,5})?[lLFRQ]?([eEfgG])$`).FindStringSubmatch(word)
	if parts == nil {
		return errors.New("neither a format such as %+8.3e nor " + noPrint)
	}
	if parts[2] == "" {
		parts[2] = ".6" // C's default, which Go's %g lacks
	}
	*target = printFormat(strings.Join(parts[1:], ""))
	return nil
}

func (f printFormat) of(n number.Number) string {
	switch {
	case f == noPrint:
		return noPrint
	case n.Wide() != nil:
		return fmt.Sprintf(string(f), n.Wide())
	default:
		return fmt.Sprintf(string(f), n.Float())
	}
}
