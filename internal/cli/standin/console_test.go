package standin

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// disk takes so many bytes.
type disk struct{ room int }

func (d *disk) Write(p []byte) (int, error) {
	d.room -= len(p)
	if d.room < 0 {
		return 0, errors.New("disk full")
	}
	return len(p), nil
}

func TestLostWarningIsAFailedWrite(t *testing.T) {
	inScratch(t)
	write(t, "param.csdp", "unknown=1\n")
	whole := program(CSDP).exits(t, csdpSolved, "blocks.dat-s")
	find(t, whole, `^warning: .*\n\z`)
	var stderr strings.Builder
	code := CSDP(t.Context(), Host{Solve: solver.Solve, Out: &disk{len(whole) - 1}, Err: &stderr}, []string{"blocks.dat-s"})
	if code != csdpCannotWrite || !strings.Contains(stderr.String(), "disk full") {
		t.Errorf("exit code %d, stderr %q", code, &stderr)
	}
}

func TestClosedPipeKeepsTheVerdict(t *testing.T) {
	inScratch(t)
	reader, writer, err := os.Pipe()
	must(t, err)
	must(t, reader.Close())
	defer writer.Close()
	for _, p := range []program{CSDP, SDPA.Run} {
		var stderr strings.Builder
		code := p(t.Context(), Host{Solve: solver.Solve, Out: writer, Err: &stderr}, []string{"blocks.dat-s", "out"})
		if code != 0 || stderr.Len() > 0 {
			t.Errorf("exit code %d, stderr %q", code, &stderr)
		}
	}
}
