package memory

import (
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// programBytes is what the process takes outside the Go runtime's accounts: mostly its own code.
	programBytes = 10 << 20
	// The runtime is always left leastBudget, and a process that takes less does not look its limit up.
	leastBudget = 14 << 20
	// The collector aims at softShare of the budget, and beyond fatalShare nothing more can be saved.
	softShare, fatalShare = 0.9, 1.1
	// Arrays are counted against the budget each time that they add up to checkEvery.
	checkEvery = 1 << 20
	// The watcher looks before growth at fastestGrowth bytes a second could use up the room that is left, but within these times.
	fastestGrowth                       = 2e9
	firstLook, leastPause, longestPause = 20 * time.Millisecond, 2 * time.Millisecond, time.Second
)

// Shortage says that work needs more bytes than its limit.
type Shortage struct {
	Needed, Limit int64
	// AtLeast tells that Needed is no estimate of the whole, but what the work had come to.
	AtLeast bool
}

func (s *Shortage) Error() string {
	amount := "solving needs about"
	if s.AtLeast {
		amount = "the work needs at least"
	}
	return fmt.Sprintf("%s %.3g GB of memory, and the limit is %.3g GB", amount, float64(s.Needed)/1e9, float64(s.Limit)/1e9)
}

// Limit is one on the whole process.
type Limit struct {
	// Bytes returns it, or 0 for none. It is called once, and only if the process grows or lasts.
	Bytes func() int64
	// Fatal must end the process, which is far beyond the limit in code that does not Poll.
	Fatal func(*Shortage)
}

// guard enforces a Limit.
type guard struct {
	Limit
	collector *collector
	// unchecked counts down the bytes of arrays until the next check.
	unchecked atomic.Int64
	// over tells that the watcher has seen the budget exceeded.
	over atomic.Bool
	// collecting lets one goroutine at a time make room.
	collecting sync.Mutex
}

var enforced atomic.Pointer[guard]

// Enforce is for a program's main. From then on the collector keeps garbage within the limit, and
// Make and Poll panic with a *Shortage where that is not enough. Work that can stop short defers Catch.
func Enforce(limit Limit) {
	g := &guard{Limit: limit, collector: postponeCollection()}
	g.Bytes = sync.OnceValue(func() int64 {
		bytes := limit.Bytes()
		g.collector.aimAt(int64(softShare * budgetOf(bytes)))
		return bytes
	})
	g.unchecked.Store(leastBudget / 2)
	enforced.Store(g)
	time.AfterFunc(firstLook, g.watch)
}

// budgetOf returns what the runtime may take of a limit.
func budgetOf(limit int64) float64 {
	if limit == 0 {
		return math.MaxInt64 / 2
	}
	return float64(max(leastBudget, limit-programBytes))
}

// Poll is for long loops that make small objects, which Make does not see.
func Poll() {
	if g := enforced.Load(); g != nil && g.over.Load() {
		g.over.Store(false)
		g.makeRoom(0)
	}
}

// Claim comes before so many bytes are allocated at once.
func Claim(bytes int) {
	if g := enforced.Load(); g != nil && g.unchecked.Add(-int64(bytes)) < 0 {
		g.unchecked.Store(checkEvery)
		g.makeRoom(int64(bytes))
	}
}

// makeRoom collects the garbage, if that is needed for so many more bytes, and panics if it is not enough.
func (g *guard) makeRoom(bytes int64) {
	budget := int64(budgetOf(g.Bytes()))
	if inUse()+bytes <= budget {
		return
	}
	g.collecting.Lock()
	defer g.collecting.Unlock()
	debug.FreeOSMemory()
	if needed := inUse() + bytes; needed > budget {
		panic(&Shortage{Needed: needed + programBytes, Limit: g.Bytes(), AtLeast: true})
	}
}

func (g *guard) watch() {
	budget := budgetOf(g.Bytes())
	for g.Bytes() > 0 {
		used := float64(inUse())
		if used > budget {
			g.over.Store(true)
		}
		if used > fatalShare*budget {
			debug.FreeOSMemory()
			if needed := inUse(); float64(needed) > fatalShare*budget {
				g.Fatal(&Shortage{Needed: needed + programBytes, Limit: g.Bytes(), AtLeast: true})
			}
		}
		time.Sleep(min(max(time.Duration((budget-used)/fastestGrowth*float64(time.Second)), leastPause), longestPause))
	}
}

// inUse returns the bytes that the runtime holds, touched or not.
func inUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
