package sdlcp

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
)

// Scales returns the divisor of all the errors, 1 + max|r_k|.
func (p *GeneralOf[T]) Scales(e *linalg.Engine[T]) Scales {
	scale := 1.0
	for _, r := range p.RHS {
		scale = max(scale, 1+math.Abs(e.Float(r)))
	}
	return Scales{scale, scale}
}

// GeneralQuality is that of a point inside the cones, given the norm of its residuals and its X•Y.
func GeneralQuality[T any](e *linalg.Engine[T], residual, complementarity T, scales Scales) Quality {
	return Quality{number.NaN(), number.NaN(), DIMACS{
		DualEquations: relative(e, residual, scales.Cost), Complementarity: relative(e, complementarity, scales.Cost),
	}}
}

// Verify is like an SDP's.
func (p *GeneralOf[T]) Verify(e *linalg.Engine[T], at Point[T], tolerance T, work []T) Verdict {
	var squares [6]float64
	var residual T
	for k, r := range p.RHS {
		ofX, xSize := p.P[k].Inner(e, at.Layout, at.X)
		ofY, ySize := p.Q[k].Inner(e, at.Layout, at.Y)
		excess, zSize := e.Sub(e.Add(ofX, ofY), r), 0.0
		for _, entry := range p.B[k] {
			term := e.Mul(entry.Value, at.Variables[entry.Col])
			excess, zSize = e.Add(excess, term), zSize+math.Abs(e.Float(term))
		}
		residual = e.Add(residual, e.Mul(excess, excess))
		squares[DualEquations] += square(e.Float(e.Add(xSize, ySize)) + zSize)
	}
	e.MulEach(work, at.X, at.Y)
	squares[Complementarity] = e.Float(e.Dot(work, work))
	scales := p.Scales(e)
	return at.judge(e, GeneralQuality(e, e.Sqrt(residual), e.Dot(at.X, at.Y), scales), scales, scales.Cost, squares, tolerance, work)
}
