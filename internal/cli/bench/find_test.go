package bench

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func create(t *testing.T, path, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestFind(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{
		"d/c10.dat-s", "d/c2.dat-s.gz", "d/c1-10.DAT", "d/c1-9.sdpa", "d/twin.dat-s", "d/z/twin.dat-s.xz",
		"d/k.cbf.gz", "d/l.MAT", "d/m.dat-c", "d/LICENSE", "d/expected.csv", "d/notes.gz", "d/._c2.dat-s", "d/.git/c3.dat-s", "odd.txt",
	} {
		create(t, path, "")
	}
	files, err := Find([]string{"odd.txt", "missing.dat-s", "d", "./d/c10.dat-s"})
	var names []string
	for _, file := range files {
		names = append(names, filepath.ToSlash(file.Name))
	}
	want := []string{"c1-9", "c1-10", "c2", "c10", "k", "l", "m", "d/twin.dat-s", "d/z/twin.dat-s.xz", "missing", "odd.txt"}
	if !slices.Equal(names, want) {
		t.Errorf("found %q (%v), want %q", names, err, want)
	}
	if _, err := Find([]string{t.TempDir()}); err == nil {
		t.Error("a folder without problems was accepted")
	}
}
