package output

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func text(content string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return errors.Join(err, result)
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	for _, prepare := range []func(path, inputPath string) (File, error){Prepare, PrepareDurable} {
		folder := t.TempDir()
		path := filepath.Join(folder, "solution")
		file, err := prepare(path, "input")
		if err != nil {
			t.Fatal(err)
		}
		err = file.Write(text("old", nil))
		if err != nil {
			t.Fatal(err)
		}
		full := errors.New("disk full")
		err = file.Write(text("half", full))
		content, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(folder)
		if !errors.Is(err, full) || string(content) != "old" || len(entries) != 1 {
			t.Errorf("error %v, content %q, folder %v", err, content, entries)
		}
	}
}

func TestStreamIsNotDurable(t *testing.T) {
	if _, err := PrepareDurable(Standard, "input"); !errors.Is(err, ErrMisuse) {
		t.Errorf("error %v", err)
	}
}
