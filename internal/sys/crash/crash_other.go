//go:build !linux

package crash

import "runtime/debug"

func tame(int) { debug.SetTraceback("crash") }
