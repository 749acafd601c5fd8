//go:build mpi

package scalapack

// #include "scalapack.h"
import "C"

import (
	"math"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/sdlcpsolve/sdlcpsolve/internal/machine"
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
		neighbours := neighboursCores(cores)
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
		C.MPI_Allreduce(C.MPI_IN_PLACE, unsafe.Pointer(&least), C.int(len(least)), C.MPI_INT64_T, C.MPI_MIN, C.MPI_COMM_WORLD)
	})
	if least[1] == math.MaxInt64 {
		least[1] = 0
	}
	return Resources{int(least[0]), int64(least[1])}
}

// neighboursCores returns those of each process on this machine.
func neighboursCores(own unix.CPUSet) []unix.CPUSet {
	var neighbours C.MPI_Comm
	var count C.int
	C.MPI_Comm_split_type(C.MPI_COMM_WORLD, C.MPI_COMM_TYPE_SHARED, 0, C.MPI_INFO_NULL, &neighbours)
	C.MPI_Comm_size(neighbours, &count)
	all, size := make([]unix.CPUSet, count), C.int(unsafe.Sizeof(own))
	C.MPI_Allgather(unsafe.Pointer(&own), size, C.MPI_BYTE, unsafe.Pointer(&all[0]), size, C.MPI_BYTE, neighbours)
	C.MPI_Comm_free(&neighbours)
	return all
}

func overlap(a, b unix.CPUSet) bool {
	for word := range a {
		if a[word]&b[word] != 0 {
			return true
		}
	}
	return false
}
