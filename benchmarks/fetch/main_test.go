package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/benchmarks/sdplib"
)

// Both problems hold "abc", whose checksum is the first example of FIPS 180.
const content, checksum = "abc", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"

var problems = []sdplib.Problem{{Name: "one", SHA256: checksum}, {Name: "two", SHA256: checksum}}

// fill writes the first problem intact, and the second with the given text.
func fill(t *testing.T, folder, two string) {
	t.Helper()
	if err := os.MkdirAll(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{"one.dat-s": content, "two.dat-s": two} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func mustFetch(t *testing.T, from, to string) {
	t.Helper()
	if err := fetch(from, to, problems); err != nil {
		t.Fatal(err)
	}
	for _, problem := range problems {
		if got, err := os.ReadFile(filepath.Join(to, problem.Name+".dat-s")); string(got) != content {
			t.Errorf("%s holds %q (%v)", problem.Name, got, err)
		}
	}
}

func TestFolderMendsADamagedCopy(t *testing.T) {
	from, to := t.TempDir(), t.TempDir()
	fill(t, from, content)
	fill(t, to, "damaged")
	mustFetch(t, from, to)
}

func TestCompleteCopyNeedsNoSource(t *testing.T) {
	to := t.TempDir()
	fill(t, to, content)
	mustFetch(t, filepath.Join(to, "absent"), to)
}

func TestWrongChecksumIsRefused(t *testing.T) {
	from, to := t.TempDir(), t.TempDir()
	fill(t, from, "altered")
	if err := fetch(from, to, problems); err == nil || !strings.Contains(err.Error(), "two.dat-s: the checksum") {
		t.Errorf("error = %v", err)
	}
	if kept, _ := os.ReadDir(to); len(kept) != 1 {
		t.Errorf("kept %v, want only one.dat-s", kept)
	}
}

func TestGitURL(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not installed")
	}
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	repository := t.TempDir()
	fill(t, filepath.Join(repository, "data"), content)
	for _, args := range []string{"init", "add data", "-c user.name=test -c user.email=test@example.org commit -m data"} {
		git := exec.Command("git", strings.Fields(args)...)
		git.Dir = repository
		if out, err := git.CombinedOutput(); err != nil {
			t.Fatalf("git %s: %v\n%s", args, err, out)
		}
	}
	mustFetch(t, "file://"+filepath.ToSlash(repository), filepath.Join(t.TempDir(), "new"))
}
