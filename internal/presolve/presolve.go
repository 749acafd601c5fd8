// Package presolve rewrites a problem into one that interior-point methods
// handle better, and carries points between the two.
package presolve

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

const (
	// maxRounds bounds the passes over the rules. Each rule can open the way for another.
	maxRounds = 10
	// negligiblePerTolerance violations that the rules overlook must add up before they reach the tolerance.
	negligiblePerTolerance = 100
)

// Reduction is a problem, what presolve made of it, and the way back.
type Reduction[T any] struct {
	Original, Reduced *sdlcp.ConicOf[T]
	// Layout is the reduced problem's.
	Layout *sdlcp.Layout
	// Notes has one for each step, and one for what made the Suspect.
	Notes []Note
	// Suspect, if it has a layout, is a point of the reduced problem that seems to prove it infeasible.
	Suspect sdlcp.Point[T]

	e      *linalg.Engine[T]
	stages []*stage[T]
	// negligible is a violation of the constraints, relative to the data's scales, that the tolerance allows many of.
	negligible T
	known      findings[T]
	// searchedEqualities counts those that are left of the last search for redundant ones.
	searchedEqualities int
}

// findings is what several rules ask of the reduced problem. It is found when first needed, and holds until the next step.
type findings[T any] struct {
	rows       []scalarRow[T]
	equalities []equality[T]
	// paired tells that the equalities have been sought, and independent that no F_i depends on the others.
	paired, independent bool
}

// Identity returns the reduction that changes nothing.
func Identity[T any](e *linalg.Engine[T], problem *sdlcp.ConicOf[T]) *Reduction[T] {
	return &Reduction[T]{Original: problem, Reduced: problem, Layout: sdlcp.NewLayout(problem.Blocks, problem.F), e: e}
}

// Faces says how far facial reduction goes.
type Faces int

const (
	// OneFace reduces only if one step leaves nothing more to find. To undo a step, X's entries grow
	// to the square of their size over the tolerance, so that after several no precision in use can hold them.
	OneFace Faces = iota
	// NoFaces leaves the problem without an interior.
	NoFaces
	// AllFaces reduces for as long as it finds one. It is the last resort, so it also keeps the form and the blocks in which the problem was stated.
	AllFaces
)

// Reduce applies the rules until none finds anything, for a solve to the given tolerance.
func Reduce[T any](e *linalg.Engine[T], problem *sdlcp.ConicOf[T], tolerance T, faces Faces) *Reduction[T] {
	r := Identity(e, problem)
	r.negligible = e.Div(tolerance, e.From(negligiblePerTolerance))
	rules := []func(){r.joinSplitVariables, r.substituteTies, r.dropConstantRows, r.restrictToFace, r.dropDependent}
	if faces == NoFaces {
		rules = []func(){r.joinSplitVariables, r.substituteTies, r.dropConstantRows, r.dropDependent}
	}
	// idle counts the rules that have seen the problem as it stands.
	for turn, idle := 0, 0; idle < len(rules) && turn < maxRounds*len(rules) && r.Suspect.Layout == nil; turn++ {
		e.Poll()
		before := r.Reduced
		rules[turn%len(rules)]()
		if r.Reduced == before {
			idle++
		} else {
			idle = 0
		}
		if faces == OneFace && r.FaceSteps() > 1 {
			return Reduce(e, problem, tolerance, NoFaces)
		}
	}
	if r.Suspect.Layout != nil {
		return r
	}
	// Arrows wait until here because more faces show in a matrix than in a cone.
	if faces != AllFaces {
		r.replaceArrows()
	}
	r.equilibrate()
	r.joinOpposites()
	if faces != AllFaces {
		r.dualise()
	}
	r.known = findings[T]{}
	return r
}

// IsDual reports whether the reduced problem's X is the original's Y, and its objective the negative of the original's.
func (r *Reduction[T]) IsDual() bool {
	return slices.ContainsFunc(r.Notes, func(note Note) bool { return note.Code == Dualised })
}

// FaceSteps counts the steps of facial reduction.
func (r *Reduction[T]) FaceSteps() (steps int) {
	for _, note := range r.Notes {
		if note.Code == ConfinedToFace {
			steps++
		}
	}
	return steps
}

// record makes next the reduced problem.
func (r *Reduction[T]) record(s step[T], next *sdlcp.ConicOf[T], note Note) {
	r.e.Poll()
	r.recordIn(sdlcp.NewLayout(next.Blocks, next.F), s, next, note)
}

// recordIn is record for a problem whose layout is known.
func (r *Reduction[T]) recordIn(layout *sdlcp.Layout, s step[T], next *sdlcp.ConicOf[T], note Note) {
	r.e.Budget.Charge(bytesOf[sdlcp.EntryOf[T]](next.Nonzeros()))
	r.stages = append(r.stages, &stage[T]{e: r.e, problem: r.Reduced, layout: r.Layout, step: s})
	r.Reduced, r.Layout, r.known = next, layout, findings[T]{}
	r.Notes = append(r.Notes, note)
}

// LiftSize returns the sum of the sizes of the layouts that a point is lifted through.
func (r *Reduction[T]) LiftSize() (size int64) {
	for _, s := range r.stages {
		size += int64(s.layout.Size)
	}
	return size
}

// FreeSize returns by how much the last lift had to add to X, relative to X's own size, to bring it into its cone.
func (r *Reduction[T]) FreeSize() (size T) {
	for _, s := range r.stages {
		if f, ok := s.step.(*face[T]); ok {
			size = r.e.Max(size, f.added)
		}
	}
	return size
}

// Lift carries a point of the reduced problem back to the original, where X may
// leave its cone by the slack, relative to F_0. The result holds until the next lift.
func (r *Reduction[T]) Lift(p sdlcp.Point[T], slack T) sdlcp.Point[T] {
	return r.lift(p, lifting[T]{r.e.One, r.e.Mul(slack, r.e.From(r.Original.Scales(r.e).Constant))})
}

// LiftRay is Lift for a direction of the problem with F_0 = 0 and c = 0. The slack is absolute.
func (r *Reduction[T]) LiftRay(p sdlcp.Point[T], slack T) sdlcp.Point[T] {
	return r.lift(p, lifting[T]{slack: slack})
}

func (r *Reduction[T]) lift(p sdlcp.Point[T], how lifting[T]) sdlcp.Point[T] {
	slack := how.slack
	for k := len(r.stages) - 1; k >= 0; k-- {
		s := r.stages[k]
		s.clear()
		// Each step needs room beyond what the one before it used.
		how.slack = r.e.Div(slack, r.e.From(float64(k+1)))
		s.step.lift(s, p, how)
		p = s.point
	}
	return p
}

// Push carries a solution of the original problem to the reduced one.
func (r *Reduction[T]) Push(solution sdlcp.Solution) sdlcp.Point[T] {
	if len(r.stages) == 0 {
		return sdlcp.Gather(r.e, r.Layout, solution)
	}
	p := sdlcp.Gather(r.e, r.stages[0].layout, solution)
	for k, s := range r.stages {
		layout, problem := r.Layout, r.Reduced
		if k+1 < len(r.stages) {
			layout, problem = r.stages[k+1].layout, r.stages[k+1].problem
		}
		next := sdlcp.NewPoint[T](layout, problem.M())
		s.clear()
		s.step.push(s, next, p)
		p = next
	}
	return p
}
