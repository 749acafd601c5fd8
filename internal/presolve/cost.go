package presolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// The costs of an iteration's parts, in flops of a dense product.
const (
	// blockFlops, times the cube of a block's order, is for its factors and products.
	blockFlops = 30
	// pairFlops is for one pair of entries, in assembling the Schur matrix entry by entry.
	pairFlops = 35
	// productRanks is for the passes over a product, as so much more rank, in assembling it from products.
	productRanks = 8
	// unknownFlops and entryFlops are for the solves and vector operations, for each unknown and each entry of the data.
	unknownFlops, entryFlops = 20_000, 1000
	// equalityFlops comes on top for an equality, which constrains the order of elimination and slows refinement.
	equalityFlops = 40_000
	// A row or cone that over mostInClique variables enter stays out of a sparse Schur matrix, as an update of its factor.
	// Each pair of those costs updateFlops for each unknown.
	mostInClique, updateFlops = 500, 200
)

// part counts the variables that enter a block, a cone or a row, and their entries there.
type part struct{ variables, entries, latest int32 }

func (p *part) note(variable int32) {
	p.entries++
	if p.latest != variable {
		p.variables, p.latest = p.variables+1, variable
	}
}

// IterationFlops estimates the cost of an iteration, well enough to compare two forms of one problem, or two methods.
//
// The variables of each part are a clique of the Schur matrix. Fill beyond the cliques
// is left out: both forms eliminate the same sparse equations, and suffer it alike.
func IterationFlops[T any](p *sdlcp.ConicOf[T], l *sdlcp.Layout) float64 {
	rows, cones, blocks := memory.Make[part](l.Diagonal), memory.Make[part](l.Cones.Count()), memory.Make[part](len(l.Components))
	for i := int32(1); int(i) <= p.M(); i++ {
		for k := range p.F[i] {
			entry := &p.F[i][k]
			where := l.Place(entry.Block, entry.Row)
			if where.Component != sdlcp.InDiagonal {
				blocks[where.Component].note(i)
				continue
			}
			rows[where.Index].note(i)
			if int(where.Index) >= l.Scalar {
				cones[l.ConeOf(where.Index)].note(i)
			}
		}
	}
	unknowns := float64(p.M() + l.Zero)
	flops := unknownFlops*unknowns + equalityFlops*float64(l.Zero) + entryFlops*float64(p.Nonzeros())
	var cliques, updates float64
	for _, vectors := range [...][]part{rows, cones} {
		for _, v := range vectors {
			if v.variables > mostInClique {
				updates++
			} else {
				cliques += choleskyFlops(float64(v.variables))
			}
		}
	}
	for i, b := range blocks {
		n, variables, entries := float64(l.Components[i].N), float64(b.variables), float64(b.entries)
		byProducts := 2*n*n*(min(entries, n*variables)+productRanks*variables) + variables*entries
		flops += blockFlops*n*n*n + min(pairFlops*entries*entries, byProducts)
		cliques += choleskyFlops(variables)
	}
	return flops + min(choleskyFlops(unknowns), cliques+updateFlops*updates*updates*unknowns)
}

func choleskyFlops(order float64) float64 { return order * order * order / 3 }
