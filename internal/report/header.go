package report

import (
	"fmt"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/split"
)

func printHeader(p *Printer, name string, problem sdlcp.Problem, setup solver.Setup, processes int) {
	p.Printf(labelled, "file", Printable(name))
	if sdlcp.FormatOf(problem) != sdlcp.SDPA {
		printModel(p, problem)
	} else {
		printProblem(p, problem)
	}
	printPresolve(p, setup.Presolve)
	p.Printf(labelled, "method", describeMethod(setup.Options))
	if parameters := describeParameters(setup.Options); parameters != "" {
		p.Printf(labelled, "parameters", parameters)
	}
	workers := count(setup.Threads, "thread")
	if processes > 1 {
		workers = fmt.Sprintf("%d processes of %s", processes, workers)
	}
	p.Printf(labelled, "kernel", setup.Kernel+", "+workers)
}

func printProblem(p *Printer, problem sdlcp.Problem) {
	size := fmt.Sprintf("m = %d", problem.M())
	if g, ok := problem.(*sdlcp.General); ok {
		size = fmt.Sprintf("SDLCP with K = %d, f = %d", g.K(), g.Free)
	}
	p.Printf(labelled, "size", fmt.Sprintf("%s, n = %d, %s", size, problem.N(), count(problem.Nonzeros(), "nonzero")))
	p.Printf(labelled, "blocks", describeBlocks(problem.Structure()))
}

func describeBlocks(blocks []sdlcp.Block) string {
	largest, diagonal := 0, 0
	for _, b := range blocks {
		largest = max(largest, b.Size)
		if b.IsVector() {
			diagonal++
		}
	}
	switch {
	case len(blocks) == 1 && diagonal == 0:
		return "1"
	case diagonal == 0:
		return fmt.Sprintf("%d, the largest of size %d", len(blocks), largest)
	default:
		return fmt.Sprintf("%d (%d diagonal), the largest of size %d", len(blocks), diagonal, largest)
	}
}

func describeMethod(o solver.Options) string {
	detail := "order chosen each iteration"
	switch {
	case o.Method == solver.Split:
		detail = fmt.Sprintf("up to %d steps an iteration", split.SweepSteps)
	case o.Order > 0:
		detail = fmt.Sprintf("order %d", o.Order)
	}
	return fmt.Sprintf("%s, %s, tolerance %v", o.Method, detail, o.Tolerance)
}

// describeParameters leaves out those that are zero: the method does not have them.
func describeParameters(o solver.Options) string {
	var parts []string
	add := func(symbol string, value float64) {
		if value > 0 {
			parts = append(parts, fmt.Sprintf("%s = %.4g", symbol, value))
		}
	}
	add("θ*", o.ThetaStar)
	add("γ", o.Gamma)
	add("ζ", o.Zeta)
	add("μ0", o.Mu0)
	return strings.Join(parts, ", ")
}

func count(n int, noun string) string { return counted(float64(n), noun, noun+"s") }
