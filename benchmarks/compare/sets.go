//go:build linux

package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/benchmarks/sdplib"
)

const (
	// speedSet is the 46 mid-sized problems on which the headline ratio is taken.
	speedSet = `arch.*|control([3-9]|1[01])|equalG.*|gpp124-2|gpp(250|500)-.|maxG(11|32|51)|` +
		`mcp(250|500)-.|qpG.*|ss30|theta[2-6]|thetaG11|truss[68]`
	// notSmall is what the small set leaves out besides those: the infeasible, the very large, and those beyond the peers' accuracy.
	notSmall = `hinf.*|qap.*|inf.*|thetaG51|maxG55|maxG60`
	ahoSet   = `mcp.*|theta[1-5]|truss.*|control[1-5]`
)

// familySet is the name of the set that is generated, one problem of each family.
const familySet = "families"

// generateFamilies runs the generator in a process of its own, since this one's peak memory is the least that it can measure.
func generateFamilies(folder string) error {
	command := exec.Command("go", "run", "github.com/sdlcpsolve/sdlcpsolve/benchmarks/generate", "-to", folder)
	command.Stderr = os.Stderr
	if err := command.Run(); err != nil {
		return fmt.Errorf("generating the families: %w", err)
	}
	return nil
}

// selectProblems names the problems to run, all of which are in the folder.
func selectProblems(folder, set, match string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("%w; run make sdplib", err)
	}
	var present []string
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), sdplib.Extension); ok {
			present = append(present, name)
		}
	}
	if match != "" {
		return matchingNames(present, match)
	}
	names, err := setNames(set)
	for _, name := range names {
		if !slices.Contains(present, name) {
			return nil, fmt.Errorf("%s is not in %s; run make sdplib", name, folder)
		}
	}
	return names, err
}

func setNames(set string) ([]string, error) {
	switch set {
	case "speed":
		return matchingNames(libraryNames(), speedSet)
	case "aho":
		return matchingNames(libraryNames(), ahoSet)
	case "small":
		others, err := matchingNames(libraryNames(), speedSet+"|"+notSmall)
		return slices.DeleteFunc(libraryNames(), func(name string) bool { return slices.Contains(others, name) }), err
	default:
		return nil, fmt.Errorf("set %q is none of speed, small, aho and families", set)
	}
}

// matchingNames keeps the names that the pattern matches whole, in the manifest's order.
func matchingNames(names []string, pattern string) ([]string, error) {
	whole, err := regexp.Compile("^(?:" + pattern + ")$")
	if err != nil {
		return nil, err
	}
	names = slices.DeleteFunc(names, func(name string) bool { return !whole.MatchString(name) })
	if len(names) == 0 {
		return nil, fmt.Errorf("no problem's whole name matches %q", pattern)
	}
	library := libraryNames()
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(slices.Index(library, a), slices.Index(library, b)) })
	return names, nil
}

func libraryNames() []string {
	var names []string
	for _, problem := range sdplib.Problems() {
		names = append(names, problem.Name)
	}
	return names
}

// family is a name up to its first digit: control, maxG, theta, thetaG.
func family(name string) string {
	i := strings.IndexAny(name, "0123456789")
	if i > 0 {
		return name[:i]
	}
	return name
}
