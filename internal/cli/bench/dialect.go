package bench

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

const byteOrderMark = "\ufeff"

// dialect is how a CSV file is spelt. A file is written back in the dialect that it came in.
type dialect struct {
	encoding encoding.Encoding
	// preamble is what precedes the header: a byte-order mark, a title, Excel's "sep=;".
	preamble     string
	newline      string
	separator    rune
	decimalComma bool
}

func ownDialect() dialect { return dialect{encoding: encoding.Nop, newline: "\n", separator: ','} }

var lineEnd = regexp.MustCompile(`\r*\n|\r`)

// decode returns the dialect but for its decimal mark, and the text from the header on, with LF line ends.
// A file that ends before its header does has no text.
func decode(content []byte) (d dialect, text string, err error) {
	d = ownDialect()
	d.encoding = encodingOf(content)
	decoded, errDecode := d.encoding.NewDecoder().Bytes(content)
	again, errEncode := d.encoding.NewEncoder().Bytes(decoded)
	if errDecode != nil || errEncode != nil || !bytes.Equal(again, content) {
		return d, "", errors.New("this starts as UTF-16 text does, but is cut short or damaged")
	}
	text, marked := strings.CutPrefix(string(decoded), byteOrderMark)
	d.preamble, d.newline = textIf(byteOrderMark, marked), cmp.Or(lineEnd.FindString(text), d.newline)
	text = lineEnd.ReplaceAllLiteralString(text, "\n")
	if strings.HasPrefix(Row{}.fields().CSVHeader(), strings.TrimSpace(text)) {
		return d, "", nil
	}
	start := 0
	for line := range strings.Lines(text) {
		for _, separator := range ",;\t|" {
			d.separator = separator
			if cells, err := d.reader(line).Read(); err == nil && isHeader(cells) {
				d.preamble += text[:start]
				return d, text[start:], nil
			}
		}
		start += len(line)
	}
	return d, "", errors.New("line 1: this is not the header of bench's CSV, and no later line has the columns problem and status")
}

// encodingOf tells UTF-16 by its byte-order mark, or by the zero half of an ASCII character.
// Other text is not decoded, so that a note in any code page survives.
func encodingOf(content []byte) encoding.Encoding {
	switch {
	case len(content) < 2:
	case content[0] == 0xff && content[1] == 0xfe, content[0] != 0 && content[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case content[0] == 0xfe && content[1] == 0xff, content[0] == 0 && content[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return encoding.Nop
}

// heading is the name of the column that a cell of the header stands for.
func heading(cell string) string {
	return strings.ToLower(strings.TrimSpace(strings.TrimPrefix(cell, byteOrderMark)))
}

func isHeader(cells []string) bool {
	has := func(name string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return heading(cell) == name })
	}
	return has("problem") && has("status")
}

func (d dialect) reader(text string) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = d.separator, -1
	return reader
}

// line joins cells. Unlike encoding/csv it quotes every semicolon, at which a spreadsheet might split.
func (d dialect) line(cells []string) string {
	quoted := slices.Clone(cells)
	for i, cell := range cells {
		if strings.ContainsAny(cell, "\";\n"+string(d.separator)) {
			quoted[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	return strings.Join(quoted, string(d.separator)) + "\n"
}

// encode undoes what decode does to the line ends and the encoding.
func (d dialect) encode(text string) ([]byte, error) {
	return d.encoding.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", d.newline)))
}
