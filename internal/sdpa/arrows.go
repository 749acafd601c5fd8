package sdpa

import (
	"fmt"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// WithArrows returns the SDP in the blocks that a file has. A second-order cone v_0 ≥ ‖u‖ becomes [v_0, uᵀ; u, v_0·I] ⪰ 0.
func WithArrows(p *sdlcp.Conic) (*sdlcp.Conic, error) {
	arrowed := *p
	arrowed.Blocks, arrowed.F = slices.Clone(p.Blocks), memory.Make[sdlcp.Sparse](len(p.F))
	for b, block := range p.Blocks {
		if block.Cone != sdlcp.SecondOrder {
			continue
		}
		if block.Size > sdlcp.MaxDenseOrder {
			return nil, fmt.Errorf("a second-order cone would become a block of size %d, and the limit is %d", block.Size, sdlcp.MaxDenseOrder)
		}
		arrowed.Blocks[b] = sdlcp.Block{Size: block.Size}
	}
	for k, f := range p.F {
		var entries sdlcp.Sparse
		for _, e := range f {
			block := p.Blocks[e.Block]
			if block.Cone == sdlcp.SecondOrder {
				e.Row = 0
			}
			entries = append(memory.Reserve(entries, 1), e)
			if block.Cone == sdlcp.SecondOrder && e.Col == 0 {
				for e.Row = 1; int(e.Row) < block.Size; e.Row++ {
					e.Col = e.Row
					entries = append(memory.Reserve(entries, 1), e)
				}
			}
		}
		slices.SortFunc(entries, sdlcp.ComparePositions)
		arrowed.F[k] = entries
	}
	return &arrowed, nil
}
