package report

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// gutter parts the columns of a grid.
const gutter = "  "

// Grid writes a finished table whose columns fit their contents. The first
// column names the row; the others are aligned on the right.
//
// text/tabwriter has one alignment for all columns, and tablewriter's initialisers take a tenth of a small solve.
func (p *Printer) Grid(header []string, rows [][]string) {
	rows = append([][]string{header}, rows...)
	widths := columnWidths(rows)
	for _, row := range rows {
		var line strings.Builder
		for column, cell := range row {
			padding := strings.Repeat(" ", widths[column]-displayWidth(cell))
			if column == 0 {
				line.WriteString(cell + padding)
			} else {
				line.WriteString(gutter + padding + cell)
			}
		}
		p.Printf("%s\n", strings.TrimRight(line.String(), " "))
	}
}

// GridWidth returns the width that Grid needs for these rows, the first of which is the header.
func GridWidth(rows [][]string) int {
	total := -len(gutter)
	for _, columns := range columnWidths(rows) {
		total += len(gutter) + columns
	}
	return total
}

func columnWidths(rows [][]string) []int {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for column, cell := range row {
			widths[column] = max(widths[column], displayWidth(cell))
		}
	}
	return widths
}

// displayWidth counts the columns that a terminal gives to the text.
func displayWidth(text string) (columns int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}
