//go:build mpi

// Package scalapack is a grid.Grid on MPI and ScaLAPACK. A failed MPI call ends the whole job, with MPI's own message.
package scalapack

// #include "messages.h"
// #include "scalapack.h"
import "C"

import (
	"bytes"
	"encoding/gob"
	"runtime"
	"slices"
	"time"
	"unsafe"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
)

const (
	leader = C.leader
	// longestMessage keeps a count within an int of C.
	longestMessage = 1 << 27
	// An idle leader looks for a request to stop once a glance, and one that factors polls as often.
	glance = 20 * time.Millisecond
)

// World is all the processes of the job. A program has one.
type World struct {
	rank, size int
	// The processes form a square grid, or nearly, for the matrix, and a line for the rows that they assemble.
	square, line C.int
	// calls are made one after another on the one thread that MPI is told of.
	calls chan func()
	// left belongs to that thread.
	left bool
	mail *mail
}

var _ grid.Grid = (*World)(nil)

// Join starts MPI. Without a launcher the world is this process alone.
func Join() *World {
	w := &World{calls: make(chan func(), 1), mail: newMail()}
	joined := make(chan struct{})
	go func() {
		runtime.LockOSThread()
		w.start()
		close(joined)
		w.serve()
	}()
	<-joined
	return w
}

func (w *World) start() {
	var rank, size C.int
	C.join(&rank, &size)
	w.rank, w.size = int(rank), int(size)
	short, long := grid.Shape(w.size)
	w.square, w.line = C.newContext(C.int(short), C.int(long)), C.newContext(1, size)
}

func (w *World) serve() {
	glances := time.NewTicker(glance)
	defer glances.Stop()
	for !w.left {
		select {
		case call := <-w.calls:
			call()
		case <-glances.C:
			w.hearStops()
		}
	}
}

// begin returns a channel that closes once the call has been made.
func (w *World) begin(call func()) <-chan struct{} {
	done := make(chan struct{})
	w.calls <- func() {
		call()
		close(done)
	}
	return done
}

func (w *World) do(call func()) { <-w.begin(call) }

// Work has the first process lead and the others assist, and ends MPI. It returns the process's exit code.
func (w *World) Work(lead func() (code int), assist func()) (code int) {
	if w.rank == leader {
		code = lead()
	} else {
		assist()
	}
	// The launcher ends the others when a process exits with a code, so only success has to wait.
	if code == 0 || w.fallsIdle() {
		w.leave()
	}
	return code
}

// fallsIdle reports whether any factorisation that was given up on ends within leavingTime.
func (w *World) fallsIdle() bool {
	const leavingTime = time.Second
	select {
	case <-w.begin(func() {}):
		return true
	case <-time.After(leavingTime):
		return false
	}
}

// leave ends MPI. The leader first tells the others to do the same.
func (w *World) leave() {
	w.do(func() {
		if w.rank == leader {
			w.announce(grid.Order{Code: leaving})
		}
		C.Cblacs_exit(1)
		C.leave()
		w.left = true
	})
}

// Rank implements grid.Grid.
func (w *World) Rank() int { return w.rank }

// Size implements grid.Grid.
func (w *World) Size() int { return w.size }

// Share implements grid.Grid.
func (w *World) Share(pointer any) {
	var encoded bytes.Buffer
	if w.rank == leader {
		must(gob.NewEncoder(&encoded).Encode(pointer))
	}
	length := []int64{int64(encoded.Len())}
	broadcast(w, length)
	if w.rank == leader {
		broadcast(w, encoded.Bytes())
		return
	}
	received := make([]byte, length[0])
	broadcast(w, received)
	must(gob.NewDecoder(bytes.NewReader(received)).Decode(pointer))
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// Broadcast implements grid.Grid.
func (w *World) Broadcast(x []float64) { broadcast(w, x) }

func broadcast[E byte | int64 | float64](w *World, x []E) {
	for part := range slices.Chunk(x, longestMessage) {
		w.do(func() { C.broadcast(unsafe.Pointer(&part[0]), C.int(len(part))*C.int(unsafe.Sizeof(part[0]))) })
	}
}

// Sum implements grid.Grid.
func (w *World) Sum(x []float64) {
	w.do(func() { C.sum(address(x), C.int(len(x))) })
}
