package sdpa

import (
	"cmp"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// assemble turns the log, in place, into so many matrices.
func (p *parser) assemble(log *entryLog, count int) ([]sdlcp.Sparse, error) {
	log.groupByMatrix(count)
	matrices := make([]sdlcp.Sparse, count)
	var scratch []mention
	for runs := log.runs; len(runs) > 0; {
		matrix, n := runs[0].matrix, 1
		for n < len(runs) && runs[n].matrix == matrix {
			n++
		}
		entries := log.entries[runs[0].start:runs[n-1].end()]
		ordered, hasZero := survey(entries)
		if !ordered {
			scratch = sortedMentions(slices.Grow(scratch[:0], len(entries)), log.entries, runs[:n])
			var err error
			entries, err = p.merge(entries[:0], scratch, matrix)
			if err != nil {
				return nil, err
			}
		}
		if hasZero || !ordered {
			entries = slices.DeleteFunc(entries, isZero)
		}
		matrices[matrix] = slices.Clip(entries)
		runs = runs[n:]
	}
	return matrices, nil
}

// survey reports whether entries lie in the upper triangle in strictly rising
// order, which rules out duplicates, and if they do, whether any is zero.
func survey(entries []sdlcp.Entry) (ordered, hasZero bool) {
	previous := place{block: -1}
	for _, e := range entries {
		here := placeOf(e)
		if e.Row > e.Col || previous.compare(here) >= 0 {
			return false, false
		}
		previous, hasZero = here, hasZero || isZero(e)
	}
	return true, hasZero
}

// place is a position in the upper triangle, packed to compare quickly.
type place struct {
	block int32
	cell  int64
}

func placeOf(e sdlcp.Entry) place {
	return place{block: e.Block, cell: int64(min(e.Row, e.Col))<<32 | int64(max(e.Row, e.Col))}
}

func (a place) compare(b place) int {
	if a.block != b.block {
		return int(a.block - b.block)
	}
	return cmp.Compare(a.cell, b.cell)
}

// mention is an entry as it was given, and its line.
type mention struct {
	sdlcp.Entry
	line int
}

// sortedMentions appends the entries of runs to all, by place and then by line.
func sortedMentions(all []mention, entries []sdlcp.Entry, runs []run) []mention {
	for _, r := range runs {
		for i, e := range entries[r.start:r.end()] {
			all = append(all, mention{Entry: e, line: r.line + i})
		}
	}
	slices.SortFunc(all, func(a, b mention) int {
		if order := placeOf(a.Entry).compare(placeOf(b.Entry)); order != 0 {
			return order
		}
		return a.line - b.line
	})
	return all
}
