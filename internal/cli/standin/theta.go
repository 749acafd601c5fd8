package standin

import (
	"context"
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// CSDP's theta exits with 0 even when the solve fails.
const thetaDone, thetaFailure = 0, 1

// Theta does what CSDP's `theta GRAPH` would, and returns its exit code.
func Theta(ctx context.Context, h Host, args []string) int {
	out := h.console()
	return out.exit(runTheta(ctx, h, out, args), thetaFailure)
}

func runTheta(ctx context.Context, h Host, out *console, args []string) int {
	if len(args) != 1 {
		out.Printf(csdpBanner + "\nUsage: theta GRAPH\n")
		return thetaFailure
	}
	g, err := readGraph(args[0])
	if err != nil {
		return out.fail(thetaFailure, err)
	}
	out.Printf("Graph is of size %d %d \n", g.vertices, len(g.edges))
	parameters, problem := readCSDPParameters(out.note), g.lovasz()
	log := beginCSDPLog(out, parameters)
	result, err := h.Solve(ctx, problem, parameters.options(), log)
	if err != nil {
		return out.fail(thetaFailure, fmt.Errorf("%s: %w", args[0], err))
	}
	code := log.conclude(problem, result, parameters)
	// Sage reads the last line.
	out.printNotes()
	if code == csdpSolved {
		out.Printf("The Lovasz Theta Number is %.7e \n", (result.PrimalObjective.Float64()+result.DualObjective.Float64())/2)
	} else {
		out.Printf("SDP failed.\n")
	}
	return thetaDone
}

// lovasz returns the SDP: maximise J•Y, with trace Y = 1 and Y_ij = 0 on each edge.
func (g graph) lovasz() *sdlcp.Conic {
	ones, identity := memory.Make[sdlcp.Entry](g.vertices * (g.vertices + 1) / 2)[:0], make(sdlcp.Sparse, 0, g.vertices)
	for i := range int32(g.vertices) {
		identity = append(identity, sdlcp.Entry{Row: i, Col: i, Value: 1})
		for j := i; j < int32(g.vertices); j++ {
			ones = append(ones, sdlcp.Entry{Row: i, Col: j, Value: 1})
		}
	}
	problem := &sdlcp.Conic{Blocks: []sdlcp.Block{{Size: g.vertices}}, Cost: []float64{1}, F: []sdlcp.Sparse{ones, identity}}
	seen := make(map[edge]bool)
	for _, e := range g.edges {
		if !seen[e] {
			seen[e] = true
			problem.Cost, problem.F = append(problem.Cost, 0), append(problem.F, sdlcp.Sparse{{Row: e.low, Col: e.high, Value: 1}})
		}
	}
	return problem
}
