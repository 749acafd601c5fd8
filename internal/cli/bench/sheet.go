package bench

import (
	"slices"
	"strings"

	"golang.org/x/text/encoding"
)

// sheet is a CSV file of rows, with whatever its user has added, moved or respelt.
type sheet struct {
	dialect
	header  []string
	records []record
}

// record is a line below the header.
type record struct {
	cells []string
	// row is nil for a line that is no run, such as a note or a total.
	row *Row
}

var (
	ownColumns = strings.Split(Row{}.fields().CSVHeader(), ",")
	// laterColumns are not in the files of release d1adfcb.
	laterColumns   = []string{"settings", "checksum"}
	decimalColumns = []string{"seconds", "primal_objective", "dimacs", "reference", "reference_error", "observed_order"}
)

func newSheet() *sheet { return &sheet{dialect: ownDialect(), header: slices.Clone(ownColumns)} }

// place returns the index of a column, or -1.
func (s *sheet) place(column string) int {
	return slices.IndexFunc(s.header, func(cell string) bool { return heading(cell) == column })
}

// cell returns a line's cell in a column. It is empty if either is missing.
func (s *sheet) cell(cells []string, column string) string {
	if i := s.place(column); i >= 0 && i < len(cells) {
		return strings.TrimSpace(cells[i])
	}
	return ""
}

func (s *sheet) rows() []Row {
	var rows []Row
	for _, record := range s.records {
		if record.row != nil {
			rows = append(rows, *record.row)
		}
	}
	return rows
}

// appendable reports whether the sheet is laid out as some release writes it. Only then does
// the last cell show whether a row is whole, so only then may a kill be allowed to tear one.
func (s *sheet) appendable() bool {
	return s.encoding == encoding.Nop && s.separator == ',' &&
		(slices.Equal(s.header, ownColumns) || slices.Equal(s.header, ownColumns[:len(ownColumns)-len(laterColumns)]))
}

// widen adds the columns that are missing, to the right of every cell, and fills out short lines.
func (s *sheet) widen() {
	for _, record := range s.records {
		s.header = padded(s.header, len(record.cells))
	}
	for _, column := range laterColumns {
		if s.place(column) < 0 {
			s.header = append(s.header, column)
		}
	}
	for i := range s.records {
		s.records[i].cells = padded(s.records[i].cells, len(s.header))
	}
}

func padded(cells []string, width int) []string {
	return append(cells, make([]string, max(0, width-len(cells)))...)
}

// fill writes a row into its columns of a line, and leaves the user's cells. The sheet must have been widened.
func (s *sheet) fill(line *record, row Row) error {
	own, err := ownDialect().reader(row.fields().CSVRow()).Read()
	line.cells, line.row = padded(line.cells, len(s.header)), &row
	for i, text := range own {
		if s.decimalComma && slices.Contains(decimalColumns, ownColumns[i]) {
			text = strings.Replace(text, ".", ",", 1)
		}
		line.cells[s.place(ownColumns[i])] = text
	}
	return err
}

func (s *sheet) text() string {
	var text strings.Builder
	text.WriteString(s.preamble + s.line(s.header))
	for _, record := range s.records {
		text.WriteString(s.line(record.cells))
	}
	return text.String()
}
