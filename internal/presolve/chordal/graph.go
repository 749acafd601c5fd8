package chordal

import (
	"iter"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// dataPositions yields the row and column of each entry of the data in a block.
func dataPositions(p *sdlcp.SDP, block int32) iter.Seq2[int32, int32] {
	return func(yield func(row, col int32) bool) {
		for _, f := range p.F {
			begin, _ := slices.BinarySearchFunc(f, block, func(e sdlcp.Entry, block int32) int { return int(e.Block - block) })
			for k := begin; k < len(f) && f[k].Block == block; k++ {
				if !yield(f[k].Row, f[k].Col) {
					return
				}
			}
		}
	}
}

// edgesOf lists each position off the diagonal once, as a clique of two.
func edgesOf(n int, positions iter.Seq2[int32, int32]) supernodal.Cliques {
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

// perfectOrder returns an order of elimination that fills nothing in a chordal graph, by Tarjan and Yannakakis's
// search: the last row is any, and each before it has the most neighbours among the later ones.
func perfectOrder(n int, edges supernodal.Cliques) []int32 {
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
