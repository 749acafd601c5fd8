// Package frozen is the short cut to many digits.
//
// At a nondegenerate solution the AHO Jacobian is nonsingular. So Newton's
// method for X·Y + Y·X = 0 within F converges linearly on one factorisation
// that is frozen near the solution, in a low precision, as far as the residuals
// are computed. Its points leave the interior, so only the verifier can accept one.
package frozen

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// A correction is solved to ε to this power. What an iterative solve leaves comes back in X·Y, magnified by about 1/μ, and μ is near √ε.
const accuracyPower = 0.8

// Factors is a factored Newton system in some lower precision.
type Factors interface {
	// correct returns the dx and dY that cancel a product X·Y and the residuals of the equalities and of Y's equations.
	// They hold until its next call.
	correct(product, equalities, dual numbers) (dx, dY numbers)
}

// numbers gives the entries of a vector in any precision.
type numbers func(i int) number.Number

func exported[T any](e *linalg.Engine[T], x []T) numbers {
	return func(i int) number.Number { return e.Export(x[i]) }
}

func importInto[T any](e *linalg.Engine[T], dst []T, from numbers) {
	for i := range dst {
		dst[i] = e.Import(from(i))
	}
}

// Freeze factors the AHO system at a path's iterate, or returns nil. The factors
// take over the path's series and cross, which is scratch space in the full layout.
func Freeze[T any](p *path.Path[T], system newton.System[T], cross []T) Factors {
	if !p.Factor(system) {
		return nil
	}
	e := p.Engine
	accuracy := max(math.Exp(accuracyPower*e.Log(e.Epsilon())), math.SmallestNonzeroFloat64)
	equations := newton.Equations[T]{Cross: cross, HasCross: true, Slack: e.Sqrt(e.Epsilon()), Accuracy: accuracy}
	equations.Residuals.Dual = memory.Make[T](p.Model.M)
	if p.Model.Zero > 0 {
		equations.Residuals.Primal = p.Model.NewCoordinates()
	}
	return factors[T]{e, system, equations, equations.Residuals.Primal[:p.Model.Zero], p.Series.Term(1)}
}

type factors[T any] struct {
	e         *linalg.Engine[T]
	system    newton.System[T]
	equations newton.Equations[T]
	// equalities is the part of equations.Residuals.Primal that belongs to the equalities.
	equalities []T
	direction  newton.Direction[T]
}

func (f factors[T]) correct(product, equalities, dual numbers) (dx, dY numbers) {
	importInto(f.e, f.equations.Cross, product)
	importInto(f.e, f.equalities, equalities)
	importInto(f.e, f.equations.Residuals.Dual, dual)
	f.system.Solve(f.direction, f.equations)
	return exported(f.e, f.direction.Variables), exported(f.e, f.direction.Y)
}
