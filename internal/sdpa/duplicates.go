package sdpa

import (
	"fmt"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// merge appends to entries one entry for each place in the sorted mentions.
func (p *parser) merge(entries []sdlcp.Entry, mentions []mention, matrix int32) ([]sdlcp.Entry, error) {
	for len(mentions) > 0 {
		e, n := mentions[0].Entry, 1
		for n < len(mentions) && placeOf(mentions[n].Entry) == placeOf(e) {
			n++
		}
		if n > 1 {
			settled, err := p.settle(mentions[:n], matrix)
			if err != nil {
				return nil, err
			}
			e = settled.Entry
		}
		e.Row, e.Col = min(e.Row, e.Col), max(e.Row, e.Col)
		entries, mentions = append(entries, e), mentions[n:]
	}
	return entries, nil
}

// settle reduces the mentions of one place to one. Each triangle is settled by
// itself first, so that a matrix written out in full is never doubled.
func (p *parser) settle(mentions []mention, matrix int32) (mention, error) {
	first, mirror := mentions[0], mention{}
	for _, next := range mentions[1:] {
		var err error
		switch {
		case next.Row == first.Row:
			first, err = p.combine(first, next, matrix)
		case mirror.line == 0:
			mirror = next
		default:
			mirror, err = p.combine(mirror, next, matrix)
		}
		if err != nil {
			return mention{}, err
		}
	}
	switch {
	case mirror.line == 0:
		return first, nil
	case mirror.Value == first.Value:
		p.warnAt(max(first.line, mirror.line), "entries (i, j) and (j, i) are both given, with the same value, and count once")
		return first, nil
	case mirror.line < first.line:
		return p.combine(mirror, first, matrix)
	}
	return p.combine(first, mirror, matrix)
}

// combine applies the user's choice to two mentions of one place.
func (p *parser) combine(earlier, later mention, matrix int32) (mention, error) {
	const advice = "; --duplicates sum adds them, and --duplicates last keeps the last"
	var fault string
	switch {
	case p.duplicates == LastDuplicate:
		return later, nil
	case p.duplicates == SumDuplicates:
		if later.Value += earlier.Value; !math.IsInf(later.Value, 0) {
			return later, nil
		}
		fault = fmt.Sprintf("and the one on line %d add up to more than double precision holds", earlier.line)
	case earlier.Row == later.Row:
		fault = fmt.Sprintf("was already given on line %d"+advice, earlier.line)
	default:
		fault = fmt.Sprintf("is %v, but its mirror image on line %d is %v"+advice, later.Value, earlier.line, earlier.Value)
	}
	return mention{}, p.errorAt(later.line, describe(int(matrix), later.Entry)+" "+fault)
}

// describe names an entry by the indices that the file uses.
func describe(matrix int, e sdlcp.Entry) string {
	return fmt.Sprintf("entry (%d, %d) in block %d of matrix %d", e.Row+1, e.Col+1, e.Block+1, matrix)
}
