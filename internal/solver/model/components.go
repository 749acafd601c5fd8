package model

import "github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"

// inDiagonal is the block number of the diagonal part.
const inDiagonal = -1

// place is where a row of the problem lies in the model.
type place struct{ block, index int32 }

// places maps the rows of the problem's blocks to the model's. Within a block it keeps their order.
type places struct {
	first []int32
	rows  []place
}

func (p places) of(block, row int32) place { return p.rows[p.first[block]+row] }

// findComponents splits the blocks where no F_i joins them. The central path
// from a diagonal start never leaves that structure, and neither need a solution.
// It returns the orders of the components, and the number of rows on their own.
func findComponents(problem *sdlcp.SDP) (p places, orders []int, singles int) {
	p.first = make([]int32, len(problem.Blocks)+1)
	for i, b := range problem.Blocks {
		p.first[i+1] = p.first[i] + int32(b.Size)
	}
	sets := newForest(problem.N())
	for _, f := range problem.F {
		for _, entry := range f {
			if entry.Row != entry.Col {
				sets.join(p.first[entry.Block]+entry.Row, p.first[entry.Block]+entry.Col)
			}
		}
	}
	joined := make([]bool, len(sets))
	for row := range sets {
		if root := sets.root(int32(row)); int(root) != row {
			joined[root] = true
		}
	}
	p.rows = make([]place, len(sets))
	for row := range sets {
		switch root := sets.root(int32(row)); {
		case int(root) != row:
			block := p.rows[root].block
			p.rows[row] = place{block, int32(orders[block])}
			orders[block]++
		case joined[row]:
			p.rows[row] = place{int32(len(orders)), 0}
			orders = append(orders, 1)
		default:
			p.rows[row] = place{inDiagonal, int32(singles)}
			singles++
		}
	}
	return p, orders, singles
}

// forest is a union-find structure in which a set's root is its least member.
type forest []int32

func newForest(n int) forest {
	f := make(forest, n)
	for i := range f {
		f[i] = int32(i)
	}
	return f
}

func (f forest) root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

func (f forest) join(i, j int32) {
	if f[i] != f[j] {
		i, j = f.root(i), f.root(j)
		f[max(i, j)] = min(i, j)
	}
}
