package answer

import (
	"iter"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// statement is a point with room for every entry, under the names that its problem's source has.
// That of an SDPA file or an SDLCP has one cone of free variables, and its blocks for constraints, with X for s and Y for y.
type statement struct {
	// X and Z belong to the variables, and S and Y to the constraints. Each has a member for each cone.
	X, Z, S, Y             []member
	variables, constraints []sdlcp.Block
	notation               sdlcp.Notation
	// freeVector tells that the variables are one, and variablesName is then its name.
	freeVector    bool
	variablesName string
}

// member has a vector's entries, or all Size² numbers of a matrix, with the position (Row, Col) at Row·Size + Col.
type member []number.Number

// The names of an SDLCP's variables, and of the multipliers in its certificate.
const generalVariables, generalMultipliers = "z", "w"

// outline returns a statement without its point. For an SDLCP it is that of a certificate, if asked.
func outline(problem sdlcp.Problem, certificate bool) statement {
	s := statement{constraints: problem.Structure(), freeVector: true, variablesName: "x"}
	count := problem.M()
	switch p := problem.(type) {
	case *sdlcp.General:
		s.variablesName = generalVariables
		if certificate {
			s.variablesName, count = generalMultipliers, p.K()
		}
	case *sdlcp.Conic:
		if p.Notation.Format == sdlcp.CBF || p.Notation.Format == sdlcp.SeDuMi {
			return statement{variables: p.Variables, constraints: p.Blocks, notation: p.Notation}
		}
	}
	s.variables = []sdlcp.Block{{Cone: sdlcp.Free, Size: count}}
	return s
}

// allocate gives the statement the zero point.
func (s *statement) allocate() {
	zeros := func(blocks []sdlcp.Block) []member {
		members, room := memory.Make[member](len(blocks)), memory.Make[number.Number](int(numbersIn(blocks)))
		for i, b := range blocks {
			members[i], room = room[:b.Length():b.Length()], room[b.Length():]
		}
		return members
	}
	s.X, s.Z, s.S, s.Y = zeros(s.variables), zeros(s.variables), zeros(s.constraints), zeros(s.constraints)
}

type entry = sdlcp.EntryOf[number.Number]

// stated returns the statement of a point. It sets only the positions, which are all that a statement is read by.
func stated(problem sdlcp.Problem, point sdlcp.Solution) statement {
	s := outline(problem, len(point.Variables) != problem.M())
	s.allocate()
	if s.freeVector {
		copy(s.X[0], point.Variables)
	}
	blocks := problem.Structure()
	fill := func(members []member, entries iter.Seq[entry]) {
		for e := range entries {
			*at(members, blocks, e.Position()) = e.Value
		}
	}
	fill(slices.Concat(s.S, s.X), point.X)
	fill(slices.Concat(s.Y, s.Z), point.Y)
	return s
}

// solution is the reverse of stated.
func (s statement) solution(problem sdlcp.Problem) sdlcp.Solution {
	blocks := problem.Structure()
	point := sdlcp.Solution{X: entriesOf(slices.Concat(s.S, s.X), blocks), Y: entriesOf(slices.Concat(s.Y, s.Z), blocks)}
	if s.freeVector {
		point.Variables = s.X[0]
	}
	return point
}

func entriesOf(members []member, blocks []sdlcp.Block) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for e := range sdlcp.Positions[number.Number](blocks) {
			e.Value = *at(members, blocks, e.Position())
			if !e.Value.IsZero() && !yield(e) {
				return
			}
		}
	}
}

func at(members []member, blocks []sdlcp.Block, p sdlcp.Position) *number.Number {
	if b := blocks[p.Block]; !b.IsVector() {
		return &members[p.Block][int(p.Row)*b.Size+int(p.Col)]
	}
	return &members[p.Block][p.Row]
}
