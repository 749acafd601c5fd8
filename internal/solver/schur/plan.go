// Package schur assembles and factors the Schur matrix M_ij = F_i•D(F_j·Y) of a scaling D.
package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
)

// backEnd stores the upper triangle of a symmetric Schur matrix, and then its factor U.
type backEnd[T any] interface {
	// factor assembles and factors the matrix, and reports whether that succeeded.
	factor(scaling Scaling[T]) bool
	// forward and backward replace x with U⁻ᵀ·x and U⁻¹·S·x.
	forward(x []T)
	backward(x []T)
	// flops returns the cost of the factorisation, and of the two solves together.
	flops() (factor, solve float64)
	// linearFlops returns that of assembling the linear part.
	linearFlops() float64
	unsymmetric() luBackEnd[T]
}

// Storage is how a back end keeps its matrix.
type Storage int

// A sparse one keeps only the pattern of the factor, and a distributed one is dense.
const (
	Dense Storage = iota
	Sparse
	Distributed
)

// Plan is the choice of a back end, made before anything large is allocated.
type Plan[T any] interface {
	// Numbers returns about how many numbers the back end takes in one process.
	Numbers() int64
	// Flops returns the cost of its factorisation, and of a solve.
	Flops() (factor, solve float64)
	Storage() Storage
	apart() omissions
	// order returns the unknowns in the order of the matrix's rows.
	order() []int32
	allocate(from *parts[T]) backEnd[T]
}

// Choose returns the plan that is fastest for the model of a problem. With a grid, which may be nil, a dense matrix in float64 is distributed.
func Choose[T any](m *model.Model[T], problem *sdlcp.ConicOf[T], g grid.Grid) Plan[T] {
	data, inFloat64 := any(problem).(*sdlcp.Conic)
	distributes, processes := g != nil && inFloat64 && m.M > 0, 1
	if distributes {
		processes = g.Size()
	}
	omitted := findOmissions(m)
	if structure := sparseStructure(m, omitted.terms, processes); structure != nil {
		return sparsePlan[T]{m, structure, omitted}
	}
	if distributes {
		return any(distributedPlan{any(densePlan[T]{m}).(densePlan[float64]), data, g}).(Plan[T])
	}
	return densePlan[T]{m}
}

// AssemblyFlops estimates the cost of assembling the blocks' share of the matrix. It lays the data out, but allocates no matrix.
func AssemblyFlops[T any](m *model.Model[T]) (flops float64) {
	blocks := arrange(m, densestFirst(m)).blocks
	for i := range blocks {
		flops += blocks[i].flops
	}
	return flops
}
