//go:build mpi

package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"syscall"

	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid/scalapack"
)

// A BLAS that takes slowBLAS times as long as our own kernel earns a warning.
const slowBLAS = 4

// launch runs the program in the first process of an MPI job, and has the others assist it.
func launch(program func(context.Context) int) int {
	// mpirun passes this one on as it is, whereas it follows SIGINT and SIGTERM with SIGKILL.
	stopSignals = append(stopSignals, syscall.SIGUSR1)
	world := scalapack.Join()
	resources := world.Resources()
	runtime.GOMAXPROCS(min(runtime.GOMAXPROCS(0), resources.Cores))
	return world.Work(func() int { return lead(world, resources, program) }, func() { assist(world) })
}

func lead(world *scalapack.World, resources scalapack.Resources, program func(context.Context) int) int {
	if world.Size() == 1 {
		if tasks, _ := strconv.Atoi(os.Getenv("SLURM_STEP_NUM_TASKS")); tasks > 1 {
			fmt.Fprintf(os.Stderr, "warning: MPI has not joined srun's %d tasks, so each works alone; choose another --mpi from `srun --mpi=list`\n", tasks)
		}
		return program(context.Background())
	}
	if slowdown := world.Slowdown(); slowdown > slowBLAS {
		fmt.Fprintf(os.Stderr, "warning: ScaLAPACK's BLAS is %.0f times as slow as it could be; install a tuned one, such as OpenBLAS\n", slowdown)
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	// Slurm may send SIGTERM twice, so here a second one does not kill. Launchers follow it with SIGKILL.
	terminated := make(chan os.Signal, 1)
	signal.Notify(terminated, syscall.SIGTERM)
	go func() {
		select {
		case <-world.Stopped():
		case <-terminated:
		}
		cancel()
	}()
	return program(solver.WithCluster(ctx, solver.Cluster{
		Grid: world, Memory: solver.MemoryLimit(resources.Memory),
		Alone: func(reason solver.Solitude) { fmt.Fprintf(os.Stderr, "warning: %s\n", report.Solitude(reason)) },
	}))
}

// assist passes signals on to the leader, which decides when to stop.
func assist(world *scalapack.World) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, stopSignals...)
	go func() {
		for range signals {
			world.RequestStop()
		}
	}()
	solver.Assist(world)
}
