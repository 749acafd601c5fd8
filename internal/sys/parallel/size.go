package parallel

import (
	"cmp"
	"os"
	"runtime"
	"strconv"
	"strings"
)

// oversubscribed threads are allowed on any machine, so that a run on a larger one can be repeated to the last bit.
const oversubscribed = 64

// mostSize bounds a team. Each worker has scratch space of its own.
func mostSize() int { return max(runtime.NumCPU(), oversubscribed) }

// defaultSize is all the processors that the program may use, or fewer if OMP_NUM_THREADS says so.
func defaultSize() int {
	size := runtime.GOMAXPROCS(0)
	// A list gives the numbers for nested loops.
	outermost, _, _ := strings.Cut(os.Getenv("OMP_NUM_THREADS"), ",")
	if asked, err := strconv.Atoi(strings.TrimSpace(outermost)); err == nil && asked > 0 {
		return min(size, asked)
	}
	return size
}

// SizeFor returns the size of a team for which so many threads were asked, where 0 asks for the default.
func SizeFor(threads int) int { return min(cmp.Or(threads, defaultSize()), mostSize()) }
