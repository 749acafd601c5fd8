package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// Field is a named value: a cell of a CSV row, or a member of a JSON object.
type Field struct {
	name  string
	value string // empty when it has no meaning
	text  bool
}

// Text returns a field of free text.
func Text(name, value string) Field { return Field{name: name, value: value, text: true} }

// Literal returns a field whose value is already written out, as a number or other JSON.
func Literal(name, value string) Field { return Field{name: name, value: value} }

// Int returns an integer field.
func Int(name string, value int) Field { return Literal(name, strconv.Itoa(value)) }

// Float returns a field with all the digits of value. It is empty unless value is finite.
func Float(name string, value float64) Field { return Literal(name, Number(value, 'g', -1)) }

// Exact returns a field with all the digits of value. It is empty unless value is finite.
func Exact(name string, value number.Number) Field {
	return Literal(name, value.String()).When(finite(value))
}

// Rounded writes value to so many significant digits, and gives nothing unless it is finite.
func Rounded(value number.Number, digits int) string {
	if !finite(value) {
		return ""
	}
	return value.Rounded(digits)
}

func finite(value number.Number) bool {
	return number.Wide(value) != nil || !value.IsNaN() && !math.IsInf(value.Float64(), 0)
}

// array returns a JSON array of the values.
func array[T any](name string, values []T, field func(string, T) Field) Field {
	elements := make(Fields, len(values))
	for i, value := range values {
		elements[i] = field("", value)
	}
	return Literal(name, "["+elements.join(", ", Field.json)+"]")
}

// When returns the field, emptied unless it is meaningful.
func (f Field) When(meaningful bool) Field {
	if !meaningful {
		f.value = ""
	}
	return f
}

// Number is strconv.FormatFloat, but gives nothing for NaN and the infinities.
func Number(value float64, format byte, precision int) string {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return ""
	}
	return strconv.FormatFloat(value, format, precision, 64)
}

func (f Field) csv() string {
	if !f.text || f.value == "" {
		return f.value
	}
	cell := Inert(f.value)
	if strings.ContainsAny(cell, `,;"`) {
		cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}

// Inert returns text as it reads back from a cell of CSV.
func Inert(text string) string {
	text = Printable(text)
	// A spreadsheet would run such a cell as a formula.
	if strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		return "'" + text
	}
	return text
}

func (f Field) json() string {
	switch {
	case f.value == "":
		return "null"
	case f.text:
		return quoteJSON(f.value)
	default:
		return f.value
	}
}

// quoteJSON also escapes the control characters that encoding/json lets through to a terminal.
func quoteJSON(s string) string {
	quoted := []byte{'"'}
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			quoted = append(quoted, '\\', byte(r))
		case strconv.IsGraphic(r):
			quoted = append(quoted, string(r)...)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				quoted = fmt.Appendf(quoted, `\u%04x`, unit)
			}
		}
	}
	return string(append(quoted, '"'))
}

// Fields is one record. Writing both formats from it keeps their names the same.
type Fields []Field

// CSVHeader returns the names as a line of CSV, without its newline.
func (fs Fields) CSVHeader() string { return fs.join(",", func(f Field) string { return f.name }) }

// CSVRow returns the values as a line of CSV, without its newline.
func (fs Fields) CSVRow() string { return fs.join(",", Field.csv) }

// JSON returns the record as an object on one line.
func (fs Fields) JSON() string { return "{" + fs.members(", ") + "}" }

func (fs Fields) members(separator string) string {
	return fs.join(separator, func(f Field) string { return `"` + f.name + `": ` + f.json() })
}

func (fs Fields) join(separator string, show func(Field) string) string {
	parts := make([]string, len(fs))
	for i, f := range fs {
		parts[i] = show(f)
	}
	return strings.Join(parts, separator)
}
