package cbf

import (
	"bytes"
	"math"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
)

// maxCount bounds the lines of a section.
const maxCount = math.MaxInt32

// split appends the words of a line, as far as a comment.
func split(words [][]byte, line []byte) [][]byte {
	line = textfile.Plain(line)
	for i := 0; i < len(line) && line[i] != '#'; {
		begin := i
		for i < len(line) && !isBlank(line[i]) && line[i] != '#' {
			i++
		}
		if i == begin {
			i++
		} else if len(words) <= mostWords {
			words = append(words, line[begin:i])
		}
	}
	return words
}

// mostWords is the most that a line may have: four indices and a value.
const mostWords = mostIndices + 1

func isBlank(c byte) bool {
	return c <= ' ' && (c == ' ' || c == '\t' || c == '\v' || c == '\f' || c == textfile.EndOfFileInDOS)
}

func upper(word []byte) string { return strings.ToUpper(string(word)) }

// scanWords moves to the next line that has a word.
func (p *parser) scanWords() bool {
	for p.Scan() {
		p.words = split(p.words[:0], p.Text)
		if len(p.words) > 0 {
			return true
		}
	}
	return false
}

func (p *parser) quoted() string { return textfile.Quote(bytes.TrimSpace(p.Text)) }

// next moves to a line that has one word for each name.
func (p *parser) next(names ...string) error {
	if !p.scanWords() {
		return p.EndsBefore(names[0] + " in the section " + p.keyword)
	}
	return p.has(names)
}

func (p *parser) has(names []string) error {
	if len(p.words) != len(names) {
		return p.Errorf("expected %s in the section %s, but found %s", enumerate(names), p.keyword, p.quoted())
	}
	return nil
}

func enumerate(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return "only " + names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// lone reads a line that has one whole number.
func (p *parser) lone(what string, low, high int) (int, error) {
	if err := p.next(what); err != nil {
		return 0, err
	}
	return p.Whole(p.words[0], what, low, high)
}

func (p *parser) count() (int, error) { return p.lone("the number of entries", 0, maxCount) }

// body calls take at each of a section's lines, which have one word for each name.
func (p *parser) body(count int, names []string, take func() error) error {
	for done := range count {
		more := p.scanWords()
		if !more && p.Err() != nil {
			return p.Err()
		}
		if !more || p.atKeyword() {
			return p.Errorf("the section %s on line %d ends after %d of the %d entries that it announces", p.keyword, p.seen[p.keyword], done, count)
		}
		if err := p.has(names); err != nil {
			return err
		}
		if err := take(); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) atKeyword() bool {
	return len(p.words) == 1 && !textfile.IsDigit(p.words[0][0]) && p.readerOf(upper(p.words[0])) != nil
}

// axis is the range of an index, which counts from zero, and the section that declares it.
type axis struct {
	name    string
	length  int
	keyword string
}

func (p *parser) index(word []byte, a axis) (int32, error) {
	n, end := textfile.ScanDigits(word, 0, 0)
	if end == len(word) && end <= textfile.Int32Digits && int(n) < a.length {
		return int32(n), nil
	}
	if a.length == 0 {
		return 0, p.Errorf("%s is %s, but no section %s above declares any", a.name, textfile.Quote(word), a.keyword)
	}
	index, err := p.Whole(word, a.name, 0, a.length-1)
	return int32(index), err
}
