package answer

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"strconv"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

var byteOrderMark = []byte("\ufeff")

// printedDigits is the most digits that programs print of a float64.
const printedDigits = 19

// syntaxError is a fault in JSON, which has a line.
type syntaxError struct {
	line  int
	cause string
}

func (e *syntaxError) Error() string { return "this is not valid JSON: " + e.cause }

// jsonObject is decoded by exact names, since a struct would take x for X.
type jsonObject map[string]json.RawMessage

// jsonFile has plain float64s, unless the caller or any one number needs more. Then all are wide, since a 0.1 among long numbers means exactly 0.1.
type jsonFile struct {
	members jsonObject
	wide    bool
	bits    uint
}

func openJSON(content []byte, digits int) (source, error) {
	content = bytes.TrimPrefix(content, byteOrderMark)
	var f jsonFile
	err := json.Unmarshal(content, &f.members)
	syntax, isSyntax := errors.AsType[*json.SyntaxError](err)
	if isSyntax {
		before := content[:max(syntax.Offset-1, 0)]
		return nil, &syntaxError{1 + bytes.Count(before, []byte("\n")), syntax.Error()}
	}
	longest := 0
	for name, member := range f.members {
		if !isPartName(name) {
			continue
		}
		for word := range words(member) {
			longest = max(longest, min(number.Digits(word), sdlcp.MaxNumberBytes))
		}
	}
	f.wide, f.bits = longest > printedDigits || digits > number.FloatDigits, number.Bits(max(longest, digits, printedDigits))
	return f, err
}

// isPartName reports whether a name may be that of a part, which is one letter.
func isPartName(name string) bool { return len(name) == 1 }

// words yields the values in nested lists.
func words(text []byte) iter.Seq[[]byte] {
	return bytes.FieldsFuncSeq(text, func(r rune) bool { return r <= ' ' || r == ',' || r == '[' || r == ']' })
}

func (f jsonFile) has(name string) bool { return f.members[name] != nil }

func (f jsonFile) vector(name string) (elements, error) { return f.elements(f.members[name], name) }

func (f jsonFile) list(name string) ([]elements, error) {
	var texts []json.RawMessage
	err := json.Unmarshal(f.members[name], &texts)
	if err != nil {
		return nil, fmt.Errorf("%s must be a list of blocks", name)
	}
	blocks := make([]elements, len(texts))
	for i := 0; err == nil && i < len(texts); i++ {
		blocks[i], err = f.elements(texts[i], blockName(name, i))
	}
	return blocks, err
}

func (f jsonFile) elements(text json.RawMessage, name string) (e elements, err error) {
	if text[0] != '{' {
		e.re, err = f.numbers(text, name)
		return e, err
	}
	var halves jsonObject
	err = json.Unmarshal(text, &halves)
	if err != nil || halves["real"] == nil || halves["imag"] == nil {
		return e, fmt.Errorf(`%s is an object, but lacks "real" or "imag"`, name)
	}
	e.re, err = f.numbers(halves["real"], name)
	if err == nil {
		e.im, err = f.numbers(halves["imag"], name)
	}
	return e, err
}

func (f jsonFile) numbers(text []byte, name string) ([]number.Number, error) {
	values := []number.Number{}
	for word := range words(text) {
		// A fraction must stand in quotes, and Python writes a Decimal so.
		value, err := f.number(string(bytes.Trim(word, `"`)))
		if err != nil {
			return nil, fmt.Errorf("value %d of %s is %s: %w", len(values)+1, name, textfile.Quote(word), err)
		}
		values = append(memory.Reserve(values, 1), value)
	}
	return values, nil
}

func (f jsonFile) number(text string) (number.Number, error) {
	if len(text) > sdlcp.MaxNumberBytes {
		return number.Number{}, fmt.Errorf("a number may have at most %d characters", sdlcp.MaxNumberBytes)
	}
	rounded, err := strconv.ParseFloat(text, 64)
	if err == nil && !f.wide && math.Abs(rounded) >= number.SmallestNormal {
		return number.Of(rounded), nil
	}
	value, err := number.Parse(text)
	if err != nil || value.IsZero() {
		return value, err
	}
	memory.Poll()
	if number.IsFraction(text) {
		exact, _ := number.ParseFraction(text)
		return number.OfBig(new(big.Float).SetPrec(f.bits).SetRat(exact)), nil
	}
	exact, _, err := big.ParseFloat(text, 10, f.bits, big.ToNearestEven)
	if err != nil {
		return number.Number{}, err
	}
	return number.OfBig(exact), nil
}
