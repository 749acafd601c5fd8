package verify

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/chordal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// SDP measures a point. A cone error below the tolerance is only bounded
// from above. It overwrites work, which is as long as the point's matrices.
func SDP[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T], at sdlcp.Point[T], tolerance T, work []T) Verdict {
	return measure(e, p, at, cone.Of[T](at.Layout), tolerance, work)
}

// OnCliques measures a settled point of a split problem as the point of the whole problem that it stands for.
func OnCliques[T any](e *linalg.Engine[T], cover *chordal.Cover, split *sdlcp.SDPOf[T], at sdlcp.Point[T], tolerance T, work []T) Verdict {
	whole := *at.Layout
	whole.Components = slices.DeleteFunc(slices.Clone(whole.Components), func(c sdlcp.Component) bool { return cover.IsClique(c.Block) })
	return measure(e, split, at, append(cone.Of[T](&whole), chordal.Sum[T]{Cover: cover, Layout: at.Layout}), tolerance, work)
}

func measure[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T], at sdlcp.Point[T], ofX cone.Product[T], tolerance T, work []T) Verdict {
	q := equations{scales: p.Scales(e)}
	q.squares[sdlcp.Complementarity] = productSquares(e, at, work)
	sums := sdlcp.Sums[T]{Primal: e.Add(p.Offset, e.Dot(p.Cost, at.Variables)), Complementarity: e.Dot(at.X, at.Y)}
	e.Copy(work, at.X)
	for i, f := range p.F {
		weight := e.One
		if i > 0 {
			weight = e.Neg(at.Variables[i-1])
		}
		inner, innerSquares, entrySquares := visit(e, f, at, work, weight)
		q.squares[sdlcp.PrimalEquations] += square(e.Float(weight)) * entrySquares
		if i == 0 {
			sums.Dual, q.squares[sdlcp.ObjectiveGap] = e.Add(p.Offset, inner), innerSquares+square(e.Float(p.Offset))
			continue
		}
		excess := e.Sub(inner, p.Cost[i-1])
		sums.DualResidual = e.Add(sums.DualResidual, e.Mul(excess, excess))
		q.squares[sdlcp.DualEquations] += innerSquares
		q.squares[sdlcp.ObjectiveGap] += square(e.Float(e.Mul(weight, p.Cost[i-1])))
	}
	sdlcp.Mirror(e, at.Layout, work)
	sums.PrimalResidual, sums.DualResidual = e.Norm(work), e.Sqrt(sums.DualResidual)
	q.quality = sums.Quality(e, q.scales)
	q.gapScale = q.quality.GapScale()
	return judge(e, at, ofX, q, tolerance, work)
}

// visit adds weight·f to the upper triangle of sum. It returns f•Y, the sum of the squares of that product's terms, and ‖f‖².
func visit[T any](e *linalg.Engine[T], f sdlcp.SparseOf[T], at sdlcp.Point[T], sum []T, weight T) (inner T, innerSquares, entrySquares float64) {
	for _, entry := range f {
		offset, copies := at.Offset(entry.Block, entry.Row, entry.Col), 1.0
		sum[offset] = e.Add(sum[offset], e.Mul(weight, entry.Value))
		term := e.Mul(entry.Value, at.Y[offset])
		if entry.Row != entry.Col {
			term, copies = e.Add(term, term), 2
		}
		inner = e.Add(inner, term)
		innerSquares += square(e.Float(term))
		entrySquares += copies * square(e.Float(entry.Value))
	}
	return inner, innerSquares, entrySquares
}
