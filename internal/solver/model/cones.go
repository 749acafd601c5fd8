package model

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// trustedShare is the share of the tolerance that a Cholesky factorisation's
// worst rounding may reach before its success is no longer taken as proof.
const trustedShare = 0.1

// VerifyCones completes the verdict on a point whose X and Y have both passed
// a Cholesky factorisation. That proves no more than λ_min ≥ −n·ε·max a_ii,
// so blocks with entries large enough for it to matter are examined again.
// It overwrites both work slices, in the full layout.
func (m *Model[T]) VerifyCones(v *Verdict, p Point[T], tolerance float64, work, work2 []T) {
	m.expandAll(work, p.X)
	v.Errors[sdlcp.PrimalCone] = m.violation(work, work2, tolerance*m.ConstantScale) / m.ConstantScale
	v.Errors[sdlcp.DualCone] = m.violation(p.Y, work2, tolerance*m.CostScale) / m.CostScale
}

// violation bounds −λ_min(a) from above, to a factor of two, or returns 0 when it is far below what matters.
func (m *Model[T]) violation(a, work []T, matters float64) float64 {
	e, worst := m.Engine, 0.0
	epsilon := e.Float(e.Epsilon())
	for i := range m.Blocks {
		b := &m.Blocks[i]
		block, trial, largest := b.Matrix(a), b.Matrix(work), 0.0
		for j := range b.N {
			largest = max(largest, e.Float(block.At(j, j)))
		}
		proven := float64(b.N) * epsilon * largest
		if proven <= trustedShare*matters {
			continue
		}
		// Shrinking the diagonal by the usual size of the rounding makes success mean something.
		shrink := e.Sub(e.One, e.Mul(e.From(math.Sqrt(float64(b.N))), e.Epsilon()))
		shift := 0.0
		for ; shift < proven; shift = max(2*shift, trustedShare*matters) {
			trial.CopyFrom(block)
			for j := range b.N {
				trial.Set(j, j, e.Add(e.Mul(shrink, block.At(j, j)), e.From(shift)))
			}
			if e.Cholesky(trial) {
				break
			}
		}
		worst = max(worst, min(shift, proven))
	}
	return worst
}
