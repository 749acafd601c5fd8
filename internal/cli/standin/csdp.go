package standin

import (
	"context"
	"fmt"
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// CSDP's exit codes. Its primal is the dual of SDPA and of the solver.
const (
	csdpSolved           = 0
	csdpPrimalInfeasible = 1
	csdpDualInfeasible   = 2
	csdpReducedAccuracy  = 3
	csdpIterationLimit   = 4
	csdpNoProgress       = 7
	csdpSignal           = 10
	csdpUsage            = 200
	csdpBadProblem       = 201
	csdpBadStart         = 202
	csdpCannotWrite      = 204
	csdpNoMemory         = 205
	csdpOtherError       = 206
)

// csdpBanner starts as callers expect, and then tells the truth.
const csdpBanner = "CSDP stand-in: this is sdlcpsolve\n"

// CSDP does what `csdp args...` would, and returns its exit code.
func CSDP(ctx context.Context, h Host, args []string) int {
	out := h.console()
	return out.exit(runCSDP(ctx, h, out, args), csdpCannotWrite)
}

func runCSDP(ctx context.Context, h Host, out *console, args []string) int {
	if len(args) < 1 || len(args) > mostFiles {
		out.Printf(csdpBanner + "\nUsage: csdp PROBLEM [SOLUTION [INITIAL]]\n")
		return csdpUsage
	}
	parameters := readCSDPParameters(out.note)
	options := parameters.options()
	problem, err := out.readProblem(args[0], textfile.CSDP)
	if err != nil {
		return out.fail(csdpBadProblem, err)
	}
	if err := out.readStart(argument(args, 2), problem, &options); err != nil {
		return out.fail(csdpBadStart, err)
	}
	var file output.File
	if len(args) > 1 {
		file, err = output.PrepareInPlace(args[1], args[0])
		if err != nil {
			return out.fail(csdpCannotWrite, err)
		}
	}

	log := beginCSDPLog(out, parameters)
	if parameters.printlevel > 0 {
		defer out.printNotes()
	}
	result, err := h.Solve(ctx, problem, options, log)
	if solver.IsShortage(err) {
		return out.fail(csdpNoMemory, err)
	} else if err != nil {
		return out.fail(csdpOtherError, err)
	}
	code := log.conclude(problem, result, parameters)
	if file != nil {
		if err := file.Write(func(w io.Writer) error { return writeCSDPSolution(w, result.Solution) }); err != nil {
			return out.fail(csdpCannotWrite, fmt.Errorf("cannot write to %s: %w", args[1], err))
		}
	}
	return code
}
