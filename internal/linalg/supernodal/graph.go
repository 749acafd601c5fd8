package supernodal

import (
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Edges lists each position above the diagonal once, as a clique of two.
func Edges(n int, positions iter.Seq2[int32, int32]) Cliques {
	ends := memory.Make[int](n + 1)
	for row := range positions {
		ends[row+1]++
	}
	for row := range n {
		ends[row+1] += ends[row]
	}
	cols := memory.Make[int32](ends[n])
	for row, col := range positions {
		cols[ends[row]] = col
		ends[row]++
	}
	edges, seenAfter, begin := linalg.NewSparse[struct{}](0, 0), memory.Make[int32](n), 0
	for row := range int32(n) {
		seenAfter[row] = row + 1
		for _, col := range cols[begin:ends[row]] {
			if seenAfter[col] <= row {
				seenAfter[col], edges.Index = row+1, append(memory.Reserve(edges.Index, 2), row, col)
				edges.EndRow()
			}
		}
		begin = ends[row]
	}
	edges.Value = make([]struct{}, len(edges.Index))
	return edges
}

// Chordal returns the pattern of a graph without fill, if the graph is chordal.
func Chordal(n int, edges Cliques) *Structure { return InOrder(perfectOrder(n, edges), edges) }

// perfectOrder returns an order of elimination that fills nothing in a chordal graph, by Tarjan and Yannakakis's
// search: the last row is any, and each before it has the most neighbours among the later ones.
func perfectOrder(n int, edges Cliques) []int32 {
	const placed = -1
	edgesAt, order, later := edges.Transposed(n), memory.Make[int32](n), memory.Make[int](n)
	// A row is in the bucket of each count that it has had.
	buckets := [][]int32{memory.Make[int32](n)}
	for row := range buckets[0] {
		buckets[0][row] = int32(row)
	}
	for left := n; left > 0; {
		top := len(buckets) - 1
		last := len(buckets[top]) - 1
		if last < 0 {
			buckets = buckets[:top]
			continue
		}
		row := buckets[top][last]
		buckets[top] = buckets[top][:last]
		if later[row] == placed {
			continue
		}
		left--
		order[left], later[row] = row, placed
		incident, _ := edgesAt.Row(int(row))
		for _, edge := range incident {
			ends, _ := edges.Row(int(edge))
			other := ends[0] + ends[1] - row
			if later[other] == placed {
				continue
			}
			later[other]++
			if later[other] == len(buckets) {
				buckets = append(buckets, nil)
			}
			buckets[later[other]] = append(memory.Reserve(buckets[later[other]], 1), other)
		}
	}
	return order
}
