// Package answer lays a point out in the user's terms, as named vectors and matrices,
// and writes and reads those as JSON, NumPy and MAT files.
package answer

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Format is a kind of solution file.
type Format string

// The formats. CSDP has the point of the problem's SDPA form, and the others the user's terms.
const (
	CSDP Format = "csdp"
	JSON Format = "json"
	NPZ  Format = "npz"
	MAT  Format = "mat"
)

// Suggested returns the format that a file's name suggests, or "".
func Suggested(path string) Format {
	format := Format(strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), "."))
	if slices.Contains([]Format{JSON, NPZ, MAT}, format) {
		return format
	}
	return ""
}

// The names of what a file has besides the point.
const statusName, primalName, dualName = "status", "primal_objective", "dual_objective"

// Answer is a point or a certificate, and the verdict on it.
type Answer struct {
	Problem sdlcp.Problem
	Point   sdlcp.Solution
	Status  string
	// An objective with no meaning is NaN.
	PrimalObjective, DualObjective number.Number
}

// Write writes a solution file.
func (a Answer) Write(w io.Writer, format Format) (err error) {
	defer memory.Catch(&err)
	switch format {
	case JSON:
		return a.writeJSON(w)
	case NPZ:
		return a.writeNPZ(w)
	case MAT:
		return a.writeMAT(w)
	default:
		return sdpa.WriteSolution(w, restate.ForFiles(a.Problem).Push(a.Point))
	}
}

func (a Answer) parts() []part { return stated(a.Problem, a.Point).parts() }
