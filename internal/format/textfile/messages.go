package textfile

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"unicode"
)

// Error says why a file was refused. Line is 0 when no single line is at fault.
type Error struct {
	File  string
	Line  int
	Cause string
}

func (e *Error) Error() string { return locate(e.File, e.Line, e.Cause) }

// Warning describes an oddity that was read past, at the line where it first occurs.
type Warning struct {
	File    string
	Line    int
	Message string
}

func (w Warning) String() string { return locate(w.File, w.Line, w.Message) }

func locate(file string, line int, text string) string {
	if strings.ContainsFunc(file, unicode.IsControl) {
		file = strconv.Quote(file)
	}
	if line == 0 {
		return file + ": " + text
	}
	return fmt.Sprintf("%s: line %d: %s", file, line, text)
}

// Diagnostics words the errors and gathers the warnings of one file.
type Diagnostics struct {
	File     string
	warnings []tally
}

// tally is a warning and the number of later ones with the same message.
type tally struct {
	Warning
	repeats int
}

// ErrorAt blames a line, or none if that is 0.
func (d *Diagnostics) ErrorAt(line int, cause string) error {
	return &Error{File: d.File, Line: line, Cause: cause}
}

// WarnAt notes an oddity. Those with the same message are counted as one.
func (d *Diagnostics) WarnAt(line int, message string) {
	for i := range d.warnings {
		if w := &d.warnings[i]; w.Message == message {
			w.Line = min(w.Line, line)
			w.repeats++
			return
		}
	}
	d.warnings = append(d.warnings, tally{Warning: Warning{File: d.File, Line: line, Message: message}})
}

// Deliver passes the warnings to warn, unless that is nil.
func (d *Diagnostics) Deliver(warn func(Warning)) {
	if warn == nil {
		return
	}
	for _, w := range d.warnings {
		if w.repeats > 0 {
			w.Message += fmt.Sprintf(" (%d more like it)", w.repeats)
		}
		warn(w.Warning)
	}
}

// Quote makes a piece of the file short and safe to print.
func Quote(text []byte) string {
	const longest = 32
	if len(text) > longest {
		return strconv.Quote(string(text[:longest])) + "..."
	}
	return strconv.Quote(string(text))
}

// withoutPath drops the file name from a system error, as every message starts with it.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
