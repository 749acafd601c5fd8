// Package handle holds what lies behind the public Problem and Solution.
//
// Those are defined as these types, so they have the same fields and none of the
// methods. Only this module can convert them back, and reach the data without a copy.
package handle

import "github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"

// Problem is valid data that nothing changes.
type Problem struct{ data sdlcp.Problem }

// NewProblem takes the data over.
func NewProblem(data sdlcp.Problem) *Problem { return &Problem{data} }

// Data returns nil for a nil or zero Problem.
func (p *Problem) Data() sdlcp.Problem {
	if p == nil {
		return nil
	}
	return p.data
}

// Solution is a point, with the blocks of its problem. It does not keep the problem alive.
type Solution struct {
	blocks []sdlcp.Block
	point  sdlcp.Solution
}

// NewSolution takes the point over.
func NewSolution(blocks []sdlcp.Block, point sdlcp.Solution) *Solution {
	return &Solution{blocks, point}
}

// Parts returns zero values for a nil or zero Solution.
func (s *Solution) Parts() ([]sdlcp.Block, sdlcp.Solution) {
	if s == nil {
		return nil, sdlcp.Solution{}
	}
	return s.blocks, s.point
}
