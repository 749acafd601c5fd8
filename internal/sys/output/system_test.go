package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// redirect makes the file at path the standard output.
func redirect(t *testing.T, path string) {
	t.Helper()
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o600)
	must(t, err)
	old := os.Stdout
	os.Stdout = file
	t.Cleanup(func() {
		os.Stdout = old
		must(t, file.Close())
	})
}

// With stdout on the null device, os.SameFile says anywhere what it says on Windows of any console or pipe.
func TestNullDeviceIsNotStdoutOnWindows(t *testing.T) {
	redirect(t, os.DevNull)
	windows := system{windows: true}
	for _, durable := range []bool{false, true} {
		file, err := windows.prepare(os.DevNull, "input", durable)
		must(t, err)
		if file == Stdout() {
			t.Error("the null device is taken for stdout")
		}
		must(t, file.Write(text("dropped", nil)))
	}
	if file, err := windows.prepare(Standard, "input", false); file != Stdout() {
		t.Errorf("- is %v (%v)", file, err)
	}
	device, err := os.Stat(os.DevNull)
	must(t, err)
	if !windows.isStream("con", device, os.Stdout) {
		t.Error("the console is not taken for stdout")
	}
}

func TestRedirectedStdoutIsKnownOnWindows(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	redirect(t, path)
	if file, err := (system{windows: true}).prepare(path, "input", false); file != Stdout() {
		t.Errorf("%s is %v (%v)", path, file, err)
	}
}

func TestRenameOverAnOpenFile(t *testing.T) {
	for _, c := range []struct {
		name             string
		windows, durable bool
		errno            syscall.Errno
		held             time.Duration
		content, cause   string
		files            int
	}{
		{"a scanner", true, true, sharingViolation, 300 * time.Millisecond, "new", "", 1},
		{"a short read", true, false, accessDenied, 300 * time.Millisecond, "new", "", 1},
		{"a viewer of a checkpoint", true, true, accessDenied, time.Minute, "old", "another program may have it open", 1},
		{"a viewer of a solution", true, false, accessDenied, time.Minute, "old", "the content is kept in", 2},
		{"the same number elsewhere", false, false, accessDenied, time.Millisecond, "old", accessDenied.Error(), 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				folder, began := t.TempDir(), time.Now()
				path := filepath.Join(folder, "point")
				must(t, os.WriteFile(path, []byte("old"), 0o600))
				s := system{windows: c.windows, rename: func(from, to string) error {
					if time.Since(began) < c.held {
						return &os.LinkError{Op: "rename", Old: from, New: to, Err: c.errno}
					}
					return os.Rename(from, to)
				}}
				file, err := s.prepare(path, "input", c.durable)
				must(t, err)
				var message string
				if err := file.Write(text("new", nil)); err != nil {
					message = err.Error()
				}
				content, _ := os.ReadFile(path)
				entries, _ := os.ReadDir(folder)
				if (message == "") != (c.cause == "") || !strings.Contains(message, c.cause) || string(content) != c.content || len(entries) != c.files {
					t.Errorf("error %q, content %q, folder %v", message, content, entries)
				}
				if _, kept, ok := strings.Cut(message, "kept in "); ok {
					if content, err := os.ReadFile(kept); string(content) != "new" {
						t.Errorf("kept %q (%v)", content, err)
					}
				} else if strings.Contains(message, ".sdlcpsolve-") {
					t.Errorf("error %q names a file that is gone", message)
				}
			})
		})
	}
}

func TestClosedPipe(t *testing.T) {
	for _, c := range []struct {
		windows bool
		err     error
		want    bool
	}{
		{false, syscall.EPIPE, true},
		{false, brokenPipe, false},
		{true, brokenPipe, true},
		{true, pipeClosing, true},
		{true, errors.New("disk full"), false},
	} {
		if got := (system{windows: c.windows}).isClosedPipe(&fs.PathError{Err: c.err}); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
