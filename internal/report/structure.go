package report

import (
	"cmp"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// group counts the blocks or cones of one size and kind.
type group[T comparable] struct {
	of    T
	count int
}

// groupBySize puts the largest first.
func groupBySize[T comparable](all []T, size func(T) int) []group[T] {
	var groups []group[T]
	index := map[T]int{}
	for _, one := range all {
		if _, seen := index[one]; !seen {
			index[one], groups = len(groups), append(groups, group[T]{of: one})
		}
		groups[index[one]].count++
	}
	slices.SortStableFunc(groups, func(a, b group[T]) int { return cmp.Compare(size(b.of), size(a.of)) })
	return groups
}

func groupBlocks(blocks []sdlcp.Block) []group[sdlcp.Block] {
	return groupBySize(blocks, func(b sdlcp.Block) int { return b.Size })
}

// sparsity describes the upper triangles of a problem's matrices. In a conic model b is F_0, and A's columns are the other F_i.
type sparsity struct {
	nonzeros int
	// density is the share of nonzeros among the places in the blocks of F_0 to F_m, or in P, Q and B.
	density float64
	// constant counts the nonzeros of F_0, or of r.
	constant int
	// The counts of nonzeros in F_1 to F_m, or in the equations, of which there are so many.
	constraints, least, median, most int
}

func sparsityOf(problem sdlcp.Problem) sparsity {
	var (
		constant, empty int
		counts          []int
	)
	places := float64(sdlcp.Dimension(problem.Structure()))
	switch p := problem.(type) {
	case *sdlcp.Conic:
		columns := sdlcp.Dimension(p.VariableCones())
		places, constant, empty = max(1, float64(sdlcp.Dimension(p.Blocks))*float64(columns+1)), len(p.F[0]), columns-len(p.Cost)
		for _, f := range p.F[1:] {
			counts = append(counts, len(f))
		}
	case *sdlcp.General:
		places = (2*places + float64(p.Free)) * float64(p.K())
		for k, r := range p.RHS {
			counts = append(counts, len(p.P[k])+len(p.Q[k])+len(p.B[k]))
			if r != 0 {
				constant++
			}
		}
	}
	return newSparsity(problem.Nonzeros(), places, constant, counts, empty)
}

// newSparsity takes the counts of nonzeros in the constraints, but for so many empty ones.
func newSparsity(nonzeros int, places float64, constant int, counts []int, empty int) sparsity {
	s := sparsity{nonzeros: nonzeros, density: float64(nonzeros) / places, constant: constant, constraints: empty + len(counts)}
	slices.Sort(counts)
	ranked := func(rank int) int {
		if rank < empty {
			return 0
		}
		return counts[rank-empty]
	}
	if s.constraints > 0 {
		s.least, s.median, s.most = ranked(0), ranked(s.constraints/2), ranked(s.constraints-1)
	}
	return s
}
