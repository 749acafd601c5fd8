package verify

import (
	"cmp"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Side is the primal or the dual problem. Zero is neither.
type Side int

// The sides.
const (
	// Primal is shown infeasible by y and z = −Aᵀ·y in the dual cones with ⟨b, y⟩ = −1: any feasible x would have ⟨x, z⟩ + ⟨s, y⟩ = −1.
	Primal Side = iota + 1
	// Dual is shown infeasible by x and s = A·x in the cones, along which the objective improves by 1.
	Dual
)

// Exchanged returns the other side, if asked.
func (s Side) Exchanged(asked bool) Side {
	if asked {
		return Primal + Dual - s
	}
	return s
}

// Ray is a point that is put forward to show a side infeasible. It has the objective 1, and zeros in its other parts.
type Ray struct {
	Side  Side
	Point sdlcp.Solution
	// Error is by how much it misses its equations and its cone. It is relative: with the F_i and the objective's data
	// scaled to norm 1, the side has no feasible point much smaller than 1/Error.
	Error number.Number
	// LogMargin is the logarithm of the least DIMACS error that any point could have, if the ray were exact.
	LogMargin float64
	// LogClearance is the logarithm of its objective over the sum of the magnitudes of that objective's terms.
	LogClearance float64
}

// MeasureRay takes a point's Y, or its x, as a ray of a side. It returns nil if the objective has the wrong sign.
func MeasureRay[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], side Side, from Point[T]) *Ray {
	objective, size := objectiveOf(e, p, side, from)
	if !e.Less(e.Zero, objective) {
		return nil
	}
	at, work, scale := newPoint[T](from.space, p.M()), memory.Make[T](from.length()), e.Div(e.One, objective)
	var miss, extent T
	if side == Primal {
		e.Scale(at.Y, scale, from.Y)
		miss = e.Max(primalResidual(e, p, at, work), violation(e, at.space, cone.Dual, at.Y, work))
		miss = e.Mul(miss, e.From(p.F[0].Norm(e)))
		extent = e.Mul(traceOf(e, at.space, at.Y), e.From(p.Scales(e).Constant))
	} else {
		e.Scale(at.Variables, scale, from.Variables)
		e.Scale(at.X, scale, from.X)
		outside := combine(e, p, at)
		miss = e.Mul(e.Max(outside, violation(e, at.space, cone.Primal, at.X, work)), e.From(costNorm(e, p)))
		extent = e.Mul(e.Add(traceOf(e, at.space, at.X), e.Norm(at.Variables)), e.From(p.Scales(e).Cost))
	}
	return &Ray{side, at.solution(e), sdlcp.Relative(e, miss, 1), -e.Log(extent), e.Log(e.Div(objective, size))}
}

// violation bounds how far a matrix lies outside its cone. Rays are often so graded that their
// eigenvalues drown in the rounding of the largest entries, which a factorisation does not suffer from.
func violation[T any](e *linalg.Engine[T], in *space, side cone.Side, a, work []T) T {
	const shrinkage, mostTrials = 4, 32
	cones := conesOf[T](in)
	bound := cones.Violation(e, side, a, work, e.Zero)
	for range mostTrials {
		smaller := e.Div(bound, e.From(shrinkage))
		if !e.Less(e.Zero, smaller) || !cones.IsWithin(e, side, a, work, smaller) {
			break
		}
		bound = smaller
	}
	return bound
}

// objectiveOf returns −⟨b, y⟩ or the improvement along x, and the sum of the magnitudes of its terms.
func objectiveOf[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], side Side, at Point[T]) (objective, size T) {
	add := func(term T) { objective, size = e.Add(objective, term), e.Add(size, e.Abs(term)) }
	if side == Primal {
		for _, entry := range p.F[0] {
			add(e.Mul(e.Mul(copiesOf(e, entry.Position()), entry.Value), at.Y[at.offset(entry.Position())]))
		}
		return objective, size
	}
	for i, x := range weightedVariables(e, p, at) {
		add(e.Mul(p.Cost[i], x))
	}
	return e.Neg(e.Mul(senseOf(e, p), objective)), size
}

// primalResidual returns the norm of Aᵀ·y + z, with each entry over the norm of its column of A.
func primalResidual[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], at Point[T], work []T) T {
	residuals := memory.Make[T](len(p.Cost) + 1)
	residuals[len(p.Cost)] = e.Sqrt(unmatched(e, p, at, work))
	for i, f := range p.F[1:] {
		inner, _, _ := visit(e, f, at, nil, e.Zero)
		z, _ := multiplierOf(e, p, at, i)
		residuals[i] = e.Div(e.Add(inner, z), e.From(cmp.Or(f.Norm(e), 1)))
	}
	return e.Norm(residuals)
}

// costNorm returns the norm of the c_i/‖F_i‖.
func costNorm[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T]) (norm float64) {
	for i, f := range p.F[1:] {
		size := f.Norm(e)
		if len(p.Variables) > 0 {
			// The variable is also an entry of X.
			size = max(size, 1)
		}
		if size > 0 {
			norm = math.Hypot(norm, e.Float(p.Cost[i])/size)
		}
	}
	return norm
}

// combine sets the point's s to A·x, but to zero in the equalities. It returns the most by which A·x misses those.
func combine[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], at Point[T]) (miss T) {
	clearBlocks(at.space, at.X, 0, len(p.Blocks))
	for i, x := range weightedVariables(e, p, at) {
		visit(e, p.F[i+1], at, at.X, x)
	}
	for block, b := range p.Blocks {
		for row := int32(0); b.Cone == sdlcp.Zero && int(row) < b.Size; row++ {
			entry := &at.X[at.Offset(int32(block), row, row)]
			miss, *entry = e.Max(miss, e.Abs(*entry)), e.Zero
		}
	}
	mirror(e, at.space, at.X)
	return miss
}
