package sdptest

import "github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"

// Blocks reads sizes as SDPA does: a negative one is a diagonal block.
func Blocks(sizes ...int) []sdlcp.Block {
	blocks := make([]sdlcp.Block, len(sizes))
	for i, size := range sizes {
		blocks[i] = sdlcp.Block{Size: max(size, -size), Diagonal: size < 0}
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
		"all rank one": {Blocks(24), 40, []Texture{RankOne}},
	}
}
