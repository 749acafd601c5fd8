package sdptest

import "github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"

// Lovasz returns the SDP whose optimum is the Lovász number of a graph on n vertices. It has a variable for each edge.
func Lovasz(n int, adjacent func(i, j int) bool) *sdlcp.Conic {
	p := &sdlcp.Conic{Blocks: Blocks(n), Cost: []float64{1}, F: make([]sdlcp.Sparse, 2)}
	for i := range n {
		for j := i; j < n; j++ {
			entry := sdlcp.Entry{Row: int32(i), Col: int32(j), Value: 1}
			p.F[0] = append(p.F[0], entry)
			switch {
			case i == j:
				p.F[1] = append(p.F[1], entry)
			case adjacent(i, j):
				p.F, p.Cost = append(p.F, sdlcp.Sparse{entry}), append(p.Cost, 0)
			}
		}
	}
	return p
}
