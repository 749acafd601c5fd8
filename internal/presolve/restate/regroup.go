package restate

import (
	"iter"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// regrouped yields the entries of so many blocks, which are made from those of a source with other blocks.
//
// Block k needs the source up to the block origin(k), and may be a plain copy of that one. Otherwise convert makes it, in any
// order and with repeats, which are added. A copy that comes in its turn is passed on as it arrives, for it may be too large to hold.
func regrouped(source iter.Seq[entry], count int, origin func(k int) (last int32, isCopy bool), convert func(k int, held [][]entry) []entry) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		var held [][]entry
		next := 0
		// flush yields the blocks that need nothing from the given one on, and reports whether the reader wants more.
		flush := func(upTo int32) bool {
			for ; next < count; next++ {
				last, isCopy := origin(next)
				if last >= upTo {
					break
				}
				held = append(held, make([][]entry, max(0, int(last)+1-len(held)))...)
				var entries []entry
				if isCopy {
					entries = held[last]
				} else {
					entries = summed(convert(next, held))
				}
				for _, e := range entries {
					e.Block = int32(next)
					if !e.Value.IsZero() && !yield(e) {
						return false
					}
				}
			}
			return true
		}
		current, passing := int32(-1), false
		for e := range source {
			if e.Block != current {
				if !flush(e.Block) || next == count {
					return
				}
				last, isCopy := origin(next)
				current, passing = e.Block, isCopy && last == e.Block
				held = append(held, make([][]entry, max(0, int(current)+1-len(held)))...)
			}
			if !passing {
				held[current] = append(memory.Reserve(held[current], 1), e)
				continue
			}
			e.Block = int32(next)
			if !yield(e) {
				return
			}
		}
		flush(math.MaxInt32)
	}
}

// summed sorts entries and adds up those at one position, in place.
func summed(entries []entry) []entry {
	slices.SortFunc(entries, sdlcp.ComparePositions)
	sums := entries[:0]
	for _, e := range entries {
		if last := len(sums) - 1; last >= 0 && sums[last].Position() == e.Position() {
			sums[last].Value = number.Sum(sums[last].Value, e.Value)
		} else {
			sums = append(sums, e)
		}
	}
	return sums
}

// before yields the entries of the first so many blocks.
func before(entries iter.Seq[entry], blocks int) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for e := range entries {
			if int(e.Block) >= blocks || !yield(e) {
				return
			}
		}
	}
}
