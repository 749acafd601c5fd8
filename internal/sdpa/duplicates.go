package sdpa

import (
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// merge appends to entries one entry for each place in the sorted mentions.
func (p *parser) merge(entries []sdlcp.Entry, mentions []mention, matrix int32) ([]sdlcp.Entry, error) {
	for block := int32(-1); len(mentions) > 0; {
		e, n := mentions[0].Entry, 1
		if p.Peer == textfile.SDPA && e.Block != block {
			block, p.Duplicates = e.Block, p.ruleOfSDPA(mentions)
		}
		for n < len(mentions) && placeOf(mentions[n].Entry) == placeOf(e) {
			n++
		}
		if n > 1 {
			settled, err := p.settle(mentions[:n], matrix)
			if err != nil {
				return nil, err
			}
			e.Value, e.Decimal = settled.Float, settled.Decimal
		}
		e.Row, e.Col = min(e.Row, e.Col), max(e.Row, e.Col)
		entries = append(entries, e)
		mentions = mentions[n:]
	}
	return entries, nil
}

// ruleOfSDPA returns what SDPA does in the block that the sorted mentions begin with. It stores
// a block as a list, in which repeats add up, unless the block is diagonal or the list is as long as a fifth of its size squared.
func (p *parser) ruleOfSDPA(mentions []mention) textfile.Duplicates {
	const denseShare = 0.2
	block, filled := p.problem.Blocks[mentions[0].Block], 0.0
	for _, m := range mentions {
		if m.Block != mentions[0].Block {
			break
		}
		filled++
	}
	if block.IsVector() || filled >= float64(block.Size)*float64(block.Size)*denseShare {
		return textfile.LastDuplicate
	}
	return textfile.SumDuplicates
}

// settle reduces the mentions of one place to one value.
func (p *parser) settle(mentions []mention, matrix int32) (datum, error) {
	given := make([]textfile.Mention, 0, len(mentions))
	for _, m := range mentions {
		if value := datumOf(m.Entry); p.Peer != textfile.CSDP || !value.IsZero() {
			given = append(given, textfile.Mention{Real: value, Lower: m.Row > m.Col, Line: m.line})
		}
	}
	if len(given) == 0 {
		return datum{}, nil
	}
	isMirrored := len(given) == 2 && given[0].Lower != given[1].Lower && p.Equal(given[0].Real, given[1].Real)
	if p.Peer == textfile.SDPA && !isMirrored {
		p.WarnAt(given[1].Line, "a position is given twice; as in SDPA, the values add up in a sparse block, and the last holds in a dense or diagonal one")
	}
	settled, err := p.Settle(given, p.describer(matrix, mentions[0].Entry))
	return settled.Real, err
}

func (p *parser) describer(matrix int32, e sdlcp.Entry) textfile.Describer {
	return func(lower bool) string {
		if lower != (e.Row > e.Col) {
			e.Row, e.Col = e.Col, e.Row
		}
		return p.describe(int(matrix), e)
	}
}

// describe names an entry by the indices that the file uses.
func (p *parser) describe(matrix int, e sdlcp.Entry) string {
	if p.general {
		return describeTerm(matrix, e)
	}
	return fmt.Sprintf("entry (%d, %d) in block %d of matrix %d", e.Row+1, e.Col+1, e.Block+1, matrix)
}
