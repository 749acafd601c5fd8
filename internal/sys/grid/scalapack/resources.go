//go:build mpi

package scalapack

// #include "messages.h"
import "C"

import (
	"math"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/machine"
)

// Resources are what every process can count on, where several share a machine.
type Resources struct {
	Cores int
	// Memory is in bytes, or 0 if it is not known.
	Memory int64
}

// Resources is collective.
func (w *World) Resources() Resources {
	var cores unix.CPUSet
	must(unix.SchedGetaffinity(0, &cores))
	least := [2]C.int64_t{C.int64_t(cores.Count()), math.MaxInt64}
	w.do(func() {
		neighbours := w.neighboursCores(cores)
		rivals := 0
		for _, other := range neighbours {
			if overlap(cores, other) {
				rivals++
			}
		}
		least[0] = max(1, least[0]/C.int64_t(rivals))
		if bytes := machine.Memory(); bytes > 0 {
			least[1] = C.int64_t(bytes / int64(len(neighbours)))
		}
		C.minimum(&least[0], C.int(len(least)))
	})
	if least[1] == math.MaxInt64 {
		least[1] = 0
	}
	return Resources{int(least[0]), int64(least[1])}
}

// neighboursCores returns those of each process on this machine.
func (w *World) neighboursCores(own unix.CPUSet) []unix.CPUSet {
	all := make([]unix.CPUSet, w.size)
	return all[:C.gatherOnMachine(unsafe.Pointer(&own), unsafe.Pointer(&all[0]), C.int(unsafe.Sizeof(own)))]
}

func overlap(a, b unix.CPUSet) bool {
	for word := range a {
		if a[word]&b[word] != 0 {
			return true
		}
	}
	return false
}
