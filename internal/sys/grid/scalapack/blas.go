//go:build mpi

package scalapack

/*
#cgo LDFLAGS: -ldl
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stddef.h>

// The BLAS is whichever ScaLAPACK loaded, so its functions are looked up by name.
static void setThreads(int threads) {
	void (*set)(int) = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
	if (set) set(threads);
}

static void square(int n, double *a, double *c) {
	void (*dgemm)(const char *, const char *, int *, int *, int *, double *, double *, int *, double *, int *, double *, double *, int *, size_t, size_t) =
		dlsym(RTLD_DEFAULT, "dgemm_");
	double one = 1, zero = 0;
	if (dgemm) dgemm("N", "N", &n, &n, &n, &one, a, &n, a, &n, &zero, c, &n, 1, 1);
}
*/
import "C"

import (
	"math"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// SetThreads implements grid.Grid, for OpenBLAS. Any other BLAS follows its own environment variable.
func (w *World) SetThreads(threads int) { w.do(func() { C.setThreads(C.int(threads)) }) }

// Slowdown returns how many times as long as our own kernel the BLAS takes for a product of two blocks, on one thread.
func (w *World) Slowdown() float64 {
	const n = grid.BlockSize
	a, c := linalg.NewMatrix[float64](n, n), linalg.NewMatrix[float64](n, n)
	team := parallel.NewTeam(1)
	defer team.Close()
	e := linalg.NewEngine(linalg.Float64(kernel.Default()), team)
	w.SetThreads(1)
	var theirs float64
	w.do(func() { theirs = leastSeconds(func() { C.square(n, address(a.Data), address(c.Data)) }) })
	return theirs / leastSeconds(func() { e.Multiply(c, 0, 1, a, a, linalg.Plain) })
}

func leastSeconds(work func()) float64 {
	const trials = 10
	least := math.Inf(1)
	for range trials {
		began := time.Now()
		work()
		least = min(least, time.Since(began).Seconds())
	}
	return least
}
