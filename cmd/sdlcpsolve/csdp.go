package main

import (
	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cli/standin"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

func newCSDPCommand(solve solver.SolveFunc) *cobra.Command {
	command := &cobra.Command{
		Use:   "csdp PROBLEM [SOLUTION [INITIAL]]",
		Short: "Stand in for CSDP",
		Long: `Take CSDP's arguments and param.csdp, and give its output and exit codes.
A link to this program with the name csdp does the same. The words primal and
dual are CSDP's, which are the reverse of those in the other commands.

Exit codes: 0 solved, 1 primal infeasible, 2 dual infeasible, 3 reduced
accuracy, 4 iteration limit, 7 no progress, 10 interrupted, 200 bad usage,
201 unreadable problem, 202 unreadable initial point, 204 failed write,
205 too little memory, 206 any other error.`,
		Example: `  sdlcpsolve csdp examples/pentagon.dat-s pentagon.sol`,
	}
	return standIn(command, solve, standin.CSDP, standin.CSDPFailures)
}

// debianTheta is the name under which Debian installs CSDP's theta.
const debianTheta = "csdp-theta"

func newThetaCommand(solve solver.SolveFunc) *cobra.Command {
	command := &cobra.Command{
		Use:     "theta GRAPH",
		Aliases: []string{debianTheta},
		Short:   "Stand in for CSDP's theta, the Lovász number of a graph",
		Long: `Print the Lovász number of a graph, as CSDP's theta does. A link to this program
with the name theta or csdp-theta does the same. GRAPH holds the number of
vertices, the number of edges, and the two ends of each edge, counting from 1.

Exit codes: 0 any verdict, 1 bad usage, unreadable input or too little memory.`,
		Example: `  printf '3 2  1 2  2 3' > path.txt && sdlcpsolve theta path.txt`,
	}
	return standIn(command, solve, standin.Theta, standin.ThetaFailures)
}
