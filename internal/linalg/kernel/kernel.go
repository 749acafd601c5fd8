// Package kernel holds the innermost loops, on float64 and on pairs of them: in assembly
// where the processor allows, and in plain Go everywhere. Matrices are row-major
// slices with a row stride. Every function checks its bounds before it enters assembly.
package kernel

//go:generate go run ./gen

import (
	"os"
	"slices"
)

// Set names an instruction set.
type Set uint8

// The instruction sets, slowest first.
const (
	Portable Set = iota
	AVX2
	AVX512
)

func (s Set) String() string { return [...]string{"portable", "avx2", "avx512"}[s] }

// Available lists the sets that this processor runs, slowest first.
func Available() []Set { return []Set{Portable, AVX2, AVX512}[:fastest()+1] }

// Default returns the fastest available set, or the available one that the
// environment variable SDLCPSOLVE_KERNEL names.
func Default() Set {
	wanted := os.Getenv("SDLCPSOLVE_KERNEL")
	if i := slices.IndexFunc(Available(), func(s Set) bool { return s.String() == wanted }); i >= 0 {
		return Set(i)
	}
	return fastest()
}
