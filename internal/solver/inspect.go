package solver

import (
	"context"
	"unsafe"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/presolve"
)

// Inspection is what can be said of a problem without solving it.
type Inspection struct {
	// Presolve has a note for each thing that presolve does.
	Presolve []presolve.Note
	// The sizes after presolve: variables, order, rows that stand alone, connected blocks, and the order of the largest.
	M, N, Diagonal, Blocks, LargestBlock int
	// SparseSchur tells that the Schur matrix is factored as a sparse matrix.
	SparseSchur bool
	// Memory estimates the bytes that a solve with the given options needs.
	Memory int64
}

// Inspect runs presolve and sizes up the solve, without allocating for it. It also checks a general SDLCP's premise, if there is room.
func Inspect(problem sdlcp.Problem, options Options) (Inspection, error) {
	s, err := newSession(problem, options, nil)
	if err != nil {
		return Inspection{}, err
	}
	defer s.team.Close()
	t := s.planTier(float64Bits)
	inspection := t.inspect()
	if s.options.MemoryLimit.admit(inspection.Memory) == nil {
		err = s.checkPremise(context.Background())
	}
	if s.options.wantsDigits() {
		inspection.Memory += t.memory(numberBytes(2 * s.options.toleranceBits()))
	}
	return inspection, err
}

// numberBytes is the size of a number of the given precision. One of arbitrary
// precision is an object on the heap, where garbage takes as much again.
func numberBytes(bits int) int64 {
	switch {
	case bits <= float64Bits:
		return 8
	case bits <= doubleDoubleBits:
		return 16
	default:
		return 2 * int64(48+bits/8)
	}
}

func (r *run[T]) inspect() Inspection {
	m, described := r.model, r.form.describe()
	in := Inspection{
		Presolve: described.notes, M: m.M, N: m.N, Diagonal: m.Diagonal, Blocks: len(m.Blocks),
		SparseSchur: described.sparse, Memory: r.memory(numberBytes(r.bits())),
	}
	for i := range m.Blocks {
		in.LargestBlock = max(in.LargestBlock, m.Blocks[i].N)
	}
	return in
}

func (r *run[T]) memory(bytesEach int64) int64 {
	const (
		// Matrices in the full layout beside the series' terms: always, for the AHO direction, and for each step of presolve.
		fullMatrices, ahoMatrices, stageMatrices = 6, 6, 5
		// Vectors in the coordinate layout, and of length m, beside those of the terms.
		coordinateVectors, variableVectors = 18, 450
		// Copies of the data's values, and the bytes of indices that go with each entry.
		dataCopies, indexBytes = 6, 60
		// What a block costs in bookkeeping, and the program itself.
		blockBytes, programBytes = 4000, 16 << 20
	)
	m, order, described := r.model, r.options.Order, r.form.describe()
	if order == 0 {
		order = affordableOrder(m)
	}
	full := fullMatrices + order + stageMatrices*described.stages
	if r.options.Method == AHO || r.options.wantsDigits() {
		full += ahoMatrices
	}
	entries := int64(r.problem.Nonzeros()+described.entries) / 2
	count := int64(full)*int64(m.Size) + int64(order+2)*int64(m.OperandSize()) + m.FactorSize() + described.systemSize +
		int64(coordinateVectors+2*order)*int64(m.CoordinateSize) + int64(min(variableVectors, 4*m.M)+4*order)*int64(m.M) + dataCopies*entries
	return count*bytesEach + entries*(indexBytes+int64(unsafe.Sizeof(sdlcp.Entry{}))) + blockBytes*int64(len(m.Blocks)) + programBytes
}
