package grid

import "iter"

// Cycle deals indices out to so many processes in turn, a block at a time. It is seen from one place among them.
type Cycle struct{ Block, Processes, Place int }

// Shape returns the sides of the most nearly square grid of so many processes.
func Shape(processes int) (short, long int) {
	for side := 1; side*side <= processes; side++ {
		if processes%side == 0 {
			short = side
		}
	}
	return short, processes / short
}

// Count returns how many of the first n indices the place gets.
func (c Cycle) Count(n int) int {
	round := c.Block * c.Processes
	return n/round*c.Block + min(max(n%round-c.Place*c.Block, 0), c.Block)
}

// Holds reports whether the place gets an index. Then Count gives its position there.
func (c Cycle) Holds(index int) bool { return index/c.Block%c.Processes == c.Place }

// Stretch is the indices from Begin to End, which lie side by side from position At.
type Stretch struct{ Begin, End, At int }

// Stretches yields what the place gets of the indices from begin to end.
func (c Cycle) Stretches(begin, end int) iter.Seq[Stretch] {
	return func(yield func(Stretch) bool) {
		for first := c.Place * c.Block; first < end; first += c.Block * c.Processes {
			s := Stretch{Begin: max(first, begin), End: min(first+c.Block, end)}
			s.At = c.Count(s.Begin)
			if s.Begin < s.End && !yield(s) {
				return
			}
		}
	}
}
