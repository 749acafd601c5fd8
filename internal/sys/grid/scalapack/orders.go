//go:build mpi

package scalapack

// #include <stdlib.h>
// #include "messages.h"
import "C"

import (
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
)

const (
	// leaving is the code of the last order.
	leaving = -1
	// A process that awaits an order polls for spinTime. Then it naps for napShare of the time that it has waited, but for at most a glance.
	spinTime, napShare = 2 * time.Millisecond, 32
)

// mail is orders from the leader to the others, and requests to stop the other way.
type mail struct {
	// envelope is C's, since MPI keeps its address between calls.
	envelope *C.envelope
	// stopWanted tells that this process has a request to send. stop closes stopped.
	stopWanted atomic.Bool
	stopped    chan struct{}
	stop       func()
}

func newMail() *mail {
	stopped := make(chan struct{})
	envelope := (*C.envelope)(C.malloc(C.sizeof_envelope))
	return &mail{envelope: envelope, stopped: stopped, stop: sync.OnceFunc(func() { close(stopped) })}
}

// Announce implements grid.Grid.
func (w *World) Announce(order grid.Order) { w.do(func() { w.announce(order) }) }

func (w *World) announce(order grid.Order) {
	w.mail.envelope.order = [...]C.int64_t{C.int64_t(order.Code), C.int64_t(order.Argument)}
	C.beginOrder(w.mail.envelope)
	C.finishOrder(w.mail.envelope)
}

// Await implements grid.Grid. MPI's own wait would keep a core busy all the time that the leader works alone.
func (w *World) Await() (order grid.Order, ok bool) {
	w.do(func() {
		envelope, began := w.mail.envelope, time.Now()
		C.beginOrder(envelope)
		for {
			if w.mail.stopWanted.Swap(false) {
				C.sendStop()
			}
			if C.hasArrived(envelope) != 0 {
				break
			}
			if waited := time.Since(began); waited > spinTime {
				// Go's own sleep takes at least a millisecond. A nap that a signal cuts short does no harm.
				nap := unix.NsecToTimespec(int64(min(waited/napShare, glance)))
				_ = unix.Nanosleep(&nap, nil)
			}
		}
		order = grid.Order{Code: int(envelope.order[0]), Argument: int(envelope.order[1])}
	})
	return order, order.Code != leaving
}

// RequestStop closes the leader's Stopped, once both processes are idle.
func (w *World) RequestStop() { w.mail.stopWanted.Store(true) }

// Stopped returns a channel that closes when another process has requested a stop.
func (w *World) Stopped() <-chan struct{} { return w.mail.stopped }

func (w *World) hearStops() {
	if C.receiveStop() != 0 {
		w.mail.stop()
	}
}
