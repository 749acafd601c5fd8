// Package crash keeps the Go runtime's fatal errors from reaching a user as a trace and the exit code 2.
package crash

import "os"

// Traced reports whether the environment asks for the runtime's own output.
func Traced() bool { return os.Getenv("GOTRACEBACK") != "" || os.Getenv("GODEBUG") != "" }

// Tame makes a fatal error end the process with one line on stderr and the given
// code, or, where that cannot be done, by SIGABRT or its like.
func Tame(code int) {
	if !Traced() {
		tame(code)
	}
}
