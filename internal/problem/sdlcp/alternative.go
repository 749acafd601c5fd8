package sdlcp

import (
	"iter"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// A certificate of a general SDLCP has a multiplier w_k for each equation, with
//
//	Σ w_k P_k ⪰ 0,   Σ w_k Q_k ⪰ 0,   Σ w_k B_kj = 0,   r·w = −1.
//
// Any X, Y ⪰ 0 and z that met the equations would make the last sum nonnegative.
// As a Solution it has w for its variables, and the first two sums for X and Y.

// IsCertificate tells a certificate from a point by its length, since K always exceeds the number of free variables.
func (p *GeneralOf[T]) IsCertificate(s Solution) bool { return len(s.Variables) == p.K() }

// Feasibility returns the SDP whose dual asks for X, Y ⪰ 0 and z = z⁺ − z⁻ that meet the equations.
// Its certificates of dual infeasibility are the SDLCP's.
func Feasibility(p *General) *Conic {
	count := int32(len(p.Blocks))
	sdp := &Conic{Blocks: slices.Concat(p.Blocks, p.Blocks), Cost: p.RHS, CostDecimals: p.RHSDecimals, F: make([]Sparse, 1, p.K()+1), Decimals: p.Decimals.shared()}
	if p.Free > 0 {
		sdp.Blocks = append(sdp.Blocks, Block{Cone: Nonnegative, Size: 2 * p.Free})
	}
	for k := range p.RHS {
		f := append(make(Sparse, 0, len(p.P[k])+len(p.Q[k])+2*len(p.B[k])), p.P[k]...)
		for _, entry := range p.Q[k] {
			entry.Block += count
			f = append(f, entry)
		}
		for _, b := range p.B[k] {
			plus, minus := 2*b.Col, 2*b.Col+1
			f = append(f, Entry{2 * count, plus, plus, b.Decimal, b.Value}, Entry{2 * count, minus, minus, sdp.Decimals.negated(b.Decimal), -b.Value})
		}
		sdp.F = append(sdp.F, f)
	}
	return sdp
}

// CertificateOf restates a ray of that SDP, for a problem with the given blocks.
func CertificateOf(ray Solution, blocks []Block) Solution {
	count := int32(len(blocks))
	part := func(first int32) iter.Seq[EntryOf[number.Number]] {
		return func(yield func(EntryOf[number.Number]) bool) {
			for entry := range ray.X {
				entry.Block -= first
				if entry.Block >= 0 && entry.Block < count && !yield(entry) {
					return
				}
			}
		}
	}
	return Solution{Variables: ray.Variables, X: part(0), Y: part(count)}
}
