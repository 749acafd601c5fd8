package report

import (
	"cmp"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// blockGroup counts the blocks of one size and kind.
type blockGroup struct {
	sdlcp.Block
	count int
}

// groupBlocks puts the largest first.
func groupBlocks(blocks []sdlcp.Block) []blockGroup {
	var groups []blockGroup
	index := map[sdlcp.Block]int{}
	for _, b := range blocks {
		if _, seen := index[b]; !seen {
			index[b], groups = len(groups), append(groups, blockGroup{Block: b})
		}
		groups[index[b]].count++
	}
	slices.SortStableFunc(groups, func(a, b blockGroup) int { return cmp.Compare(b.Size, a.Size) })
	return groups
}

// sparsity describes the upper triangles of a problem's matrices.
type sparsity struct {
	// density is the share of nonzeros among the places in the blocks of F_0 to F_m.
	density float64
	// The counts of nonzeros in F_1 to F_m.
	least, median, most int
}

func sparsityOf(problem *sdlcp.SDP) sparsity {
	places := 0.0
	for _, b := range problem.Blocks {
		if n := float64(b.Size); b.Diagonal {
			places += n
		} else {
			places += n * (n + 1) / 2
		}
	}
	s := sparsity{density: float64(problem.Nonzeros()) / places / float64(len(problem.F))}
	counts := make([]int, problem.M())
	for i := range counts {
		counts[i] = len(problem.F[i+1])
	}
	if slices.Sort(counts); len(counts) > 0 {
		s.least, s.median, s.most = counts[0], counts[len(counts)/2], counts[len(counts)-1]
	}
	return s
}
