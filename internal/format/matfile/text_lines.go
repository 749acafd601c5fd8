package matfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// LineError is a fault in a file of text.
type LineError struct {
	Line  int
	Cause string
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

// lines reads a file in Octave's text format. Unlike textfile.Scanner it changes and refuses
// no byte, because a string may hold any, and only its length tells where it ends.
type lines struct {
	in *bufio.Reader
	// raw is the current line with its end, and line its number. It is empty once the file has ended.
	raw  []byte
	line int
	// failure is why the file ended early, if it did.
	failure error
}

func (l *lines) ended() bool { return len(l.raw) == 0 }

func (l *lines) text() []byte { return bytes.TrimSpace(l.raw) }

// advance moves to the very next line.
func (l *lines) advance() {
	l.raw = l.raw[:0]
	for l.failure == nil {
		part, err := l.in.ReadSlice('\n')
		l.raw = append(memory.Reserve(l.raw, len(part)), part...)
		if !errors.Is(err, bufio.ErrBufferFull) {
			l.failure = err
			break
		}
	}
	if !l.ended() {
		l.line++
	}
}

// next moves to the next line that is neither blank nor a comment.
func (l *lines) next() {
	l.advance()
	for !l.ended() && l.isFiller() {
		l.advance()
	}
}

func (l *lines) isFiller() bool {
	text := l.text()
	if len(text) == 0 {
		return true
	}
	if text[0] != '#' && text[0] != '%' {
		return false
	}
	key, _ := l.keyword()
	switch string(key) {
	case "name", "type", "rows", "columns", "ndims", "nnz", "length", "elements", "size", "orient", rangeByLimit, rangeByLength:
		return false
	default:
		return true
	}
}

// keyword splits a line such as "# rows: 3". Any other has an empty key.
func (l *lines) keyword() (key, value []byte) {
	text := l.text()
	rest := bytes.TrimLeft(text, "#%")
	if len(rest) == len(text) {
		return nil, nil
	}
	key, value, _ = bytes.Cut(rest, []byte(":"))
	return bytes.TrimSpace(key), bytes.TrimSpace(value)
}

func (l *lines) at(key string) bool {
	found, _ := l.keyword()
	return string(found) == key
}

// word reads the value of a keyword, and moves on.
func (l *lines) word(key string) (string, error) {
	if !l.at(key) {
		return "", l.unexpected(fmt.Sprintf(`"# %s:"`, key))
	}
	_, value := l.keyword()
	word := string(value)
	l.next()
	return word, nil
}

// peekCount reads the value of a keyword that is a size, and stays on its line.
func (l *lines) peekCount(key string) (int, error) {
	if !l.at(key) {
		return 0, l.unexpected(fmt.Sprintf(`"# %s:"`, key))
	}
	_, value := l.keyword()
	return l.whole(value, key, 0, math.MaxInt32)
}

// counts reads the values of keywords that are sizes, and moves on.
func (l *lines) counts(keys ...string) (counts []int, err error) {
	counts = make([]int, len(keys))
	for i, key := range keys {
		counts[i], err = l.peekCount(key)
		if err != nil {
			return nil, err
		}
		l.next()
	}
	return counts, nil
}

func (l *lines) whole(field []byte, what string, low, high int) (int, error) {
	value, ok := textfile.ParseWhole(field)
	if !ok || value < float64(low) || value > float64(high) {
		return 0, l.errorf("%s must be a whole number from %d to %d, not %s", what, low, high, textfile.Quote(field))
	}
	return int(value), nil
}

// expectFields checks that the current line is one of data, with so many fields.
func (l *lines) expectFields(count int) error {
	key, _ := l.keyword()
	if l.ended() || key != nil {
		return l.unexpected("more numbers")
	}
	found := 0
	for range bytes.FieldsSeq(l.raw) {
		found++
	}
	if found != count {
		return l.errorf("expected %d numbers on the line, but found %d", count, found)
	}
	return nil
}

// skipTo stops at the first line with one of the keywords, or at the end of the file.
func (l *lines) skipTo(keys ...string) {
	for !l.ended() && !slices.ContainsFunc(keys, l.at) {
		l.next()
	}
}

// characters reads a string that begins on the next line, and may go on for several.
func (l *lines) characters(length int) ([]byte, error) {
	// A file whose line ends were converted has a byte more for each, which the length leaves out.
	converted := bytes.HasSuffix(l.raw, []byte("\r\n"))
	var text []byte
	for len(text) < length {
		l.advance()
		if l.ended() {
			return nil, l.unexpected("the rest of a string")
		}
		text = append(memory.Reserve(text, len(l.raw)), l.raw...)
		if converted && bytes.HasSuffix(l.raw, []byte("\r\n")) {
			text = append(text[:len(text)-2], '\n')
		}
	}
	if len(bytes.TrimSpace(text[length:])) > 0 {
		return nil, l.errorf("a string goes on beyond its length of %d bytes", length)
	}
	l.next()
	return text[:length], nil
}

func (l *lines) unexpected(due string) error {
	if l.ended() {
		return l.errorf("expected %s, but the file ends; is it cut short?", due)
	}
	return l.errorf("expected %s, but found %s", due, textfile.Quote(l.text()))
}

func (l *lines) errorf(format string, args ...any) error {
	return &LineError{l.line, fmt.Sprintf(format, args...)}
}

// damage returns the fault that kept the file from being read to its end, if any.
func (l *lines) damage() error {
	if errors.Is(l.failure, io.EOF) {
		return nil
	}
	return l.failure
}
