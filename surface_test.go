package sdlcpsolve

import (
	"flag"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite testdata/api.txt")

func goTool(t *testing.T, args ...string) string {
	t.Helper()
	return string(must(exec.CommandContext(t.Context(), "go", args...).Output()))
}

// The listing is a promise: lines may be added to it, and none changed or removed.
func TestTheSurfaceIsThatOfTheListing(t *testing.T) {
	const path = "testdata/api.txt"
	// go doc indents prose by spaces, and declarations by tabs.
	declaration := regexp.MustCompile(`^((const|var|func|type) |[})]|\t[^/])`)
	_, page, _ := strings.Cut(goTool(t, "doc", "-all", "."), "\nCONSTANTS\n")
	var listing strings.Builder
	for line := range strings.Lines(page) {
		if declaration.MatchString(line) {
			listing.WriteString(strings.Join(strings.Fields(line), " ") + "\n")
		}
	}
	if *update {
		if err := os.WriteFile(path, []byte(listing.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if listing.String() != string(must(os.ReadFile(path))) {
		t.Errorf("the exported surface differs from %s. Run go test . -update, and see that the diff only adds", path)
	}
}

func TestNothingThatChangesTheProcessIsImported(t *testing.T) {
	packages := strings.Fields(goTool(t, "list", "-deps", "."))
	for _, banned := range []string{"os/signal", "github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory/earlyheap"} {
		if slices.Contains(packages, banned) {
			t.Errorf("the package imports %s", banned)
		}
	}
}
