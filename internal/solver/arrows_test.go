package solver

import (
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// asArrows writes a problem's cones as an SDPA file must.
func asArrows(p *sdlcp.Conic) *sdlcp.Conic {
	written := &sdlcp.Conic{Blocks: slices.Clone(p.Blocks), Cost: p.Cost, F: make([]sdlcp.Sparse, len(p.F))}
	for b, block := range p.Blocks {
		if block.Cone == sdlcp.SecondOrder {
			written.Blocks[b] = sdlcp.Block{Size: block.Size}
		}
	}
	for i, f := range p.F {
		for _, entry := range f {
			if block := p.Blocks[entry.Block]; block.Cone == sdlcp.SecondOrder {
				for row := int32(1); entry.Col == 0 && int(row) < block.Size; row++ {
					written.F[i] = append(written.F[i], sdlcp.Entry{Block: entry.Block, Row: row, Col: row, Value: entry.Value})
				}
				entry.Row = 0
			}
			written.F[i] = append(written.F[i], entry)
		}
		slices.SortFunc(written.F[i], sdlcp.ComparePositions)
	}
	return written
}

func plantedArrows(seed uint64) (*sdlcp.Conic, float64) {
	blocks := slices.Concat(sdptest.Blocks(4, -2), sdptest.SecondOrder(3, 9))
	p, optimum := sdptest.Recipe{Blocks: blocks, M: 7, Textures: []sdptest.Texture{sdptest.Full}}.Planted(seeded(seed))
	return asArrows(p), optimum
}

func TestArrowsAreSolvedAsCones(t *testing.T) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		for seed := range uint64(3) {
			problem, optimum := plantedArrows(seed)
			result := solveAfter(t, presolve.FoundArrows, problem, options, new(recorder))
			requireOptimal(t, problem, result, optimum)
			again := options
			again.Start, again.Tolerance = &result.Solution, digits(20)
			requireOptimal(t, problem, solveAfter(t, presolve.FoundArrows, problem, again, new(recorder)), optimum)
		}
	})
}

func TestArrowsKeepTheirCertificates(t *testing.T) {
	for want, text := range map[Status]string{
		// The unit disc misses x_1 + x_2 ≥ 2.
		PrimalInfeasible: "2\n2\n3 -1\n1 0\n0 1 1 1 -1\n0 1 2 2 -1\n0 1 3 3 -1\n1 1 1 2 1\n2 1 1 3 1\n1 2 1 1 1\n2 2 1 1 1\n0 2 1 1 2\n",
		// x_3 − x_1 − x_2 has no bound where x_3 ≥ ‖(x_1, x_2)‖.
		DualInfeasible: "3\n1\n3\n-1 -1 1\n1 1 1 2 1\n2 1 1 3 1\n3 1 1 1 1\n3 1 2 2 1\n3 1 3 3 1\n",
	} {
		problem := parse(t, text)
		requireCertificate(t, problem, solveAfter(t, presolve.FoundArrows, problem, Options{}, new(recorder)), want)
	}
}

func TestInspectionCountsTheCones(t *testing.T) {
	problem, _ := plantedArrows(1)
	got, err := Inspect(problem, Options{})
	if err != nil || got.N != 18 || got.Diagonal != 2 || got.Blocks != 1 || got.LargestBlock != 4 || got.Cones != 2 || got.LargestCone != 9 {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestTheMemoryEstimateHasRoomForALiftedArrow(t *testing.T) {
	const order, matrices, bytesEach = 2000, 3, 8
	p := &sdlcp.Conic{Blocks: sdptest.SecondOrder(order), Cost: []float64{1}, F: []sdlcp.Sparse{nil, {{Value: 1}}}}
	for row := int32(1); row < order; row++ {
		p.F[0] = append(p.F[0], sdlcp.Entry{Row: row, Col: row, Value: 1})
	}
	got, err := Inspect(asArrows(p), Options{})
	if err != nil || got.Cones != 1 || got.Memory < matrices*bytesEach*order*order {
		t.Errorf("%+v, %v", got, err)
	}
}
