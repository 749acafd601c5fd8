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
	// density is the share of nonzeros among the places in the blocks of F_0 to F_m, or in P, Q and B.
	density float64
	// constant counts the nonzeros of F_0, or of r.
	constant int
	// The counts of nonzeros in F_1 to F_m, or in the equations, of which there are so many.
	constraints, least, median, most int
}

func sparsityOf(problem sdlcp.Problem) sparsity {
	var (
		s      sparsity
		counts []int
	)
	places := float64(sdlcp.Dimension(problem.Structure()))
	switch p := problem.(type) {
	case *sdlcp.SDP:
		places, s.constant = places*float64(len(p.F)), len(p.F[0])
		for _, f := range p.F[1:] {
			counts = append(counts, len(f))
		}
	case *sdlcp.General:
		places = (2*places + float64(p.Free)) * float64(p.K())
		for k, r := range p.RHS {
			counts = append(counts, len(p.P[k])+len(p.Q[k])+len(p.B[k]))
			if r != 0 {
				s.constant++
			}
		}
	}
	s.density, s.constraints = float64(problem.Nonzeros())/places, len(counts)
	slices.Sort(counts)
	if len(counts) > 0 {
		s.least, s.median, s.most = counts[0], counts[len(counts)/2], counts[len(counts)-1]
	}
	return s
}
