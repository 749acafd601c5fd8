package verify

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// General is like Conic, for a general SDLCP.
func General[T any](e *linalg.Engine[T], p *sdlcp.GeneralOf[T], at Point[T], tolerance T, work []T) Verdict {
	work = memory.Grow(&work, at.length())
	q := equations{scales: p.Scales(e)}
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
		q.squares[sdlcp.DualEquations] += square(e.Float(e.Add(xSize, ySize)) + zSize)
	}
	q.squares[sdlcp.Complementarity] = productSquares(e, at, work)
	q.quality, q.gapScale = sdlcp.GeneralQuality(e, e.Sqrt(residual), e.Dot(at.X, at.Y), q.scales), q.scales.Cost
	return judge(e, at, q, tolerance, work)
}
