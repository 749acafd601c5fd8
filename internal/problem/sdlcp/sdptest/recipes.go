package sdptest

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Blocks reads sizes as SDPA does: a negative one is a diagonal block.
func Blocks(sizes ...int) []sdlcp.Block {
	blocks := make([]sdlcp.Block, len(sizes))
	for i, size := range sizes {
		blocks[i] = sdlcp.Signed(size)
	}
	return blocks
}

// SecondOrder returns second-order cones of the given sizes.
func SecondOrder(sizes ...int) []sdlcp.Block {
	blocks := make([]sdlcp.Block, len(sizes))
	for i, size := range sizes {
		blocks[i] = sdlcp.Block{Cone: sdlcp.SecondOrder, Size: size}
	}
	return blocks
}

// Recipes names problems that between them take every path through the solver.
func Recipes() map[string]Recipe {
	return map[string]Recipe{
		"small dense":  {Blocks(6), 8, []Texture{Full}},
		"linear":       {Blocks(-30), 10, []Texture{Full, FewEntries}},
		"mixed blocks": {Blocks(5, -4, 1, 2, 9, 3), 20, []Texture{Empty, Full, FewEntries, Arrow}},
		"sparse":       {Blocks(40), 70, []Texture{OneEntry, FewEntries}},
		"arrows":       {Blocks(26, 8), 40, []Texture{Arrow, Arrow, OneEntry}},
		"rank one":     {Blocks(36, -3), 30, []Texture{RankOne, OneEntry, OneEntry, OneEntry, OneEntry, FewEntries}},
		"second-order": {SecondOrder(3, 2, 12, 3, 5, 3), 12, []Texture{Full, Full, FewEntries}},
		"every cone":   {slices.Concat(SecondOrder(4), Blocks(5, -4), SecondOrder(3, 7), Blocks(3)), 16, []Texture{Empty, Full, Full, FewEntries}},
		"all rank one": {Blocks(24), 40, []Texture{RankOne}},
	}
}
