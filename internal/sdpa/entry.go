package sdpa

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// entryFields counts the numbers on a line of a sparse file: matrix, block, row, column and value.
const entryFields = 5

// entry is a line of a sparse file. It may lie in either triangle, and may be zero.
type entry struct {
	sdlcp.Entry
	matrix int32
}

type datum = textfile.Datum

func datumOf(e sdlcp.Entry) datum { return datum{Float: e.Value, Decimal: e.Decimal} }

func isZero(e sdlcp.Entry) bool { return datumOf(e).IsZero() }

func newEntry(matrix, block, row, col int, value datum) entry {
	return entry{
		Entry:  sdlcp.Entry{Block: int32(block - 1), Row: int32(row - 1), Col: int32(col - 1), Decimal: value.Decimal, Value: value.Float},
		matrix: int32(matrix),
	}
}

// plainEntry is the fast path, for a valid entry as nearly all programs write
// it. Every other line is left to anyEntry, which also finds the cause of a fault.
func (p *parser) plainEntry(text []byte) (entry, bool) {
	var indices [entryFields - 1]int
	i, ok := plainIndices(text, 0, indices[:])
	matrix, block, row, col := indices[0], indices[1], indices[2], indices[3]
	if !ok || matrix < p.first || matrix > p.last || !p.isPlace(block, row, col) {
		return entry{}, false
	}
	value, ok := p.plainValue(text, i)
	return newEntry(matrix, block, row, col, value), ok
}

// plainIndices fills indices from text[i:], and returns where the next field begins.
func plainIndices(text []byte, i int, indices []int) (next int, ok bool) {
	i = skipBlanks(text, i)
	for k := range indices {
		n, end := textfile.ScanDigits(text, i, 0)
		next := skipBlanks(text, end)
		if next == end || end-i > textfile.Int32Digits {
			return 0, false
		}
		indices[k], i = int(n), next
	}
	return i, true
}

func (p *parser) isPlace(block, row, col int) bool {
	if col < 1 || row < 1 || block < 1 || block > len(p.problem.Blocks) {
		return false
	}
	b := p.problem.Blocks[block-1]
	return max(row, col) <= b.Size && (row == col || !b.IsVector())
}

// plainValue reads the number at text[i:], which must end the line.
func (p *parser) plainValue(text []byte, i int) (datum, bool) {
	value, length, short := textfile.ScanDecimal(text[i:])
	if length == 0 || skipBlanks(text, i+length) < len(text) || math.Abs(value) > math.MaxFloat64 {
		return datum{}, false
	}
	if short {
		return datum{Float: value}, true
	}
	kept, err := p.Keep(text[i:i+length], value)
	return kept, err == nil
}

// looksLikeEntry reports whether the current line would be a valid entry of an SDPA file or a point.
func (p *parser) looksLikeEntry() bool {
	_, ok := p.plainEntry(p.Text)
	return ok && !p.general
}

func skipBlanks(text []byte, i int) int {
	// Most bytes fail the first comparison.
	for uint(i) < uint(len(text)) && text[i] <= ',' && (text[i] == ' ' || text[i] == '\t' || text[i] == ',') {
		i++
	}
	return i
}
