package sdpa

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// entryLog holds the entries of a sparse file as they were given. The
// matrices of the problem are slices of it, so an orderly file is never copied.
type entryLog struct {
	entries []sdlcp.Entry
	runs    []run
	// header is the share of the file that lies above the entries.
	header float64
}

// run locates entries[start:start+length], which belong to one matrix and
// stand on consecutive lines. That costs far less than a line number an entry.
type run struct {
	matrix, length int32
	start, line    int
}

func (r run) end() int { return r.start + int(r.length) }

// add records an entry from the current line of s.
func (l *entryLog) add(e entry, s *textfile.Scanner) {
	const longestRun = 1 << 30
	if len(l.entries) == cap(l.entries) {
		l.grow(s.Progress())
	}
	l.entries = append(l.entries, e.Entry)
	if len(l.runs) > 0 {
		if r := &l.runs[len(l.runs)-1]; r.matrix == e.matrix && r.line+int(r.length) == s.Line && r.length < longestRun {
			r.length++
			return
		}
	}
	l.runs = append(memory.Reserve(l.runs, 1), run{matrix: e.matrix, length: 1, start: len(l.entries) - 1, line: s.Line})
}

// grow makes room for the whole file in one step where it can, judging by the share read so far.
func (l *entryLog) grow(progress float64) {
	const (
		// sample is how many entries it takes to judge the length of a line.
		sample = 256
		// Spare capacity is never touched, so it costs less than a second copy would.
		margin = 1.25
		// maxLeap bounds the waste when the rest of the file is not entries.
		maxLeap = 4096
	)
	n := len(l.entries)
	room := max(2*n, sample)
	if n >= sample && l.header < progress && progress <= 1 {
		room = int(float64(n) * min(margin*(1-l.header)/(progress-l.header), maxLeap))
	}
	l.entries = append(newEntries(room), l.entries...)
}

func newEntries(room int) []sdlcp.Entry {
	return memory.Make[sdlcp.Entry](room)[:0]
}

// replay feeds the logged numbers to the dense reader, as they stood in the file.
func (l *entryLog) replay(d *denseReader) {
	for _, r := range l.runs {
		for i, e := range l.entries[r.start:r.end()] {
			for _, index := range [...]int32{r.matrix, e.Block + 1, e.Row + 1, e.Col + 1} {
				d.add(datum{Float: float64(index)}, r.line+i)
			}
			d.add(datumOf(e), r.line+i)
		}
	}
}

// groupByMatrix brings the entries of each of the matrices together, keeping their order.
func (l *entryLog) groupByMatrix(matrices int) {
	if l.isGrouped(matrices) {
		return
	}
	l.runs = countingSort(make([]run, len(l.runs)), l.runs, make([]int, matrices), func(r *run) int32 { return r.matrix })
	grouped := newEntries(len(l.entries))
	for i, r := range l.runs {
		l.runs[i].start = len(grouped)
		grouped = append(grouped, l.entries[r.start:r.end()]...)
	}
	l.entries = grouped
}

// isGrouped reports whether no matrix is taken up again after another, in whatever order they come.
func (l *entryLog) isGrouped(matrices int) bool {
	seen := make([]bool, matrices)
	for i, r := range l.runs {
		if seen[r.matrix] && l.runs[i-1].matrix != r.matrix {
			return false
		}
		seen[r.matrix] = true
	}
	return true
}

// countingSort fills sorted with items in the order of their keys, and is
// stable. starts must hold a zero for each possible key.
func countingSort[T any](sorted, items []T, starts []int, key func(*T) int32) []T {
	for i := range items {
		starts[key(&items[i])]++
	}
	total := 0
	for k, count := range starts {
		starts[k], total = total, total+count
	}
	for i := range items {
		start := &starts[key(&items[i])]
		sorted[*start] = items[i]
		*start++
	}
	return sorted
}
