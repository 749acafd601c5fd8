package report

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestActivityShowsLateAndWipes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal strings.Builder
		a := NewActivity(&terminal, 16)
		a.Begin("quick")
		time.Sleep(patience / 2)
		a.End()
		time.Sleep(patience)
		a.Begin("reading a long name")
		time.Sleep(patience + time.Millisecond)
		NewPrinter(a.Clearing(&terminal)).Printf("row\n")
		time.Sleep(patience + time.Second)
		a.End()
		_, _ = io.WriteString(&terminal, "end")
		time.Sleep(time.Minute)
		wipe := "\r" + strings.Repeat(" ", 15) + "\r"
		if want := "\r[2 s] reading a\r" + wipe + "row\n\r[5 s] reading a\r" + wipe + "end"; terminal.String() != want {
			t.Errorf("got %q, want %q", &terminal, want)
		}
	})
}
