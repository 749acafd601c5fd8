package sdpa

import (
	"bytes"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
)

// anyEntry reads the fields of the current line as an entry.
func (p *parser) anyEntry(f fields) (entry, error) {
	words, err := p.entryWords(f)
	if err != nil {
		return entry{}, err
	}
	return p.entryFrom(words)
}

func (p *parser) entryWords(f fields) (words [entryFields][]byte, err error) {
	err = p.exactly(words[:], f, "matrix, block, row, column, value")
	return words, err
}

func (p *parser) entryFrom(words [entryFields][]byte) (entry, error) {
	if words[0][0] == '-' && !p.isPoint() {
		if index, ok := textfile.ParseWhole(words[0]); ok && index < 0 {
			return entry{}, p.Errorf("matrix number %s is negative; SCIP-SDP's indicator constraints are not supported", textfile.Quote(words[0]))
		}
	}
	matrix, err := p.Whole(words[0], "the matrix number", p.first, p.last)
	if err != nil {
		return entry{}, err
	}
	return p.entryOf(matrix, words[1:])
}

// exactly fills words with all the fields of the current line, which should have the given names.
func (p *parser) exactly(words [][]byte, f fields, names string) error {
	found := 0
	for ; found < len(words); found++ {
		words[found] = f.next()
		if words[found] == nil {
			break
		}
	}
	if found < len(words) && f.overflowed() {
		return p.Errorf("field %d is %s", found+1, fortranStars)
	}
	found += f.count()
	if found == len(words) {
		return nil
	}
	text, advice := bytes.TrimSpace(p.Text), ""
	if found > len(words) && hasDecimalComma(text) {
		advice = "; " + commaAdvice
	}
	return p.Errorf("expected %d fields (%s) but found %d in %s%s", len(words), names, found, textfile.Quote(text), advice)
}

// entryOf reads the words block, row, column and value.
func (p *parser) entryOf(matrix int, words [][]byte) (entry, error) {
	block, err := p.Whole(words[0], "the block number", 1, len(p.problem.Blocks))
	if err != nil {
		return entry{}, err
	}
	b := p.problem.Blocks[block-1]
	row, err := p.Whole(words[1], "the row", 1, b.Size)
	if err != nil {
		return entry{}, err
	}
	col, err := p.Whole(words[2], "the column", 1, b.Size)
	if err != nil {
		return entry{}, err
	}
	if b.IsVector() && row != col {
		return entry{}, p.Errorf("block %d is diagonal, so it has no entry (%d, %d)", block, row, col)
	}
	value, err := p.Datum(words[3])
	return newEntry(matrix, block, row, col, value), err
}
