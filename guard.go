package sdlcpsolve

import (
	"fmt"
	"runtime/debug"
)

// guard keeps the panics of one call inside the package, and lets the caller's own through.
type guard struct{ inCallback bool }

// catch, when deferred, turns a panic into an *InternalError.
func (g *guard) catch(err *error) {
	if g.inCallback {
		return
	}
	cause := recover()
	if cause != nil {
		*err = &InternalError{Cause: fmt.Sprint(cause), Stack: string(debug.Stack())}
	}
}

// callBack runs the caller's code. If that panics, inCallback stays set.
func (g *guard) callBack(callback func()) {
	g.inCallback = true
	callback()
	g.inCallback = false
}
