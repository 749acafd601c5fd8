package sdlcp_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// scattered returns a problem with so few entries that its blocks fall apart, into components whose rows interleave.
func scattered(rng *rand.Rand) *sdlcp.Conic {
	p := &sdlcp.Conic{Blocks: sdptest.Blocks(1+rng.IntN(8), -1-rng.IntN(3), 30, 2), Cost: make([]float64, 2), F: make([]sdlcp.Sparse, 3)}
	density := rng.Float64() * 3
	for _, entry := range sdlcp.AllEntries[float64](p.Blocks) {
		if rng.Float64()*float64(p.Blocks[entry.Block].Size) < density {
			i := rng.IntN(len(p.F))
			entry.Value = 1
			p.F[i] = append(p.F[i], entry)
		}
	}
	return p
}

// joined returns which rows of a block a chain of entries joins, by Warshall's closure.
func joined(p *sdlcp.Conic, block int32) [][]bool {
	reach := make([][]bool, p.Blocks[block].Size)
	for i := range reach {
		reach[i] = make([]bool, len(reach))
		reach[i][i] = true
	}
	for _, entry := range slices.Concat(p.F...) {
		if entry.Block == block {
			reach[entry.Row][entry.Col], reach[entry.Col][entry.Row] = true, true
		}
	}
	for k := range reach {
		for i := range reach {
			for j := range reach {
				reach[i][j] = reach[i][j] || reach[i][k] && reach[k][j]
			}
		}
	}
	return reach
}

func TestLayoutHoldsExactlyTheJoinedEntries(t *testing.T) {
	for seed := range uint64(50) {
		p := scattered(rand.New(rand.NewPCG(seed, 1)))
		l := sdlcp.NewLayout(p.Blocks, p.F)
		taken := make([]bool, l.Size)
		for block := range int32(len(p.Blocks)) {
			for i, row := range joined(p, block) {
				for j, want := range row {
					at := l.Offset(block, int32(i), int32(j))
					if (at >= 0) != want || want && taken[at] {
						t.Fatalf("seed %d: entry (%d,%d) of block %d is at %d; joined is %v", seed, i, j, block, at, want)
					}
					if want {
						taken[at] = true
					}
				}
			}
		}
	}
}

func TestPartsAndDiagonalsAgreeWithOffsets(t *testing.T) {
	for seed := range uint64(50) {
		p := scattered(rand.New(rand.NewPCG(seed, 2)))
		l := sdlcp.NewLayout(p.Blocks, p.F)
		offsets := make([]int, l.Size)
		for at := range offsets {
			offsets[at] = at
		}
		var diagonal []int
		var rows []sdlcp.Row
		for c := range l.Parts() {
			if lone := len(rows) < l.Diagonal; lone != (c.N == 1) || lone && c.At != len(rows) || !slices.IsSorted(c.Rows) {
				t.Fatalf("seed %d: the part %+v is out of order", seed, c)
			}
			a := sdlcp.MatrixOf(c, offsets)
			if a.Stride != linalg.StrideFor(c.N) {
				t.Fatalf("seed %d: the part %+v has not the stride of a scratch matrix", seed, c)
			}
			for i, row := range c.Rows {
				for j, col := range c.Rows {
					if a.At(i, j) != l.Offset(c.Block, row, col) {
						t.Fatalf("seed %d: entry (%d,%d) of %+v is at %d", seed, i, j, c, a.At(i, j))
					}
				}
				span := sdlcp.Row{Begin: a.At(i, 0), End: a.At(i, 0) + c.N}
				if c.N > 1 {
					span.Stride = c.Stride
				}
				diagonal = append(diagonal, a.At(i, i))
				rows = append(rows, span)
			}
		}
		count := 0
		for at, row := range l.Diagonals() {
			if at != diagonal[count] || row != rows[count] {
				t.Fatalf("seed %d: diagonal entry %d is at %d in %+v, want %d in %+v", seed, count, at, row, diagonal[count], rows[count])
			}
			count++
		}
		if count != p.N() || len(rows) != p.N() {
			t.Fatalf("seed %d: %d diagonal entries and %d rows of parts, want %d", seed, count, len(rows), p.N())
		}
	}
}

func TestLayoutOfJoinsTheRowsThatPositionsLink(t *testing.T) {
	l := sdlcp.LayoutOf(sdptest.Blocks(7), slices.Values([]sdlcp.Position{{Row: 0, Col: 3}, {Row: 1, Col: 3}, {Row: 2, Col: 2}, {Row: 4, Col: 5}}))
	if l.Diagonal != 2 || len(l.Components) != 2 || !slices.Equal(l.Components[0].Rows, []int32{0, 1, 3}) || !slices.Equal(l.Components[1].Rows, []int32{4, 5}) {
		t.Errorf("there are %d lone rows, and the components %+v", l.Diagonal, l.Components)
	}
}
