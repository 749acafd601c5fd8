package main

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
)

func TestMeta(t *testing.T) {
	for argument, wanted := range map[string][]string{
		"--version": {"sdlcpsolve commit ", "kernel " + kernel.Default().String()},
		"man": {
			".SS sdlcpsolve later FILE [flags]\n.PP\n\\&.dat \\e \\[u03B8]\n",
			".TP\n.B \\-k, \\-\\-count int\n\\&how many (default 3)\n",
			".nf\n\\&  later a\n.fi\n",
			".SS sdlcpsolve completion\n", ".B zsh\n",
		},
	} {
		root := &cobra.Command{Use: "sdlcpsolve"}
		addMeta(root)
		later := &cobra.Command{Use: "later FILE", Long: `.dat \ θ`, Example: "  later a", Run: func(*cobra.Command, []string) {}}
		later.Flags().IntP("count", "k", 3, "how many")
		root.AddCommand(later)
		var out strings.Builder
		root.SetOut(&out)
		root.SetArgs([]string{argument})
		if code := conclude(root.ExecuteC()); code != 0 {
			t.Errorf("%s: exit code %d", argument, code)
		}
		for _, want := range wanted {
			if !strings.Contains(out.String(), want) {
				t.Errorf("%s: no %q in\n%s", argument, want, &out)
			}
		}
	}
}
