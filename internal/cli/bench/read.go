package bench

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// ReadRows returns the rows of a CSV file that bench wrote.
func ReadRows(path string, warn func(textfile.Warning)) ([]Row, error) {
	s, err := readSheet(path, warn)
	if err != nil {
		return nil, err
	}
	return s.rows(), nil
}

// readSheet reads all of a file or refuses it. Only a last line that a kill has torn is left out.
func readSheet(path string, warn func(textfile.Warning)) (*sheet, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	r := sheetReader{sheet: newSheet(), path: path, warn: warn}
	if err := r.read(content); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if i := slices.IndexFunc(r.records, func(r record) bool { return r.row != nil && !utf8.ValidString(r.row.File.Name) }); i >= 0 {
		warn(textfile.Warning{File: path, Line: r.lines[i], Message: "the problem's name is not in UTF-8, so its bytes are shown as escapes; save the file as UTF-8"})
	}
	return r.sheet, nil
}

type sheetReader struct {
	*sheet
	path string
	warn func(textfile.Warning)
	// lines has the number of each record's line.
	lines []int
	// unended is the last line if it has no line end, and lastLine is then its number.
	unended  string
	lastLine int
}

func (r *sheetReader) read(content []byte) (err error) {
	var text string
	r.dialect, text, err = decode(content)
	if err != nil || text == "" {
		return err
	}
	// Empty lines stand in for the preamble's, so that the lines keep their numbers.
	text = strings.Repeat("\n", strings.Count(r.preamble, "\n")) + text
	r.unended, r.lastLine = text[strings.LastIndexByte(text, '\n')+1:], strings.Count(text, "\n")+1
	if err := r.split(text); err != nil {
		return err
	}
	if err := r.checkPreamble(); err != nil {
		return err
	}
	r.decimalComma = slices.ContainsFunc(r.records, r.provesDecimalComma)
	for i, record := range r.records {
		row, err := r.parse(record.cells)
		if r.mayBeTorn(r.lines[i]) && r.cutShort(record.cells, row, err) {
			r.records = r.records[:i]
			r.warnOfTear()
			break
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", r.lines[i], err)
		}
		if row != nil && row.Status == failed {
			row.Err = fmt.Errorf("%s: the run of %s on %s had failed", r.path, row.Variant, row.File.Name)
		}
		r.records[i].row = row
	}
	return nil
}

// split sets the header, and the cells of the records.
func (r *sheetReader) split(text string) error {
	r.header = nil
	for reader := r.reader(text); ; {
		cells, err := reader.Read()
		if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			if !r.mayBeTorn(fault.StartLine) || !errors.Is(fault, csv.ErrQuote) {
				return fmt.Errorf("line %d: %w", fault.StartLine, fault.Err)
			}
			r.warnOfTear()
			return nil
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		line, _ := reader.FieldPos(0)
		if !isHeader(cells) {
			r.records, r.lines = append(r.records, record{cells: cells}), append(r.lines, line)
		} else if err := r.takeHeader(cells); err != nil {
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
}

// takeHeader also takes a header that comes again, where files were joined.
func (r *sheetReader) takeHeader(cells []string) error {
	shared := min(len(r.header), len(cells))
	if !slices.EqualFunc(r.header[:shared], cells[:shared], func(a, b string) bool { return heading(a) == heading(b) }) {
		return errors.New("this header differs from the one above; keep each in a file of its own")
	}
	r.header = append(r.header, cells[shared:]...)
	for _, column := range ownColumns {
		i := r.place(column)
		if i < 0 && !slices.Contains(laterColumns, column) {
			return fmt.Errorf("this is not the header of bench's CSV: it has no column %s", column)
		}
		if slices.ContainsFunc(r.header[i+1:], func(cell string) bool { return heading(cell) == column }) {
			return fmt.Errorf("two columns are called %s", column)
		}
	}
	return nil
}

// checkPreamble keeps a run from passing for a title, as it would once the header was sorted among the rows.
func (r *sheetReader) checkPreamble() error {
	for i, line := range strings.Split(strings.TrimPrefix(r.preamble, byteOrderMark), "\n") {
		cells, err := r.reader(line).Read()
		if err == nil && slices.Contains(statuses, solver.Status(r.cell(cells, "status"))) {
			return fmt.Errorf("line %d: this row is above the header; move the header to the top", i+1)
		}
	}
	return nil
}

func (r *sheetReader) mayBeTorn(line int) bool {
	return r.unended != "" && line == r.lastLine && r.appendable()
}

// cutShort reports whether a line is only the start of a row, given what parse made of it.
func (r *sheetReader) cutShort(cells []string, row *Row, err error) bool {
	fault, faulty := errors.AsType[cellError](err)
	switch {
	case row == nil:
		return len(cells) <= r.place("status")+1
	case len(cells) != len(r.header):
		return len(cells) < len(r.header)
	case faulty:
		return fault.column == r.header[len(r.header)-1]
	case r.place("checksum") >= 0:
		return false
	}
	// The last cell is the variant. Of aho-16, aho-1 is a torn one, but so is aho only if the rows above suggest it.
	whole := variantOf(solver.Options{Method: row.Method, Order: row.Order})
	if row.Variant == whole || !strings.HasPrefix(string(whole), string(row.Variant)) {
		return false
	}
	above := func(v Variant) bool { return slices.ContainsFunc(r.rows(), func(r Row) bool { return r.Variant == v }) }
	return row.Variant != Variant(row.Method) || above(whole) && !above(row.Variant)
}

func (r *sheetReader) warnOfTear() {
	r.warn(textfile.Warning{File: r.path, Line: r.lastLine, Message: fmt.Sprintf("the last line is incomplete, and is left out: %.60q", r.unended)})
}
