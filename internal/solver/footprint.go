package solver

import (
	"unsafe"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

const (
	// Matrices in the full layout beside the series' terms: always, for the AHO direction, and for each step of presolve.
	fullMatrices, ahoMatrices, stageMatrices = 7, 6, 5
	// Splitting has two points, the verifier's work, and the result.
	splitMatrices = 7
	// Vectors in the coordinate layout, and of length m, beside those of the terms.
	coordinateVectors, variableVectors = 19, 450
	// Most of the latter are in krylovBases bases, none of which has more than m vectors.
	krylovBases = 4
	// Vectors as long as the curved cones, beside those of the terms.
	coneVectors = 20
	// The Newton system and the probe each have factors of X.
	factorCopies = 2
	// Copies of the data's values, and the bytes of indices that go with each entry.
	dataCopies, indexBytes = 6, 60
	// A row has its place in the layout, and is in the point that is verified.
	rowBytes, rowNumbers = 20, 3
	// What a block costs in bookkeeping, and the program itself.
	blockBytes, programBytes = 4000, 16 << 20
)

// footprint estimates the peak memory of a tier: so many numbers, and so many bytes besides.
type footprint struct{ numbers, overhead int64 }

func (f footprint) bytes(bits precision.Bits) int64 { return f.numbers*bits.Bytes() + f.overhead }

// leastFootprint is what laying a problem out takes, whatever presolve makes of it.
func leastFootprint(problem sdlcp.Problem) footprint {
	rows, entries := int64(problem.N()), int64(problem.Nonzeros())
	return footprint{numbers: rowNumbers*rows + entries, overhead: rowBytes*rows + programBytes}
}

func (r *run[T]) footprint() footprint {
	m, order, described := r.model, int64(r.plan.MostOrder(r.model)), r.form.Describe()
	full := fullMatrices + order
	if r.plan.Traits().AlwaysAHO || r.session.options.wantsDigits() {
		full += ahoMatrices
	}
	matrices := full*int64(m.Size) + (order+2)*int64(m.OperandSize()) + factorCopies*m.FactorSize() + described.SystemSize
	// Each term adds two vectors in the coordinate layout, four of length m, and two for the curved cones.
	vectors := (coordinateVectors+2*order)*int64(m.CoordinateSize) + (min(variableVectors, krylovBases*int64(m.M))+4*order)*int64(m.M)
	vectors += (coneVectors + 2*order) * int64(m.Cones.Length())
	return r.footprintWith(matrices + vectors)
}

// footprintWith adds what the data and presolve take to a method's numbers.
func (r *run[T]) footprintWith(numbers int64) footprint {
	described := r.form.Describe()
	// Presolve may have made the data larger or smaller.
	entries := int64(r.session.problem.Nonzeros()+described.Entries) / 2
	return footprint{
		numbers:  numbers + stageMatrices*described.LiftSize + dataCopies*entries,
		overhead: entries*(indexBytes+int64(unsafe.Sizeof(sdlcp.Entry{}))) + blockBytes*int64(len(r.model.Blocks)) + programBytes,
	}
}

// footprint is the interior-point method's, if that may take over and needs more.
func (r *splitRun[T]) footprint() footprint {
	own := r.interior.footprintWith(r.plan.Numbers() + splitMatrices*int64(r.interior.model.Size))
	if r.limit != unlimited {
		own.numbers = max(own.numbers, r.interior.footprint().numbers)
	}
	return own
}

// affords reports whether the run would fit in memory with so many more numbers.
func (r *run[T]) affords(numbers int64) bool {
	larger := r.footprint()
	larger.numbers += numbers
	return r.session.budget.Admit(larger.bytes(r.bits())) == nil
}
