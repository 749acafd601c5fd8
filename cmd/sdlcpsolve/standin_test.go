package main

import (
	"slices"
	"testing"
)

func TestLinkNameChoosesTheCommand(t *testing.T) {
	for name, want := range map[string][]string{
		"/usr/local/bin/csdp": {"csdp", "file"},
		"sdpa":                {"sdpa", "file"},
		"bin/sdpa_dd":         {"sdpa_dd", "file"},
		"sdpa_qd":             {"sdpa_qd", "file"},
		"theta":               {"theta", "file"},
		"SDPA_GMP.EXE":        {"sdpa_gmp", "file"},
		"csdp/sdlcpsolve":     {"file"},
	} {
		if got := commandLine([]string{name, "file"}); !slices.Equal(got, want) {
			t.Errorf("%s: %q, want %q", name, got, want)
		}
	}
}
