package grid

import (
	"slices"
	"testing"
)

func TestCycleDealsLikeCards(t *testing.T) {
	const block, n, begin = 4, 31, 6
	for processes := 1; processes <= 9; processes++ {
		hands := make([][]int, processes)
		for index, place := 0, 0; index < n; index, place = index+block, (place+1)%processes {
			for i := index; i < min(n, index+block); i++ {
				hands[place] = append(hands[place], i)
			}
		}
		for place, hand := range hands {
			c := Cycle{block, processes, place}
			var dealt []int
			for s := range c.Stretches(begin, n) {
				if !slices.Equal(hand[s.At:][:s.End-s.Begin], count(s.Begin, s.End)) {
					t.Errorf("%v: %v is not in %v", c, s, hand)
				}
				dealt = append(dealt, count(s.Begin, s.End)...)
			}
			held := slices.DeleteFunc(count(0, n), func(i int) bool { return !c.Holds(i) })
			if c.Count(n) != len(hand) || !slices.Equal(held, hand) || !slices.Equal(dealt, hand[c.Count(begin):]) {
				t.Errorf("%v counts %d, holds %v and yields %v, of %v", c, c.Count(n), held, dealt, hand)
			}
		}
	}
}

func count(begin, end int) (indices []int) {
	for i := begin; i < end; i++ {
		indices = append(indices, i)
	}
	return indices
}

func TestShapeIsNearlySquare(t *testing.T) {
	for processes, want := range map[int]int{1: 1, 2: 1, 3: 1, 4: 2, 6: 2, 7: 1, 12: 3, 64: 8} {
		if short, long := Shape(processes); short != want || short*long != processes {
			t.Errorf("%d processes make %d × %d", processes, short, long)
		}
	}
}
