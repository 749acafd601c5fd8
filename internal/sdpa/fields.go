package sdpa

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
)

// fields is what remains of a line that is being split into words.
type fields []byte

func split(line []byte) fields { return textfile.Plain(line) }

// next returns the next field. At the end of the line or at a comment it
// returns nil, and leaves the comment in f.
func (f *fields) next() []byte {
	rest := *f
	for len(rest) > 0 && isSeparator(rest[0]) {
		rest = rest[1:]
	}
	*f = rest
	if len(rest) == 0 || startsComment(rest[0]) {
		return nil
	}
	end := 1
	for end < len(rest) && !isSeparator(rest[end]) && rest[end] != '=' {
		end++
	}
	*f = rest[end:]
	return rest[:end]
}

// count consumes the remaining fields.
func (f *fields) count() int {
	n := 0
	for f.next() != nil {
		n++
	}
	return n
}

// overflowed reports whether the comment that f stopped at is more likely the
// row of stars that Fortran prints for a number too wide for its column.
func (f *fields) overflowed() bool { return bytes.HasPrefix(*f, []byte("**")) }

func isSeparator(c byte) bool {
	switch c {
	case ' ', '\t', '\v', '\f', ',', ';', '{', '}', '(', ')', '[', ']', textfile.EndOfFileInDOS:
		return true
	}
	return false
}

// startsComment includes the equals sign of labels such as "= mDIM".
func startsComment(c byte) bool {
	return c == '*' || c == '"' || c == '#' || c == '%' || c == '='
}

// isLabel tells a word from something that was meant as a number.
func isLabel(field []byte) bool {
	first, _ := utf8.DecodeRune(field)
	return unicode.IsLetter(first) || first == ':' || first == '!' || bytes.HasPrefix(field, []byte("//"))
}

// hasDecimalComma reports whether a comma stands between two digits, before any comment.
func hasDecimalComma(line []byte) bool {
	for i := 1; i+1 < len(line) && !startsComment(line[i]); i++ {
		if line[i] == ',' && textfile.IsDigit(line[i-1]) && textfile.IsDigit(line[i+1]) {
			return true
		}
	}
	return false
}
