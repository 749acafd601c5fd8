//go:build mpi

package scalapack

// #include <stdlib.h>
// #include "scalapack.h"
import "C"

import (
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/sdlcpsolve/sdlcpsolve/internal/grid"
)

const (
	// leaving is the code of the last order.
	leaving = -1
	stopTag = 1
	// A process that awaits an order polls for spinTime. Then it naps for napShare of the time that it has waited, but for at most a glance.
	spinTime, napShare = 2 * time.Millisecond, 32
)

// mail is orders from the leader to the others, and requests to stop the other way.
type mail struct {
	// buffer is C's, since MPI keeps its address between calls.
	buffer *[2]C.int64_t
	// stopWanted tells that this process has a request to send. stop closes stopped.
	stopWanted atomic.Bool
	stopped    chan struct{}
	stop       func()
}

func newMail() *mail {
	stopped := make(chan struct{})
	buffer := (*[2]C.int64_t)(C.malloc(2 * C.sizeof_int64_t))
	return &mail{buffer: buffer, stopped: stopped, stop: sync.OnceFunc(func() { close(stopped) })}
}

// Announce implements grid.Grid.
func (w *World) Announce(order grid.Order) { w.do(func() { w.announce(order) }) }

func (w *World) announce(order grid.Order) {
	w.mail.buffer[0], w.mail.buffer[1] = C.int64_t(order.Code), C.int64_t(order.Argument)
	request := w.beginOrder()
	C.MPI_Wait(&request, C.MPI_STATUS_IGNORE)
}

func (w *World) beginOrder() (request C.MPI_Request) {
	C.MPI_Ibcast(unsafe.Pointer(w.mail.buffer), C.int(len(w.mail.buffer)), C.MPI_INT64_T, leader, C.MPI_COMM_WORLD, &request)
	return request
}

// Await implements grid.Grid. MPI's own wait would keep a core busy all the time that the leader works alone.
func (w *World) Await() (order grid.Order, ok bool) {
	w.do(func() {
		request, began := w.beginOrder(), time.Now()
		for arrived := C.int(0); ; {
			if w.mail.stopWanted.Swap(false) {
				C.MPI_Send(nil, 0, C.MPI_BYTE, leader, stopTag, C.MPI_COMM_WORLD)
			}
			C.MPI_Test(&request, &arrived, C.MPI_STATUS_IGNORE)
			if arrived != 0 {
				break
			}
			if waited := time.Since(began); waited > spinTime {
				// Go's own sleep takes at least a millisecond. A nap that a signal cuts short does no harm.
				nap := unix.NsecToTimespec(int64(min(waited/napShare, glance)))
				_ = unix.Nanosleep(&nap, nil)
			}
		}
		order = grid.Order{Code: int(w.mail.buffer[0]), Argument: int(w.mail.buffer[1])}
	})
	return order, order.Code != leaving
}

// RequestStop closes the leader's Stopped, once both processes are idle.
func (w *World) RequestStop() { w.mail.stopWanted.Store(true) }

// Stopped returns a channel that closes when another process has requested a stop.
func (w *World) Stopped() <-chan struct{} { return w.mail.stopped }

func (w *World) hearStops() {
	var pending C.int
	C.MPI_Iprobe(C.MPI_ANY_SOURCE, stopTag, C.MPI_COMM_WORLD, &pending, C.MPI_STATUS_IGNORE)
	if pending != 0 {
		C.MPI_Recv(nil, 0, C.MPI_BYTE, C.MPI_ANY_SOURCE, stopTag, C.MPI_COMM_WORLD, C.MPI_STATUS_IGNORE)
		w.mail.stop()
	}
}
