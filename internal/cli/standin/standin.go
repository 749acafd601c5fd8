// Package standin answers the callers of CSDP and SDPA: it takes those programs' arguments
// and parameter files, and gives their layouts and exit codes. docs/stand-in.md describes it.
package standin

import (
	"fmt"
	"io"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// mostFiles is how many either program takes: the problem, the output and an initial point.
const mostFiles = 3

// Host is what a stand-in runs on.
type Host struct {
	Solve solver.SolveFunc
	// Out takes errors and warnings too, since some callers treat any text on stderr as a crash.
	Out io.Writer
	// Err takes the errors when Out cannot be written.
	Err io.Writer
}

// FailureCodes are a stand-in's exit codes for failures that it cannot report itself, such as a crash.
type FailureCodes struct{ NoMemory, Other int }

// Those of each stand-in.
var (
	CSDPFailures  = FailureCodes{NoMemory: csdpNoMemory, Other: csdpOtherError}
	ThetaFailures = FailureCodes{NoMemory: thetaFailure, Other: thetaFailure}
	SDPAFailures  = FailureCodes{NoMemory: sdpaFailure, Other: sdpaFailure}
)

// readProblem takes only SDPA files, since the peers' output has no place for the parts of any other problem.
func (c *console) readProblem(path string, peer textfile.Peer) (*sdlcp.Conic, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var content sdlcp.Problem
	err = textfile.Read(file, path, textfile.Options{Peer: peer, Warn: c.note}, func(s *textfile.Scanner) (err error) {
		if format.Of(s) == sdlcp.SDPA {
			content, err = sdpa.Parse(s)
		}
		return err
	})
	sdp, isSDP := content.(*sdlcp.Conic)
	switch {
	case err != nil:
		return nil, err
	case content == nil || sdlcp.FormatOf(content) != sdlcp.SDPA:
		return nil, fmt.Errorf("%s: this is a conic model, where a real SDPA file is needed; use sdlcpsolve solve, or sdlcpsolve convert", path)
	case !isSDP:
		return nil, fmt.Errorf("%s: this is an SDLCP file, where an SDPA file is needed", path)
	}
	return sdp, nil
}

// readStart puts the point at path, if there is a path, into the options.
func (c *console) readStart(path string, problem *sdlcp.Conic, options *solver.Options) error {
	if path == "" {
		return nil
	}
	start, err := sdpa.ReadPointFile(path, problem, textfile.Options{Warn: c.note, Digits: report.DigitsOf(options.Tolerance)})
	options.Start = &start
	return err
}

// newOptions returns the nearest that the solver takes to a caller's limits.
func newOptions(tolerance number.Number, maxIterations int) solver.Options {
	// The solver wants a tolerance below 1.
	const loosest = 0.1
	return solver.Options{
		Tolerance: least(tolerance, number.Of(loosest)), MaxIterations: max(1, maxIterations),
		// Callers factor X and Y or round them to rationals. Splitting leaves them on the boundary of their cones, and presolve may leave them just outside.
		Method: solver.Fast, NoPresolve: true,
	}
}

// stepLength is zero for an iteration that refines without a step.
func stepLength(record solver.Record) float64 {
	if math.IsNaN(record.AlphaPredictor) {
		return 0
	}
	return record.AlphaPredictor
}

// argument returns the one at an index, or nothing.
func argument(args []string, index int) string {
	if index < len(args) {
		return args[index]
	}
	return ""
}
