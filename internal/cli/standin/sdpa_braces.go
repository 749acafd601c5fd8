package standin

import (
	"iter"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
)

// Callers find their way through the vector and the matrices by counting lines and braces.

// entries are the nonzeros of a matrix's upper triangle.
type entries = iter.Seq[sdlcp.EntryOf[number.Number]]

func printVector(out *report.Printer, name string, values []number.Number, format printFormat) {
	if printHeading(out, name, format) {
		out.Printf("{%s}\n", format.join(values))
	}
}

func printMatrix(out *report.Printer, name string, blocks []sdlcp.Block, matrix entries, format printFormat) {
	if !printHeading(out, name, format) {
		return
	}
	out.Printf("{\n")
	for _, rows := range denseRows(blocks, matrix) {
		if len(rows) == 1 {
			out.Printf("{%s}\n", format.join(rows[0]))
			continue
		}
		for i, row := range rows {
			opening, closing := " ", ","
			if i == 0 {
				opening = "{"
			} else if i == len(rows)-1 {
				closing = "   }"
			}
			out.Printf("%s {%s }%s\n", opening, format.join(row), closing)
		}
	}
	out.Printf("}\n")
}

// printHeading reports whether the numbers are to follow.
func printHeading(out *report.Printer, name string, format printFormat) bool {
	out.Printf("%s = \n", name)
	if format.isHidden() {
		out.Printf("%s\n", noPrint)
	}
	return !format.isHidden()
}

// denseRows returns each block's rows. A diagonal block is one row.
func denseRows(blocks []sdlcp.Block, matrix entries) [][][]number.Number {
	dense := make([][][]number.Number, len(blocks))
	for b, block := range blocks {
		for len(dense[b]) == 0 || !block.IsVector() && len(dense[b]) < block.Size {
			dense[b] = append(dense[b], make([]number.Number, block.Size))
		}
	}
	for e := range matrix {
		rows := dense[e.Block]
		if len(rows) == 1 {
			rows[0][e.Col] = e.Value
		} else {
			rows[e.Row][e.Col], rows[e.Col][e.Row] = e.Value, e.Value
		}
	}
	return dense
}

func (f printFormat) join(values []number.Number) string {
	words := make([]string, len(values))
	for i, value := range values {
		words[i] = f.of(value)
	}
	return strings.Join(words, ",")
}
