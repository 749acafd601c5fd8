package standin

import (
	"errors"
	"math"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// readLines hands on each line of a parameter file that is not blank, whatever its encoding and line ends.
func readLines(path string, take func(line string, number int) error) error {
	file, err := textfile.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return textfile.Read(file, path, textfile.Options{}, func(s *textfile.Scanner) error {
		for s.Scan() {
			line := strings.TrimSpace(strings.TrimPrefix(string(s.Text), "\ufeff"))
			if line == "" {
				continue
			}
			if err := take(line, s.Line); err != nil {
				return s.Errorf("%v", err)
			}
		}
		return s.Err()
	})
}

// The values of parameter files. Each may run into its comment, as in "200unsigned int".

func readNumber(text string, target *number.Number) (err error) {
	text = strings.TrimSpace(text)
	comment := strings.TrimLeft(text, "0123456789+-.eE")
	*target, err = number.Parse(strings.TrimRight(strings.TrimSuffix(text, comment), "eE"))
	return err
}

var errNotPositive = errors.New("not a positive number")

func readPositive(text string, target *number.Number) error {
	if err := readNumber(text, target); err != nil {
		return err
	}
	if target.IsZero() || math.Signbit(target.Float64()) {
		return errNotPositive
	}
	return nil
}

// readEpsilon takes zero too, which is what %f makes of a small number.
func readEpsilon(text string, target *number.Number) error {
	err := readPositive(text, target)
	if errors.Is(err, errNotPositive) && target.IsZero() {
		return nil
	}
	return err
}

// readCount takes 1.0e2 too, as scripts print every parameter alike.
func readCount(text string, target *int) error {
	var n number.Number
	err := readNumber(text, &n)
	if err == nil {
		*target = int(max(0, min(n.Float64(), math.MaxInt32)))
	}
	return err
}
