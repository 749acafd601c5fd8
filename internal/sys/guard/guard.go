// Package guard turns the panics of one call into errors, and lets those of the caller's own callbacks through.
package guard

import (
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// InternalError is a panic inside this module, and so a bug. The problem and earlier results remain usable.
type InternalError struct{ Cause, Stack string }

func (e *InternalError) Error() string { return "internal error: " + e.Cause }

// Guard serves one call. The zero value is ready to use.
type Guard struct{ inCallback bool }

// Catch is to be deferred. It turns a panic into an *InternalError, unless it refuses a size.
func (g *Guard) Catch(err *error) {
	if g.inCallback {
		return
	}
	cause := recover()
	if refusal := memory.Refusal(cause); refusal != nil {
		*err = refusal
	} else if cause != nil {
		// A task's panic comes with its own stack.
		first, stack, _ := strings.Cut(fmt.Sprint(cause), "\n")
		*err = &InternalError{Cause: first, Stack: stack + string(debug.Stack())}
	}
}

// CallBack runs the caller's code. If that panics, inCallback stays set.
func (g *Guard) CallBack(callback func()) {
	g.inCallback = true
	callback()
	g.inCallback = false
}
