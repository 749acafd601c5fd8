package sdpa

import (
	"bytes"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// entryFields counts the numbers on a line of a sparse file: matrix, block, row, column and value.
const entryFields = 5

// entry is a line of a sparse file. It may lie in either triangle, and may be zero.
type entry struct {
	sdlcp.Entry
	matrix int32
}

func newEntry(matrix, block, row, col int, value datum) entry {
	return entry{
		Entry:  sdlcp.Entry{Block: int32(block - 1), Row: int32(row - 1), Col: int32(col - 1), Decimal: value.decimal, Value: value.rounded},
		matrix: int32(matrix),
	}
}

// plainEntry is the fast path, for a valid entry as nearly all programs write
// it. Every other line is left to anyEntry, which also finds the cause of a fault.
func (p *parser) plainEntry(text []byte) (entry, bool) {
	const int32Digits = 9
	var indices [entryFields - 1]int
	i := skipBlanks(text, 0)
	for k := range indices {
		n, end := scanDigits(text, i, 0)
		next := skipBlanks(text, end)
		if next == end || end-i > int32Digits {
			return entry{}, false
		}
		indices[k], i = int(n), next
	}
	matrix, block, row, col := indices[0], indices[1], indices[2], indices[3]
	if col < 1 || row < 1 || block < 1 || block > len(p.problem.Blocks) || matrix < p.first || matrix > p.last {
		return entry{}, false
	}
	if b := p.problem.Blocks[block-1]; max(row, col) > b.Size || b.Diagonal && row != col {
		return entry{}, false
	}
	value, length, short := scanDecimal(text[i:])
	if length == 0 || skipBlanks(text, i+length) < len(text) || math.Abs(value) > math.MaxFloat64 {
		return entry{}, false
	}
	if short {
		return newEntry(matrix, block, row, col, datum{rounded: value}), true
	}
	kept, err := p.keep(text[i:i+length], value)
	return newEntry(matrix, block, row, col, kept), err == nil
}

// looksLikeEntry reports whether the current line would be a valid entry.
func (p *parser) looksLikeEntry() bool {
	_, ok := p.plainEntry(p.text)
	return ok
}

func skipBlanks(text []byte, i int) int {
	// Most bytes fail the first comparison.
	for uint(i) < uint(len(text)) && text[i] <= ',' && (text[i] == ' ' || text[i] == '\t' || text[i] == ',') {
		i++
	}
	return i
}

// anyEntry reads the fields of the current line as an entry.
func (p *parser) anyEntry(f fields) (entry, error) {
	var words [entryFields][]byte
	for i := range words {
		if words[i] = f.next(); words[i] != nil {
			continue
		}
		if f.overflowed() {
			return entry{}, p.errorf("field %d is %s", i+1, fortranStars)
		}
		return entry{}, p.notFiveFields(i)
	}
	if more := f.count(); more > 0 {
		return entry{}, p.notFiveFields(entryFields + more)
	}
	e, err := p.position(words)
	if err != nil {
		return entry{}, err
	}
	value, err := p.datum(words[4])
	e.Value, e.Decimal = value.rounded, value.decimal
	return e, err
}

func (p *parser) notFiveFields(found int) error {
	const expected = "expected 5 fields (matrix, block, row, column, value) but found %d in %s"
	text := bytes.TrimSpace(p.text)
	if found > entryFields && hasDecimalComma(text) {
		return p.errorf(expected+"; "+commaAdvice, found, quote(text))
	}
	return p.errorf(expected, found, quote(text))
}

func (p *parser) position(words [entryFields][]byte) (entry, error) {
	if words[0][0] == '-' && !p.isPoint() {
		if index, ok := parseWhole(words[0]); ok && index < 0 {
			return entry{}, p.errorf("matrix number %s is negative; SCIP-SDP's indicator constraints are not supported", quote(words[0]))
		}
	}
	matrix, err := p.whole(words[0], "the matrix number", p.first, p.last)
	if err != nil {
		return entry{}, err
	}
	block, err := p.whole(words[1], "the block number", 1, len(p.problem.Blocks))
	if err != nil {
		return entry{}, err
	}
	b := p.problem.Blocks[block-1]
	row, err := p.whole(words[2], "the row", 1, b.Size)
	if err != nil {
		return entry{}, err
	}
	col, err := p.whole(words[3], "the column", 1, b.Size)
	if err != nil {
		return entry{}, err
	}
	if b.Diagonal && row != col {
		return entry{}, p.errorf("block %d is diagonal, so it has no entry (%d, %d)", block, row, col)
	}
	return newEntry(matrix, block, row, col, datum{}), nil
}
