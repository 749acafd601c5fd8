package report

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// patience is how long a terminal may stay silent before it is told what is going on.
const patience = 2 * time.Second

// Activity is a line on a terminal that says what is taking so long, and is wiped
// before anything else is written. A nil Activity shows nothing.
type Activity struct {
	mutex    sync.Mutex
	terminal io.Writer
	columns  int
	timer    *time.Timer
	// task is empty when nothing is under way.
	task         string
	began, wrote time.Time
	// shown is the width of the line on the terminal.
	shown int
}

// NewActivity returns an idle Activity for a terminal of so many columns.
func NewActivity(terminal io.Writer, columns int) *Activity {
	return &Activity{terminal: terminal, columns: columns}
}

// Begin names the task that is now under way.
func (a *Activity) Begin(task string) {
	if a == nil {
		return
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.task == "" {
		a.wrote = time.Now()
	}
	a.task, a.began = Printable(task), time.Now()
	if a.timer == nil {
		a.timer = time.AfterFunc(patience, a.tick)
	}
}

// End wipes the line.
func (a *Activity) End() {
	if a == nil {
		return
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	a.task = ""
	a.show("")
}

func (a *Activity) tick() {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.task == "" {
		a.timer = nil
		return
	}
	if time.Since(a.wrote) >= patience {
		a.show(fmt.Sprintf("[%.0f s] %s", time.Since(a.began).Seconds(), a.task))
	}
	a.timer.Reset(time.Second)
}

// show replaces the line, without the escape codes that not every terminal knows.
func (a *Activity) show(line string) {
	// A line that wrapped could not be wiped.
	line = fmt.Sprintf("%.*s", a.columns-1, line)
	length := utf8.RuneCountInString(line)
	if length+a.shown > 0 {
		_, _ = fmt.Fprintf(a.terminal, "\r%s%s\r", line, strings.Repeat(" ", max(0, a.shown-length))) // progress is not worth an error
	}
	a.shown = length
}

// Clearing returns w, made to wipe the line before each write.
func (a *Activity) Clearing(w io.Writer) io.Writer { return clearing{a, w} }

type clearing struct {
	*Activity
	w io.Writer
}

func (c clearing) Write(p []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.show("")
	c.wrote = time.Now()
	return c.w.Write(p)
}

// Following returns observer, made to name each iteration as the task.
func (a *Activity) Following(observer solver.Observer) solver.Observer { return following{observer, a} }

type following struct {
	solver.Observer
	activity *Activity
}

func (f following) Start(setup solver.Setup) {
	f.Observer.Start(setup)
	f.activity.Begin("first iteration")
}

func (f following) Iteration(record solver.Record) {
	f.Observer.Iteration(record)
	f.activity.Begin(fmt.Sprintf("iteration %d, from θ = %s", record.Iteration+1, powerOfTen(record.Log10Theta, 'e', 1)))
}
