// Package kernel holds the innermost loops, on float64 and on pairs of them: in assembly
// where the processor allows, and in plain Go everywhere. Matrices are row-major
// slices with a row stride. Every function checks its bounds before it enters assembly.
package kernel

//go:generate go run ./gen

import "os"

// Set names an instruction set.
type Set uint8

// The instruction sets.
const (
	Portable Set = iota
	AVX2
	AVX512
	// NEON has the product, the sum of rows, Dot and Axpy. The portable code serves the rest.
	NEON
)

// neonWidth is the number of entries that a NEON loop takes at a time. Go code takes what is left over.
const neonWidth = 8

func (s Set) String() string { return [...]string{"portable", "avx2", "avx512", "neon"}[s] }

func (s Set) isAVX() bool { return s == AVX2 || s == AVX512 }

// Available lists the sets that this processor runs, slowest first.
func Available() []Set { return append([]Set{Portable}, vectorSets()...) }

// Default returns the fastest available set, or the available one that the
// environment variable SDLCPSOLVE_KERNEL names.
func Default() Set {
	sets, wanted := Available(), os.Getenv("SDLCPSOLVE_KERNEL")
	for _, s := range sets {
		if s.String() == wanted {
			return s
		}
	}
	return sets[len(sets)-1]
}
