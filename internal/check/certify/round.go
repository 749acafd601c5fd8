package certify

import (
	"context"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// A face may expand the data into leastExpansion terms, and expansionPerEntry for each of their entries.
const leastExpansion, expansionPerEntry = 5e6, 8

const errDenseFace = proof.Fault("the face is too dense to work on")

// rounding turns a floating point near one side's face into an exact point on it.
type rounding struct {
	data *proof.Problem
	face face
	// digits is how many significant digits each number keeps, or allDigits.
	digits int
}

func (r rounding) budget() (terms int) {
	for _, f := range r.data.F {
		terms += expansionPerEntry * len(f)
	}
	return terms + leastExpansion
}

// witness returns the exact point, which is yet to be checked.
func (r rounding) witness(ctx context.Context, side proof.Side, point sdlcp.Solution) (w *proof.Witness, err error) {
	// A matrix's least eigenvalue can be the product of two small ratios, each within the point's precision.
	const spareBits = 32
	w = &proof.Witness{Bits: min(proof.MostBits, 2*int(verify.PrecisionOf(point))+spareBits)}
	for _, tie := range r.face.ties {
		if r.data.Blocks[tie.Block].Cone == proof.Semidefinite {
			w.Ties = append(w.Ties, tie)
		}
	}
	if side == proof.X {
		w.Variables, err = r.exactX(ctx, point)
	} else {
		w.Blocks, err = r.exactY(ctx, point)
	}
	return w, err
}
