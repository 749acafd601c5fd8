package cbf

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
)

// cell is the same for an entry and its mirror image.
func (c coordinate) cell() int64 {
	return int64(max(c.at[atRow], c.at[atCol]))<<32 | int64(min(c.at[atRow], c.at[atCol]))
}

func (c coordinate) isLower() bool { return c.at[atRow] > c.at[atCol] }

func byConstraint(a, b coordinate) int { return compare(a, b, atConstraint, atVariable) }

func byVariable(a, b coordinate) int { return compare(a, b, atVariable, atConstraint) }

func compare(a, b coordinate, major, minor int) int {
	switch {
	case a.at[major] != b.at[major]:
		return int(a.at[major] - b.at[major])
	case a.at[minor] != b.at[minor]:
		return int(a.at[minor] - b.at[minor])
	}
	return cmp.Compare(a.cell(), b.cell())
}

// merge leaves one entry for each place, and no zeros.
func (p *parser) merge(t table) ([]coordinate, error) {
	given := t.entries
	// Either order brings the mentions of a place together, and most files have one of them.
	if !slices.IsSortedFunc(given, byVariable) && !slices.IsSortedFunc(given, byConstraint) {
		slices.SortFunc(given, func(a, b coordinate) int { return cmp.Or(byVariable(a, b), a.line-b.line) })
	}
	merged := given[:0]
	for len(given) > 0 {
		c, n := given[0], 1
		for n < len(given) && byVariable(given[n], c) == 0 {
			n++
		}
		if n > 1 {
			settled, err := p.settle(t.layout, given[:n])
			if err != nil {
				return nil, err
			}
			c.value = settled
		}
		if !c.value.IsZero() {
			merged = append(merged, c)
		}
		given = given[n:]
	}
	return merged, nil
}

func (p *parser) settle(l layout, same []coordinate) (textfile.Datum, error) {
	mentions := make([]textfile.Mention, len(same))
	for i, c := range same {
		mentions[i] = textfile.Mention{Real: c.value, Lower: c.isLower(), Line: c.line}
	}
	settled, err := p.Settle(mentions, func(lower bool) string {
		c := same[slices.IndexFunc(same, func(c coordinate) bool { return c.isLower() == lower })]
		var indices []string
		for _, slot := range l.slots() {
			indices = append(indices, strconv.Itoa(int(c.at[slot])))
		}
		return fmt.Sprintf("entry (%s) of %s", strings.Join(indices, ", "), l.keyword)
	})
	return settled.Real, err
}
