package bridge

import (
	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/handle"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/conic"
)

// Model returns the conic model that a problem was read or built from, and nil for an SDP or an SDLCP.
// Data is then the SDP that restates it. The caller must not change it.
func Model(problem *sdlcpsolve.Problem) *conic.Model { return (*handle.Problem)(problem).Model() }

// Embedding says how Model lies in Data. It is nil likewise.
func Embedding(problem *sdlcpsolve.Problem) *conic.Embedding {
	return (*handle.Problem)(problem).Embedding()
}

// EmbeddingOf returns that of a solution's problem.
func EmbeddingOf(solution *sdlcpsolve.Solution) *conic.Embedding {
	return (*handle.Solution)(solution).Embedding()
}

// Size returns the numbers of variables and of rows in the problem as it was stated.
func Size(problem *sdlcpsolve.Problem) (m, n int) {
	if embedding := Embedding(problem); embedding != nil {
		return embedding.Size()
	}
	return Data(problem).M(), Data(problem).N()
}
