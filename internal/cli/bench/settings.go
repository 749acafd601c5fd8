package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// Settings lists the flags, beside the variant's, that can change an answer, as
// in "tol=1e-08 max-iter=50". It always has the tolerance, and the rest unless they are defaults.
type Settings string

func settingsOf(o solver.Options, duplicates textfile.Duplicates) Settings {
	words := []string{
		"tol=" + toleranceOf(o).String(),
		setting("theta-star", o.ThetaStar), setting("gamma", o.Gamma), setting("zeta", o.Zeta), setting("mu0", o.Mu0),
		textIf("fixed-precision", o.FixedPrecision), textIf("no-presolve", o.NoPresolve),
		textIf(setting("duplicates", duplicates), duplicates != textfile.RefuseDuplicates),
		setting("max-iter", o.MaxIterations), setting("time-limit", o.TimeLimit), setting("max-memory", o.MemoryLimit),
	}
	return Settings(strings.Join(slices.DeleteFunc(words, func(word string) bool { return word == "" }), " "))
}

func setting[T comparable](name string, value T) string {
	var unset T
	return textIf(fmt.Sprint(name, "=", value), value != unset)
}

func toleranceOf(o solver.Options) number.Number {
	if tolerance := o.Tolerance; !tolerance.IsZero() {
		return tolerance
	}
	return number.Of(solver.DefaultTolerance)
}

// unlimited leaves out the limits, which only decide whether a run gets to its end.
func (s Settings) unlimited() Settings {
	return Settings(strings.Join(slices.DeleteFunc(strings.Fields(string(s)), func(word string) bool {
		name, _, _ := strings.Cut(word, "=")
		return name == "max-iter" || name == "time-limit" || name == "max-memory"
	}), " "))
}

// solvedWithin reports whether the row reached its answer inside the limits of o.
func (r Row) solvedWithin(o solver.Options) bool {
	return r.solved() && r.Iterations <= cmp.Or(o.MaxIterations, solver.DefaultMaxIterations) &&
		(o.TimeLimit == 0 || r.Elapsed <= o.TimeLimit)
}
