package verify

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Conic measures a point. A cone error below the tolerance is only bounded from above.
// It overwrites work, or makes its own if that is shorter than the point's matrices.
func Conic[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], at Point[T], tolerance T, work []T) Verdict {
	work = memory.Grow(&work, at.length())
	q := equations{scales: p.Scales(e)}
	q.squares[sdlcp.Complementarity] = productSquares(e, at, work)
	sums := sdlcp.Sums[T]{Complementarity: e.Dot(at.X, at.Y), DualResidual: unmatched(e, p, at, work)}
	x, sense := weightedVariables(e, p, at), senseOf(e, p)

	// The residual of s = A·x + b builds up in work.
	e.Copy(work, at.X)
	clearBlocks(at.space, work, len(p.Blocks), len(p.Blocks)+len(p.Variables))
	for i, f := range p.F {
		weight := e.One
		if i > 0 {
			weight = e.Neg(x[i-1])
		}
		inner, innerSquares, entrySquares := visit(e, f, at, work, weight)
		q.squares[sdlcp.PrimalEquations] += square(e.Float(weight)) * entrySquares
		if i == 0 {
			sums.Dual, q.squares[sdlcp.ObjectiveGap] = inner, innerSquares+square(e.Float(p.Offset))
			continue
		}
		z, copies := multiplierOf(e, p, at, i-1)
		excess := e.Sub(e.Add(inner, z), e.Mul(sense, p.Cost[i-1]))
		sums.DualResidual = e.Add(sums.DualResidual, e.Mul(copies, e.Mul(excess, excess)))
		q.squares[sdlcp.DualEquations] += innerSquares + square(e.Float(z))
		q.squares[sdlcp.ObjectiveGap] += square(e.Float(e.Mul(weight, p.Cost[i-1])))
	}
	mirror(e, at.space, work)
	sums.PrimalResidual, sums.DualResidual = e.Norm(work), e.Sqrt(sums.DualResidual)
	sums.Primal, sums.Dual = e.Add(p.Offset, e.Dot(p.Cost, x)), e.Add(p.Offset, e.Mul(sense, sums.Dual))
	q.quality = sums.Quality(e, q.scales)
	if p.Maximise {
		// The gap is the minimum less the maximum.
		q.quality.DIMACS[sdlcp.ObjectiveGap] = q.quality.DIMACS[sdlcp.ObjectiveGap].Neg()
	}
	q.gapScale = q.quality.GapScale()
	return judge(e, at, q, tolerance, work)
}

// senseOf returns the factor that makes the objective one to minimise.
func senseOf[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T]) T {
	if p.Maximise {
		return e.MinusOne
	}
	return e.One
}

// copiesOf returns how often a position counts in an inner product.
func copiesOf[T any](e *linalg.Engine[T], at sdlcp.Position) T {
	if at.Row != at.Col {
		return e.From(2)
	}
	return e.One
}

// weightedVariables returns the factors of c's entries and of A's columns.
func weightedVariables[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], at Point[T]) []T {
	if len(p.Variables) == 0 {
		return at.Variables
	}
	x := memory.Make[T](len(p.Cost))
	for i, position := range p.Positions {
		x[i] = e.Mul(copiesOf(e, position), at.X[at.offset(variableAt(p, i))])
	}
	return x
}

// multiplierOf returns the entry of z that goes with Cost[i], and how often it counts.
func multiplierOf[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], at Point[T], i int) (z, copies T) {
	if len(p.Variables) == 0 {
		return e.Zero, e.One
	}
	return at.Y[at.offset(variableAt(p, i))], copiesOf(e, p.Positions[i])
}

// unmatched returns the squared norm of z where the data mention no variable, and z must be zero. It overwrites work.
func unmatched[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], at Point[T], work []T) T {
	if len(p.Variables) == 0 {
		return e.Zero
	}
	e.Copy(work, at.Y)
	clearBlocks(at.space, work, 0, len(p.Blocks))
	for i := range p.Positions {
		work[at.offset(variableAt(p, i))] = e.Zero
	}
	mirror(e, at.space, work)
	return e.Dot(work, work)
}

// clearBlocks sets the positions of the blocks from first up to end to zero.
func clearBlocks[T any](s *space, all []T, first, end int) {
	for block := int32(first); int(block) < end; block++ {
		if l := s.lists[block]; l != nil {
			clear(all[l.at:][:len(l.positions)])
		}
		for row := range int32(s.Structure()[block].Size) {
			at, length := s.Offset(block, row, row), 1
			if where := s.Place(block, row); where.Component != sdlcp.InDiagonal {
				length = s.Components[where.Component].N - int(where.Index)
			}
			clear(all[at : at+length])
		}
	}
}

// visit adds weight·f to the positions of sum, unless that is nil. It returns f•Y, the sum of the squares of that product's terms, and ‖f‖².
func visit[T any](e *linalg.Engine[T], f sdlcp.SparseOf[T], at Point[T], sum []T, weight T) (inner T, innerSquares, entrySquares float64) {
	for _, entry := range f {
		offset, copies := at.offset(entry.Position()), 1.0
		if sum != nil {
			sum[offset] = e.Add(sum[offset], e.Mul(weight, entry.Value))
		}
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
