package verify

import (
	"cmp"
	"math"
	"sync"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

const (
	// Projection is tried before elimination for up to fewEquations, and after it for up to manyEquations.
	fewEquations, manyEquations = 1000, 12_000
	// A certificate is written with enough digits that its error is at most sharpError, or the tolerance if that is less.
	sharpError = 1e-12
)

// Prover turns near rays into proofs of infeasibility, on the decimals of a problem as they were written.
//
// It guesses the face of the cone that the ray lies in, with a basis of simple fractions. On that face a
// certificate must solve some equations and make some matrices definite. It then either solves the
// equations exactly or encloses a solution, and proves the rest with bounds on all the rounding.
type Prover struct {
	problem   *sdlcp.SDP
	tolerance number.Number
	team      *parallel.Team
	exact     func() exactData
}

// NewProver costs nothing until a proof is tried.
func NewProver(problem *sdlcp.SDP, tolerance number.Number, team *parallel.Team) *Prover {
	return &Prover{problem, tolerance, team, sync.OnceValue(func() exactData { return newExactData(problem) })}
}

// Prove returns a certificate near a point's Y, or its x, or else nil. It is an exact one, rounded.
// The data are the prover's problem, in the engine's precision.
func Prove[T any](e *linalg.Engine[T], p *Prover, data *sdlcp.SDPOf[T], side Side, from sdlcp.Point[T]) (ray *Ray) {
	ray = prove(e, p, data, side, from)
	if ray == nil || ray.Error.Log() <= min(math.Log(sharpError), p.tolerance.Log()) {
		return ray
	}
	// The proof outlasts a stop while it is being sharpened.
	defer memory.Catch(new(error))
	bits := precision.Bits(e.Bits()) + max(precision.Float64, precision.Of(p.tolerance))
	sharper := precision.Generic[*Ray]{
		Float64: reprover[float64](p, ray), DoubleDouble: reprover[doubledouble.Float](p, ray), Big: reprover[bigfloat.Float](p, ray),
	}.Call(bits)
	return cmp.Or(sharper, ray)
}

func reprover[T any](p *Prover, ray *Ray) func(linalg.Arithmetic[T]) *Ray {
	return func(a linalg.Arithmetic[T]) *Ray {
		e := linalg.NewEngine(a, p.team)
		return prove(e, p, sdlcp.Convert(e, p.problem), ray.Side, sdlcp.Gather(e, sdlcp.LayoutWith(p.problem, ray.Point), ray.Point))
	}
}

func prove[T any](e *linalg.Engine[T], p *Prover, data *sdlcp.SDPOf[T], side Side, from sdlcp.Point[T]) *Ray {
	objective, _ := objectiveOf(e, data, side, from)
	if !e.Less(e.Zero, objective) {
		return nil
	}
	at, find := sdlcp.NewPoint[T](from.Layout, data.M()), primalRay[T]
	if side == Dual {
		find = dualRay[T]
	}
	if !find(e, p, data, from, at) || e.Halted() {
		return nil
	}
	return MeasureRay(e, data, side, at)
}

// primalRay reports whether it has set the Y of ray to that of a certificate.
func primalRay[T any](e *linalg.Engine[T], p *Prover, _ *sdlcp.SDPOf[T], from, ray sdlcp.Point[T]) bool {
	if !isFinite(e, from.Y) {
		return false
	}
	for f := range faces(e, from.Layout, from.Y, e.Log(e.Abs(from.Y[e.Pivot(from.Y)]))) {
		c, ok := p.primalConditions(from.Layout, f)
		if !ok {
			continue
		}
		if z, ok := satisfy(e, c, entriesOn(e, f, from.Y)); ok {
			expand(e, f, z, ray.Y)
			return true
		}
	}
	return false
}

// entriesOn returns the Z of a matrix W·Z·Wᵀ. An entry is scaled by the roots of its two on the diagonal.
func entriesOn[T any](e *linalg.Engine[T], f face, all []T) ball[T] {
	var values []T
	var exponents []int
	for _, part := range f.parts {
		y, halves := sdlcp.MatrixOf(part.Component, all), make([]int, len(part.kept))
		for i, row := range part.kept {
			halves[i] = exponentOf(e, y.At(row, row)) / 2
		}
		for i, row := range part.kept {
			for j := i; j < len(part.kept); j++ {
				values, exponents = append(values, y.At(row, part.kept[j])), append(exponents, halves[i]+halves[j])
			}
		}
	}
	for _, cone := range f.cones {
		for _, value := range all[cone.at:][:cone.kept] {
			values, exponents = append(values, value), append(exponents, exponentOf(e, all[cone.at]))
		}
	}
	return newBall(e, values, exponents)
}

// expand sets a matrix to W·Z·Wᵀ.
func expand[T any](e *linalg.Engine[T], f face, entries ball[T], all []T) {
	next := 0
	for _, part := range f.parts {
		rank := len(part.kept)
		if rank == 0 {
			continue
		}
		z, w, half := linalg.NewMatrix[T](rank, rank), linalg.NewMatrix[T](part.N, rank), linalg.NewMatrix[T](part.N, rank)
		for i := range rank {
			for j := i; j < rank; j++ {
				z.Set(i, j, entries.value(e, next))
				next++
			}
		}
		for row, form := range part.w {
			for _, t := range form {
				w.Set(row, t.unknown, rounded(e, t.value, 0))
			}
		}
		y := sdlcp.MatrixOf(part.Component, all)
		e.Mirror(z)
		e.Multiply(half, 0, 1, w, z, linalg.Plain)
		e.Multiply(y, 0, 1, half, w, linalg.TransposeB)
		e.Mirror(y)
	}
	for _, cone := range f.cones {
		for i := range cone.size {
			for _, t := range cone.row(i, next) {
				all[cone.at+i] = e.Mul(rounded(e, t.value, 0), entries.value(e, t.unknown))
			}
		}
		next += cone.kept
	}
}

// dualRay reports whether it has set the x of ray to that of a certificate.
func dualRay[T any](e *linalg.Engine[T], p *Prover, data *sdlcp.SDPOf[T], from, ray sdlcp.Point[T]) bool {
	copy(ray.Variables, from.Variables)
	combine(e, data, ray)
	if !isFinite(e, ray.Variables) || !isFinite(e, ray.X) {
		return false
	}
	logSize, exponents := math.Inf(-1), make([]int, data.M())
	for i, x := range ray.Variables {
		logSize = max(logSize, e.Log(e.Abs(x))+math.Log(data.F[i+1].Norm(e)))
		if !e.IsZero(ray.Variables[i : i+1]) {
			exponents[i] = exponentOf(e, x)
		}
	}
	guess := newBall(e, ray.Variables, exponents)
	for f := range faces(e, ray.Layout, ray.X, logSize) {
		c, ok := p.dualConditions(ray.Layout, f)
		if !ok {
			continue
		}
		if x, ok := satisfy(e, c, guess); ok {
			for i := range ray.Variables {
				ray.Variables[i] = x.value(e, i)
			}
			return true
		}
	}
	return false
}

// isFinite also refuses entries whose squares overflow.
func isFinite[T any](e *linalg.Engine[T], x []T) bool { return e.Log(e.Dot(x, x)) < math.Inf(1) }

// satisfy returns a ball near a guess that holds a solution of all the conditions, if it can prove that of one.
func satisfy[T any](e *linalg.Engine[T], c conditions, guess ball[T]) (ball[T], bool) {
	if !guess.isPositive(e, c.objective) {
		return guess, false
	}
	b, ok := solved(e, guess, c.equations)
	if !ok || !b.isPositive(e, c.objective) {
		return b, false
	}
	for _, m := range c.matrices {
		if m.n > 0 && !b.isDefinite(e, m) {
			return b, false
		}
	}
	for _, forms := range c.vectors {
		if len(forms) > 0 && !b.isInCone(e, forms) {
			return b, false
		}
	}
	return b, true
}

// solved returns a ball that holds a solution of the equations. Projection moves the guess least; elimination copes with dependence, and uses sparsity.
func solved[T any](e *linalg.Engine[T], guess ball[T], equations []linear) (ball[T], bool) {
	count := len(equations)
	if count == 0 {
		return guess, true
	}
	if count <= min(fewEquations, len(guess.centre)) {
		if b, ok := projected(e, guess, equations); ok {
			return b, true
		}
	}
	b, ok := eliminated(e, guess, equations)
	if !ok && count > fewEquations && count <= min(manyEquations, len(guess.centre)) {
		return projected(e, guess, equations)
	}
	return b, ok
}
