package sdlcpsolve

import (
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// guard keeps the panics of one call inside the package, and lets the caller's own through.
type guard struct{ inCallback bool }

// catch, when deferred, turns a panic into an *InternalError, unless it refuses a size.
func (g *guard) catch(err *error) {
	if g.inCallback {
		return
	}
	cause := recover()
	if refusal := memory.Refusal(cause); refusal != nil {
		*err = publicError(refusal, nil)
	} else if cause != nil {
		// A task's panic comes with its own stack.
		first, stack, _ := strings.Cut(fmt.Sprint(cause), "\n")
		*err = &InternalError{Cause: first, Stack: stack + string(debug.Stack())}
	}
}

// callBack runs the caller's code. If that panics, inCallback stays set.
func (g *guard) callBack(callback func()) {
	g.inCallback = true
	callback()
	g.inCallback = false
}
