package answer

import (
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/handle"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/conic"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// statement is a point as the problem's source sees it. That of an SDP or an SDLCP has
// one cone of free variables, and its blocks for constraints, with X for s and Y for y.
type statement struct {
	conic.Point
	variables, constraints []conic.Cone
	notation               conic.Notation
	// variablesName is that of the free variables, where the blocks are called X and Y.
	variablesName string
}

// The names of an SDLCP's variables, and of the multipliers in its certificate.
const generalVariables, generalMultipliers = "z", "w"

// outline returns a statement without its point. For an SDLCP it is that of a certificate, if asked.
func outline(problem *handle.Problem, certificate bool) statement {
	model, data := problem.Model(), problem.Data()
	if model != nil {
		return statement{variables: model.Variables, constraints: model.Constraints, notation: model.Notation, variablesName: "x"}
	}
	// A real SDP and an SDLCP are laid out as a complex SDPA file is.
	s := statement{notation: conic.Notation{Format: conic.ComplexSDPA}, variablesName: "x"}
	count := data.M()
	general, isGeneral := data.(*sdlcp.General)
	switch {
	case isGeneral && certificate:
		s.variablesName, count = generalMultipliers, general.K()
	case isGeneral:
		s.variablesName = generalVariables
	}
	s.variables = []conic.Cone{{Kind: conic.Free, Size: count}}
	for _, block := range data.Structure() {
		s.constraints = append(s.constraints, conic.ConeOf(block))
	}
	return s
}

// stated returns the statement of a point of the problem's data.
func stated(problem *handle.Problem, point sdlcp.Solution) statement {
	s := outline(problem, len(point.Variables) != problem.Data().M())
	if problem.Model() != nil {
		s.Point = problem.Embedding().Lift(point)
		return s
	}
	s.Point = conic.NewPoint(s.variables, s.constraints)
	copy(s.X[0], point.Variables)
	s.fill(s.S, point.X)
	s.fill(s.Y, point.Y)
	return s
}

// solution is the reverse of stated.
func (s statement) solution(problem *handle.Problem) (sdlcp.Solution, error) {
	if problem.Model() != nil {
		return problem.Embedding().Push(s.Point)
	}
	return sdlcp.Solution{Variables: s.X[0], X: s.entries(s.S), Y: s.entries(s.Y)}, nil
}

type entry = sdlcp.EntryOf[number.Number]

// fill sets the upper triangles, which is all that a statement is read by.
func (s statement) fill(blocks []conic.Member, entries iter.Seq[entry]) {
	if entries == nil {
		return
	}
	for e := range entries {
		*at(blocks, s.constraints, conic.Place{Cone: e.Block, Row: e.Row, Col: e.Col}) = e.Value
	}
}

func (s statement) entries(blocks []conic.Member) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for k, cone := range s.constraints {
			for row := range int32(cone.Size) {
				end := row + 1
				if cone.Kind.IsMatrix() {
					end = int32(cone.Size)
				}
				for col := row; col < end; col++ {
					value := *at(blocks, s.constraints, conic.Place{Cone: int32(k), Row: row, Col: col})
					if !value.IsZero() && !yield(entry{Block: int32(k), Row: row, Col: col, Value: value}) {
						return
					}
				}
			}
		}
	}
}

func at(members []conic.Member, cones []conic.Cone, p conic.Place) *number.Number {
	cone := cones[p.Cone]
	if cone.Kind.IsMatrix() {
		return &members[p.Cone][int(p.Row)*cone.Size+int(p.Col)]
	}
	return &members[p.Cone][p.Row]
}
