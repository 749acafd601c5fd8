package certify

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// sieve is rows that are zero in every feasible Y. Sums of squares have many, often found in a long chain,
// which a floating solve would need exponentially many digits to see.
type sieve map[row]bool

type row struct{ block, row int32 }

// newSieve finds those rows: where c_i = 0, and what is left of F_i is diagonal and of one sign, Y is zero in its rows.
func newSieve(p *proof.Problem) sieve {
	s := sieve{}
	for count := -1; count < len(s); {
		count = len(s)
		for i, cost := range p.Cost {
			if cost.Sign() == 0 && s.isDefinite(p.F[i+1], p.Blocks) {
				for _, e := range p.F[i+1] {
					if s.keeps(e.Block, e.Row, e.Col) {
						s[row{e.Block, e.Row}] = true
					}
				}
			}
		}
	}
	return s
}

func (s sieve) keeps(block, i, j int32) bool { return !s[row{block, i}] && !s[row{block, j}] }

func (s sieve) isDefinite(f []proof.Entry, blocks []proof.Block) bool {
	sign := 0
	for _, e := range f {
		if !s.keeps(e.Block, e.Row, e.Col) {
			continue
		}
		if cone := blocks[e.Block].Cone; e.Row != e.Col || cone != proof.Semidefinite && cone != proof.Nonnegative || e.Value.Sign() == -sign {
			return false
		}
		sign = e.Value.Sign()
	}
	return true
}

// problem returns the SDP without its data in those rows. With Y zero there, its side of Y is the same.
func (s sieve) problem(p *sdlcp.Conic) *sdlcp.Conic {
	if len(s) == 0 {
		return p
	}
	sieved := *p
	sieved.F = make([]sdlcp.Sparse, len(p.F))
	for k, f := range p.F {
		sieved.F[k] = slices.DeleteFunc(slices.Clone(f), func(e sdlcp.Entry) bool { return !s.keeps(e.Block, e.Row, e.Col) })
	}
	return &sieved
}

// point returns a point of that SDP with Y zero in those rows.
func (s sieve) point(of sdlcp.Solution) sdlcp.Solution {
	if len(s) == 0 {
		return of
	}
	of.Y = slices.Values(slices.DeleteFunc(slices.Collect(of.Y), func(e entry) bool { return !s.keeps(e.Block, e.Row, e.Col) }))
	return of
}
