// Package handle holds what lies behind the public Problem and Solution.
//
// Those are defined as these types, so they have the same fields and none of the
// methods. Only this module can convert them back, and reach the data without a copy.
package handle

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/conic"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Problem is valid data that nothing changes.
type Problem struct {
	data sdlcp.Problem
	// model and embedding are nil unless the data restate a conic model.
	model     *conic.Model
	embedding *conic.Embedding
}

// NewProblem takes the data over.
func NewProblem(data sdlcp.Problem) *Problem { return &Problem{data: data} }

// NewConicProblem takes the model over, and restates it.
func NewConicProblem(model *conic.Model) (*Problem, error) {
	sdp, embedding, err := conic.Restate(model)
	if err != nil {
		return nil, err
	}
	return &Problem{sdp, model, embedding}, nil
}

// Model returns nil unless the problem is conic.
func (p *Problem) Model() *conic.Model {
	if p == nil {
		return nil
	}
	return p.model
}

// Embedding returns nil likewise.
func (p *Problem) Embedding() *conic.Embedding {
	if p == nil {
		return nil
	}
	return p.embedding
}

// Solution takes over a point of the problem's data.
func (p *Problem) Solution(point sdlcp.Solution) *Solution {
	return &Solution{p.data.Structure(), point, p.embedding}
}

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
	// embedding is nil unless the problem is conic.
	embedding *conic.Embedding
}

// NewSolution takes the point over.
func NewSolution(blocks []sdlcp.Block, point sdlcp.Solution) *Solution {
	return &Solution{blocks: blocks, point: point}
}

// Parts returns zero values for a nil or zero Solution.
func (s *Solution) Parts() ([]sdlcp.Block, sdlcp.Solution) {
	if s == nil {
		return nil, sdlcp.Solution{}
	}
	return s.blocks, s.point
}

// Embedding returns nil unless the solution is of a conic problem.
func (s *Solution) Embedding() *conic.Embedding {
	if s == nil {
		return nil
	}
	return s.embedding
}

// ConicPoint returns a new copy of the point in its model's terms, or nil likewise.
func (s *Solution) ConicPoint() *conic.Point {
	if s.Embedding() == nil {
		return nil
	}
	return new(s.embedding.Lift(s.point))
}
