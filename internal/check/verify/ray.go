package verify

import (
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
	// Primal is shown infeasible by a Y ⪰ 0 with F_i•Y = 0 and F_0•Y = 1: any X = Σ x_i F_i − F_0 then has X•Y = −1.
	Primal Side = iota + 1
	// Dual is shown infeasible by an x with X = Σ x_i F_i ⪰ 0 and c·x = −1: any Y with F_i•Y = c_i then has X•Y = −1.
	Dual
)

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
func MeasureRay[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T], side Side, from sdlcp.Point[T]) *Ray {
	objective, size := objectiveOf(e, p, side, from)
	if !e.Less(e.Zero, objective) {
		return nil
	}
	at := sdlcp.NewPoint[T](from.Layout, p.M())
	var miss, extent T
	if side == Primal {
		e.Scale(at.Y, e.Div(e.One, objective), from.Y)
		miss = e.Max(primalResidual(e, p, at), violation(e, at.Layout, at.Y))
		miss = e.Mul(miss, e.From(p.F[0].Norm(e)))
		extent = e.Mul(traceOf(e, at.Layout, at.Y), e.From(p.Scales(e).Constant))
	} else {
		e.Scale(at.Variables, e.Div(e.One, objective), from.Variables)
		combine(e, p, at)
		miss = e.Mul(violation(e, at.Layout, at.X), e.From(costNorm(e, p)))
		extent = e.Mul(e.Add(traceOf(e, at.Layout, at.X), e.Norm(at.Variables)), e.From(p.Scales(e).Cost))
	}
	return &Ray{side, at.Solution(e), sdlcp.Relative(e, miss, 1), -e.Log(extent), e.Log(e.Div(objective, size))}
}

// violation bounds how far a matrix lies outside its cone. Rays are often so graded that their
// eigenvalues drown in the rounding of the largest entries, which a factorisation does not suffer from.
func violation[T any](e *linalg.Engine[T], l *sdlcp.Layout, a []T) T {
	const shrinkage, mostTrials = 4, 32
	cones, work := cone.Of[T](l), memory.Make[T](l.Size)
	bound := cones.Violation(e, a, work, e.Zero)
	for range mostTrials {
		smaller := e.Div(bound, e.From(shrinkage))
		if !e.Less(e.Zero, smaller) || !cones.Contains(e, a, work, smaller) {
			break
		}
		bound = smaller
	}
	return bound
}

// objectiveOf returns F_0•Y or −c·x, and the sum of the magnitudes of its terms.
func objectiveOf[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T], side Side, at sdlcp.Point[T]) (objective, size T) {
	if side == Primal {
		return p.F[0].Inner(e, at.Layout, at.Y)
	}
	for i, c := range p.Cost {
		product := e.Mul(c, at.Variables[i])
		objective, size = e.Sub(objective, product), e.Add(size, e.Abs(product))
	}
	return objective, size
}

// primalResidual returns the norm of the F_i•Y/‖F_i‖.
func primalResidual[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T], at sdlcp.Point[T]) T {
	residuals := make([]T, p.M())
	for i, f := range p.F[1:] {
		if norm := f.Norm(e); norm > 0 {
			inner, _ := f.Inner(e, at.Layout, at.Y)
			residuals[i] = e.Div(inner, e.From(norm))
		}
	}
	return e.Norm(residuals)
}

// costNorm returns the norm of the c_i/‖F_i‖.
func costNorm[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T]) (norm float64) {
	for i, f := range p.F[1:] {
		if size := f.Norm(e); size > 0 {
			norm = math.Hypot(norm, e.Float(p.Cost[i])/size)
		}
	}
	return norm
}

// combine sets the point's X to Σ x_i F_i.
func combine[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T], at sdlcp.Point[T]) {
	clear(at.X)
	for i, f := range p.F[1:] {
		f.AddTo(e, at.Layout, at.X, at.Variables[i])
	}
	sdlcp.Mirror(e, at.Layout, at.X)
}

func traceOf[T any](e *linalg.Engine[T], l *sdlcp.Layout, a []T) (trace T) {
	for at := range l.Diagonals() {
		trace = e.Add(trace, e.Abs(a[at]))
	}
	return trace
}
