package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	// Width is that of the narrowest terminal.
	Width = 80
	// labelled is a line of the header or of the verdict, whose text starts after labelWidth columns.
	labelled   = "%-17s %s\n"
	labelWidth = 18
)

// Printer writes unbuffered text. It keeps its first error and then writes no more.
type Printer struct {
	w   io.Writer
	err error
}

// NewPrinter returns a Printer on w.
func NewPrinter(w io.Writer) *Printer { return &Printer{w: w} }

// Printf formats as fmt.Printf does, and writes once.
func (p *Printer) Printf(format string, args ...any) {
	if p.err == nil {
		_, p.err = fmt.Fprintf(p.w, format, args...)
	}
}

// wrapped writes labelled text over as many lines as it needs.
func (p *Printer) wrapped(label, text string) {
	line := ""
	for word := range strings.FieldsSeq(text) {
		word = Printable(word)
		if line != "" && labelWidth+utf8.RuneCountInString(line+" "+word) > Width {
			p.Printf(labelled, label, line)
			label, line = "", ""
		}
		line = strings.TrimPrefix(line+" "+word, " ")
	}
	p.Printf(labelled, label, line)
}

// folded writes a labelled number over as many lines as it needs, each but the last ended by a backslash, as bc does.
func (p *Printer) folded(label, digits string) {
	const room = Width - labelWidth
	for len(digits) > room {
		// The exponent stays whole.
		cut := room - 1
		mark := strings.IndexByte(digits, 'e')
		if mark >= 0 {
			cut = min(cut, mark)
		}
		p.Printf(labelled, label, digits[:cut]+`\`)
		label, digits = "", digits[cut:]
	}
	p.Printf(labelled, label, digits)
}

// object writes a JSON object, a member to a line.
func (p *Printer) object(fields Fields) { p.Printf("{\n  %s\n}\n", fields.members(",\n  ")) }

// Err returns the first error.
func (p *Printer) Err() error { return p.err }

// Printable spells out, as Go escapes, whatever a terminal would obey or hide:
// control characters, direction marks and bytes that are not UTF-8.
func Printable(s string) string {
	var b strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if strconv.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			b.WriteString(s[:size])
		} else {
			b.WriteString(strings.Trim(strconv.Quote(s[:size]), `"`))
		}
		s = s[size:]
	}
	return b.String()
}
