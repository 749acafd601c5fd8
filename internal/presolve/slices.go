package presolve

import "github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"

// bucketed returns the numbers from 0 to n−1, sorted stably by their buckets, and where each bucket ends.
func bucketed(n, buckets int, bucketOf func(int) int) (order, ends []int32) {
	order, ends = memory.Make[int32](n), memory.Make[int32](buckets+1)
	for i := range n {
		ends[bucketOf(i)+1]++
	}
	for b := range buckets {
		ends[b+1] += ends[b]
	}
	for i := range n {
		next := &ends[bucketOf(i)]
		order[*next] = int32(i)
		*next++
	}
	return order, ends[:buckets]
}

// carveLength elements are allocated at a time, for the many short slices of a sparse problem.
const carveLength = 1024

// carve cuts n zeros off the room, which it renews when that runs out. The result is never nil.
func carve[S ~[]E, E any](room *S, n int) S {
	if len(*room) <= n {
		*room = memory.Make[E](max(n, carveLength))
	}
	piece := (*room)[:n:n]
	*room = (*room)[n:]
	return piece
}

// marks returns n of them, which are set at the given places.
func marks(n int, places []int) []bool {
	marked := memory.Make[bool](n)
	for _, i := range places {
		marked[i] = true
	}
	return marked
}

// allBut returns 0 to n−1 without the numbers that are marked.
func allBut(n int, marked []bool) []int {
	kept := memory.Make[int](n)[:0]
	for i := range n {
		if marked == nil || !marked[i] {
			kept = append(kept, i)
		}
	}
	return kept
}

func fill[E any](s []E, value E) {
	for i := range s {
		s[i] = value
	}
}
