package verify

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// A certificate's error is measured entry by entry: it is a δ for which
// changing each entry of the data by at most δ of itself makes the certificate exact.
// A small norm of the residual would prove only that solutions are far away.

// certificateMargin is how many times its error, and rounding, a certificate's objective must clear zero by.
const certificateMargin = 1e3

// purifications are the relative sizes below which parts of a candidate are taken to be zero, in turn.
// A diverging iterate is a certificate plus a bounded part, which must go where no cancellation hides it.
var purifications = [...]float64{0, 1e-28, 1e-20, 1e-14, 1e-11, 1e-8, 1e-5}

// Side is the primal or the dual problem.
type Side int

// The sides.
const (
	Primal Side = iota + 1
	Dual
)

// Certificate is a checked proof that a side is infeasible.
type Certificate struct {
	Side  Side
	Ray   sdlcp.Solution
	Error number.Number
}

// PrimalInfeasible looks, in a candidate's Y, for a Y ⪰ 0 with F_i•Y = 0 and F_0•Y = 1.
// Any X = Σ x_i F_i − F_0 then has X•Y = −1, so none is semidefinite.
func PrimalInfeasible[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T], candidate sdlcp.Point[T], tolerance T) *Certificate {
	c := sdlcp.NewPoint[T](candidate.Layout, p.M())
	copy(c.Y, candidate.Y)
	for _, share := range purifications {
		if !dropSmallRows(e, c.Layout, c.Y, share) && share > 0 {
			continue
		}
		var worst T
		for _, f := range p.F[1:] {
			if inner, size := f.Inner(e, c.Layout, c.Y); e.Less(e.Zero, size) {
				worst = e.Max(worst, e.Div(e.Abs(inner), size))
			}
		}
		objective, size := p.F[0].Inner(e, c.Layout, c.Y)
		if !e.Less(worst, tolerance) || !clearsZero(e, objective, size, worst) {
			continue
		}
		e.Scale(c.Y, e.Div(e.One, objective), c.Y)
		if shift, ok := relativeViolation(e, c.Layout, c.Y, c.Y, tolerance); ok {
			return &Certificate{Primal, c.Solution(e), e.Export(e.Max(worst, shift))}
		}
	}
	return nil
}

// DualInfeasible looks, in a candidate's x, for an x with X = Σ x_i F_i ⪰ 0 and c·x = −1.
// Any Y with F_i•Y = c_i then has X•Y = −1, so none is semidefinite.
func DualInfeasible[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T], candidate sdlcp.Point[T], tolerance T) *Certificate {
	c := sdlcp.NewPoint[T](candidate.Layout, p.M())
	x, weights, sizes := c.Variables, memory.Make[T](p.M()), memory.Make[T](c.Size)
	copy(x, candidate.Variables)
	var heaviest T
	for i, f := range p.F[1:] {
		weights[i] = e.Abs(p.Cost[i])
		for _, entry := range f {
			weights[i] = e.Max(weights[i], e.Abs(entry.Value))
		}
		weights[i] = e.Mul(weights[i], e.Abs(x[i]))
		heaviest = e.Max(heaviest, weights[i])
	}
	for _, share := range purifications {
		changed, objective, size := share == 0, e.Zero, e.Zero
		for i := range x {
			if !e.IsZero(x[i:i+1]) && e.Less(weights[i], e.Mul(e.From(share), heaviest)) {
				x[i], changed = e.Zero, true
			}
			term := e.Mul(p.Cost[i], x[i])
			objective, size = e.Sub(objective, term), e.Add(size, e.Abs(term))
		}
		if !changed || !e.Less(e.Zero, objective) {
			continue
		}
		e.Scale(x, e.Div(e.One, objective), x)
		combine(e, p, c, sizes)
		worst, ok := relativeViolation(e, c.Layout, c.X, sizes, tolerance)
		if ok && clearsZero(e, objective, size, worst) {
			return &Certificate{Dual, c.Solution(e), e.Export(worst)}
		}
	}
	return nil
}

func clearsZero[T any](e *linalg.Engine[T], objective, size, err T) bool {
	return e.Less(e.Mul(e.Mul(e.From(certificateMargin), e.Add(err, e.Epsilon())), size), objective)
}

// combine sets the point's X to Σ x_i F_i, and the diagonal of sizes to that of Σ |x_i F_i|.
func combine[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T], at sdlcp.Point[T], sizes []T) {
	clear(at.X)
	clear(sizes)
	for i, f := range p.F[1:] {
		f.AddTo(e, at.Layout, at.X, at.Variables[i])
		for _, entry := range f {
			if entry.Row == entry.Col {
				offset := at.Offset(entry.Block, entry.Row, entry.Row)
				sizes[offset] = e.Add(sizes[offset], e.Abs(e.Mul(at.Variables[i], entry.Value)))
			}
		}
	}
	sdlcp.Mirror(e, at.Layout, at.X)
}

// relativeViolation returns a δ below the tolerance with a + δ·diag(sizes) ⪰ 0, if there is one.
func relativeViolation[T any](e *linalg.Engine[T], l *sdlcp.Layout, a, sizes []T, tolerance T) (delta T, ok bool) {
	shifted, work := memory.Make[T](l.Size), memory.Make[T](l.Size)
	for _, delta = range [...]T{e.Zero, e.Div(tolerance, e.From(16)), e.Mul(e.From(0.5), tolerance)} {
		copy(shifted, a)
		for at, row := range l.Diagonals() {
			// A row of zeros is semidefinite, though no factorisation says so.
			if shifted[at] = e.Add(a[at], e.Mul(delta, sizes[at])); e.IsZero(a[row.Begin:row.End]) {
				shifted[at] = e.One
			}
		}
		if cone.Of[T](l).Contains(e, shifted, work, e.Zero) {
			return delta, true
		}
	}
	return e.From(math.NaN()), false
}

// dropSmallRows clears the rows and columns whose diagonal entries are below a share of the largest, and reports whether any were.
func dropSmallRows[T any](e *linalg.Engine[T], l *sdlcp.Layout, y []T, share float64) (dropped bool) {
	var limit T
	for at := range l.Diagonals() {
		limit = e.Max(limit, y[at])
	}
	limit = e.Mul(e.From(share), limit)
	for at, row := range l.Diagonals() {
		if e.Less(y[at], limit) && !e.IsZero(y[row.Begin:row.End]) {
			for k := row.Begin; k < row.End; k++ {
				y[k], y[at+(k-at)*row.Stride] = e.Zero, e.Zero
			}
			dropped = true
		}
	}
	return dropped
}
