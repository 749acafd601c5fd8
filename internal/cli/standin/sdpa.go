package standin

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// SDPA exits with 0 on every verdict, and dies of a signal.
const (
	sdpaVerdict = 0
	sdpaFailure = 1
	sdpaSignal  = 130
)

type sdpaRun struct {
	host       Host
	console    *console
	arguments  sdpaArguments
	parameters sdpaParameters
	// log writes to the console and to head, which is how the output file starts.
	log  *sdpaLog
	head bytes.Buffer
	// The ends of the stages.
	began, read, solved time.Time
}

// Run does what the variant's program would with args, and returns its exit code.
func (v Variant) Run(ctx context.Context, h Host, args []string) int {
	r := &sdpaRun{host: h, console: h.console(), began: time.Now()}
	return r.console.exit(r.carryOut(ctx, v, args), sdpaFailure)
}

func (r *sdpaRun) carryOut(ctx context.Context, v Variant, args []string) int {
	r.log = &sdpaLog{printers: []*report.Printer{r.console.Printer, report.NewPrinter(&r.head)}, wide: v != SDPA}
	r.log.printf("%s stand-in (this is sdlcpsolve) start at [%s]\n", strings.ReplaceAll(strings.ToUpper(string(v)), "_", "-"), r.began.Format(time.ANSIC))
	if slices.Contains(args, "--version") {
		return sdpaVerdict
	}
	var err error
	r.arguments, err = parseSDPAArguments(args)
	if err != nil {
		defer r.console.Printf(sdpaUsage, v)
		return r.console.fail(sdpaFailure, err)
	}
	r.parameters, err = v.parameters(r.arguments.preset == stablePreset, r.arguments.parameters)
	if err != nil {
		return r.console.fail(sdpaFailure, err)
	}
	if r.parameters.exhaustive {
		r.console.note(textfile.Warning{File: r.arguments.parameters, Message: "an epsilon is zero, so the solve went as far as it could, and is judged by the default"})
	}
	a, err := r.run(ctx)
	switch {
	case err != nil:
		return r.console.fail(sdpaFailure, err)
	case a.Status == solver.Interrupted:
		return sdpaSignal
	default:
		return sdpaVerdict
	}
}

func (r *sdpaRun) run(ctx context.Context) (answer, error) {
	args, options := r.arguments, newOptions(r.parameters.tolerance(), r.parameters.maxIteration)
	options.Threads = args.threads
	options.PrimalRayResidual, options.DualRayResidual = r.parameters.rayResidual(), r.parameters.rayResidual()
	problem, err := r.console.readProblem(args.data, textfile.SDPA)
	if err == nil {
		err = r.console.readStart(args.start, problem, &options)
	}
	if err != nil {
		return answer{}, err
	}
	file, err := output.PrepareInPlace(args.out, args.data)
	if err != nil {
		return answer{}, err
	}
	r.read = time.Now()

	r.log.begin(args)
	a, err := r.decide(ctx, problem, options)
	if err != nil {
		return a, err
	}
	r.solved = time.Now()
	r.log.verdict(a, problem.N(), r.parameters.formats[infPrint], r.solved.Sub(r.began))
	err = file.Write(func(w io.Writer) error { return r.writeOutput(w, problem, a) })
	r.printClosing(r.console.Printer, a, "")
	r.console.printNotes()
	if err != nil {
		return a, fmt.Errorf("cannot write to %s: %w", args.out, err)
	}
	return a, nil
}

func (r *sdpaRun) writeOutput(w io.Writer, problem *sdlcp.Conic, a answer) error {
	buffer := bufio.NewWriter(w)
	out, formats := report.NewPrinter(buffer), r.parameters.formats
	out.Printf("%s", &r.head)
	r.parameters.print(out)
	r.printTimes(out)
	point := a.Solution
	printVector(out, "xVec", point.Variables, formats[xVecPrint])
	printMatrix(out, "xMat", problem.Blocks, point.X, formats[xMatPrint])
	printMatrix(out, "yMat", problem.Blocks, point.Y, formats[yMatPrint])
	r.printClosing(out, a, "  ")
	return buffer.Flush()
}
