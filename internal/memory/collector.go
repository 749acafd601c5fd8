package memory

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
)

// firstCollection is the size of heap at which garbage starts to matter.
const firstCollection = 512 << 20

// PostponeCollection holds the garbage collector off until the heap is large,
// unless the environment configures it. A solve makes little garbage, and its
// big arrays would set off collections that each take a core from it.
func PostponeCollection() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	percent := debug.SetGCPercent(-1)
	debug.SetMemoryLimit(firstCollection)
	runtime.AddCleanup(new([cacheLine]byte), func(percent int) {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(math.MaxInt64)
	}, percent)
}
