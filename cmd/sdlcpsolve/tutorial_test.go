package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// TestTutorial saves the page's files, runs its commands, and looks for each line that it shows.
func TestTutorial(t *testing.T) {
	page, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	for _, file := range regexp.MustCompile("(?s)Save this as `(.*?)`.*?```\n(.*?)```").FindAllSubmatch(page, -1) {
		if err := os.WriteFile(filepath.Join(folder, string(file[1])), file[2], 0o600); err != nil {
			t.Fatal(err)
		}
	}
	sessions := regexp.MustCompile("(?s)```\n\\$ (.*?)\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(sessions) == 0 {
		t.Fatal("found no commands")
	}
	for _, session := range sessions {
		words := strings.Fields(session[1])
		command := exec.CommandContext(t.Context(), words[0], words[1:]...)
		command.Dir = folder
		output, _ := command.CombinedOutput()
		printed := strings.Split(string(output), "\n")
		for shown := range strings.Lines(strings.ReplaceAll(session[2], "…\n", "")) {
			if !slices.ContainsFunc(printed, func(line string) bool { return slices.EqualFunc(strings.Fields(shown), strings.Fields(line), agree) }) {
				t.Errorf("%s does not print %q, but\n%s", session[1], shown, output)
			}
		}
	}
}

// agree lets a number's last two digits vary, as they do from one processor to another.
func agree(shown, printed string) bool {
	a, errA := number.Parse(shown)
	b, errB := number.Parse(printed)
	_, decimals, isDecimal := strings.Cut(shown, ".")
	if errA != nil || errB != nil || !isDecimal {
		return shown == printed
	}
	return a.Sub(b).Log() <= float64(2-len(decimals))*number.Of(10).Log()
}
