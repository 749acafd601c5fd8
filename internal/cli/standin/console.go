package standin

import (
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// console is the standard output. Failing to write it does not end a run, whose answer may go to a file.
type console struct {
	*report.Printer
	stderr *report.Printer
	// notes wait until after the verdict, before which some callers allow only lines that they know.
	notes []string
	// failed tells that the exit code stands for an error, and not for a verdict.
	failed bool
}

func (h Host) console() *console {
	return &console{Printer: report.NewPrinter(h.Out), stderr: report.NewPrinter(h.Err)}
}

func (c *console) note(warning textfile.Warning) { c.notes = append(c.notes, warning.String()) }

func (c *console) printNotes() {
	for _, note := range c.notes {
		c.Printf("warning: %s\n", report.Printable(note))
	}
}

// isLost is false for a closed pipe: its reader has seen all that it wanted.
func (c *console) isLost() bool { return c.Err() != nil && !output.IsClosedPipe(c.Err()) }

// fail says what went wrong and returns code.
func (c *console) fail(code int, err error) int {
	c.failed = true
	line := fmt.Sprintf("sdlcpsolve: %s\n", report.Printable(err.Error()))
	c.Printf("%s", line)
	if c.isLost() {
		c.stderr.Printf("%s", line)
	}
	return code
}

// exit returns code, or cannotWrite in place of a verdict whose text was lost.
func (c *console) exit(code, cannotWrite int) int {
	if c.failed || !c.isLost() {
		return code
	}
	return c.fail(cannotWrite, fmt.Errorf("cannot write the output: %w", c.Err()))
}
