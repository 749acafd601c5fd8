package memory

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// firstCollection is the size of heap at which garbage starts to matter.
const firstCollection = 512 << 20

// collector steers the garbage collector, as far as the environment leaves that open.
type collector struct {
	sync.Mutex
	postponed bool
	aim       int64
}

// postponeCollection holds the collector off until the heap is large. A solve makes
// little garbage, and its big arrays would set off collections that each take a core from it.
func postponeCollection() *collector {
	c := &collector{aim: math.MaxInt64, postponed: os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == ""}
	if !c.postponed {
		c.aim = debug.SetMemoryLimit(-1)
		return c
	}
	percent := debug.SetGCPercent(-1)
	debug.SetMemoryLimit(firstCollection)
	runtime.AddCleanup(new([cacheLine]byte), c.resume, percent)
	return c
}

func (c *collector) resume(percent int) {
	c.Lock()
	defer c.Unlock()
	c.postponed = false
	debug.SetGCPercent(percent)
	debug.SetMemoryLimit(c.aim)
}

// Reclaim is for when most of a program's arrays have just become garbage. The next ones then
// take their place, which neither adds to the peak nor touches new pages.
func Reclaim() {
	// Below this, a collection takes longer than it saves.
	const worthwhile = 32 << 20
	if enforced.Load() != nil && inUse() > worthwhile {
		runtime.GC()
	}
}

// aimAt makes the collector keep the runtime below so many bytes.
func (c *collector) aimAt(bytes int64) {
	c.Lock()
	defer c.Unlock()
	c.aim = min(c.aim, bytes)
	if !c.postponed || c.aim < firstCollection {
		debug.SetMemoryLimit(c.aim)
	}
}
