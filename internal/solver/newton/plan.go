package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// Plan is the choice of how to store a model's Schur matrix, made before anything large is allocated.
type Plan[T any] struct {
	model *model.Model[T]
	// structure is nil for a dense matrix.
	structure *supernodal.Structure
}

// NewPlan makes the choice.
func NewPlan[T any](m *model.Model[T]) Plan[T] { return Plan[T]{m, analyzeSchur(m)} }

// IsSparse reports whether the Schur matrix is sparse.
func (p Plan[T]) IsSparse() bool { return p.structure != nil }

// SchurSize returns about how many numbers it takes.
func (p Plan[T]) SchurSize() int64 {
	m := int64(p.model.M)
	if !p.IsSparse() {
		return m * m
	}
	tail := m - int64(p.structure.Head)
	return tail*tail + 2*int64(p.structure.HeadEntries) + m*int64(1+rowsPerTask*p.model.Engine.Threads())
}
