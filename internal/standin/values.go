package standin

import (
	"errors"
	"math"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
)

// The values of parameter files. Each may run into its comment, as in "200unsigned int".

func readNumber(text string, target *number.Number) (err error) {
	text = strings.TrimSpace(text)
	comment := strings.TrimLeft(text, "0123456789+-.eE")
	*target, err = number.Parse(strings.TrimRight(strings.TrimSuffix(text, comment), "eE"))
	return err
}

func readPositive(text string, target *number.Number) error {
	if err := readNumber(text, target); err != nil {
		return err
	}
	if target.IsZero() || math.Signbit(target.Float()) {
		return errors.New("not a positive number")
	}
	return nil
}

// readCount takes 1.0e2 too, as scripts print every parameter alike.
func readCount(text string, target *int) error {
	var n number.Number
	err := readNumber(text, &n)
	if err == nil {
		*target = int(max(0, min(n.Float(), math.MaxInt32)))
	}
	return err
}
