package sdlcp

import (
	"iter"
	"math"
	"math/bits"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// fingerprint digests words. It tells slips apart, and is no defence against forgery.
type fingerprint uint64

func (f *fingerprint) add(words ...uint64) {
	// The multiplier is 2^64 over the golden ratio.
	const multiplier, turn = 0x9e3779b97f4a7c15, 29
	for _, word := range words {
		*f = fingerprint(bits.RotateLeft64((uint64(*f)+word+1)*multiplier, turn))
	}
}

func (f *fingerprint) addFloats(values ...float64) {
	for _, value := range values {
		// Adding zero turns −0 into 0.
		f.add(math.Float64bits(value + 0))
	}
}

func (f *fingerprint) addMatrices(matrices []Sparse) {
	for _, matrix := range matrices {
		f.add(uint64(len(matrix)))
		for _, entry := range matrix {
			f.add(uint64(entry.Block), uint64(entry.Row), uint64(entry.Col))
			f.addFloats(entry.Value)
		}
	}
}

// Fingerprint digests a problem's data, as rounded to float64.
func Fingerprint(problem Problem) uint64 {
	var f fingerprint
	for _, block := range problem.Structure() {
		f.add(uint64(block.Size))
		if block.Cone.IsCurved() {
			f.add(0)
		}
	}
	switch p := problem.(type) {
	case *Conic:
		f.addFloats(p.Cost...)
		f.addMatrices(p.F)
	case *General:
		f.addFloats(p.RHS...)
		f.addMatrices(p.P)
		f.addMatrices(p.Q)
		f.addMatrices(p.B)
	}
	return uint64(f)
}

// Fingerprint digests the variables and the first entries of a point, which tell it from any other iterate.
func (s Solution) Fingerprint() uint64 {
	const entries = 1000
	var f fingerprint
	for _, x := range s.Variables {
		f.addFloats(x.Float64())
	}
	for _, matrix := range []iter.Seq[EntryOf[number.Number]]{s.X, s.Y} {
		left := entries
		for entry := range matrix {
			f.addFloats(entry.Value.Float64())
			left--
			if left == 0 {
				break
			}
		}
	}
	return uint64(f)
}
