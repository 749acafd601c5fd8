package scalapack

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

// A pointer such as MPI_IN_PLACE ends the program only if a stack happens to move while it is live, so no run would show it reliably.
func TestGoNamesNoMacroOfC(t *testing.T) {
	macro := regexp.MustCompile(`\bC\.[A-Z]+_\w+`)
	paths, err := filepath.Glob("*.go")
	if err != nil || len(paths) < 2 {
		t.Fatalf("found the sources %q: %v", paths, err)
	}
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if names := macro.FindAll(source, -1); names != nil {
			t.Errorf("%s names %s, which belong in a function of messages.h", path, names)
		}
	}
}
