package standin

import (
	"math"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// sdpaLog is what SDPA's standard output and its output file have in common.
type sdpaLog struct {
	printers []*report.Printer
	// wide tells that the variant has more digits than float64, and reports its precision.
	wide bool
	// iterations counts through all the solves of a run, and earlier through those before this one.
	iterations, earlier int
	logMu0, logTheta    float64
}

func (l *sdpaLog) printf(format string, args ...any) {
	for _, p := range l.printers {
		p.Printf(format, args...)
	}
}

func (l *sdpaLog) begin(args sdpaArguments) {
	for _, file := range [...]struct{ role, path string }{{"param", args.parameters}, {"data", args.data}, {"init", args.start}, {"out", args.out}} {
		if file.path != "" {
			l.printf("%-5s is %s\n", file.role, report.Printable(file.path))
		}
	}
	l.printf("   mu      thetaP  thetaD  objP      objD      alphaP  alphaD  beta \n")
}

func (l *sdpaLog) Start(setup solver.Setup) { l.logMu0, l.logTheta = math.Log(setup.Mu0), 0 }

// Iteration gives the relative residuals as thetaP and thetaD, and the factor by which θ fell as beta.
func (l *sdpaLog) Iteration(r solver.Record) {
	const digits, betaDigits = 2, 3
	logTheta, step := r.Log10Theta*math.Ln10, stepLength(r)
	l.iterations = l.earlier + r.Iteration
	l.printf("%2d %s %s %s %+.2e %+.2e %.1e %.1e %s\n", l.iterations, number.Exp(l.logMu0+logTheta).Rounded(digits),
		r.PrimalResidual.Rounded(digits), r.DualResidual.Rounded(digits), r.PrimalObjective.Float64(), r.DualObjective.Float64(),
		step, step, number.Exp(logTheta-l.logTheta).Rounded(betaDigits))
	l.logTheta = logTheta
}

func (l *sdpaLog) verdict(a answer, n int, format printFormat, elapsed time.Duration) {
	m := a.measures
	l.printf("\nphase.value  = %-10s\n   Iteration = %d\n", a.phase, l.iterations)
	for _, line := range [...]struct {
		label string
		value number.Number
	}{
		{"          mu", times(m.complementarity, 1/float64(n))},
		{"relative gap", a.relativeGap},
		{"        gap ", m.gap},
		{"     digits ", number.Of(-a.relativeGap.Log() / math.Ln10)},
		{"objValPrimal", m.PrimalObjective},
		{"objValDual  ", m.DualObjective},
		{"p.feas.error", m.primalResidual},
		{"d.feas.error", m.dualResidual},
	} {
		l.printf("%s = %s\n", line.label, format.of(line.value))
	}
	if l.wide {
		l.printf("relative eps = %s\n", format.of(number.Exp(-float64(a.Digits)*math.Ln10)))
	}
	l.printf("total time   = %f\n", elapsed.Seconds())
}

// printTimes leaves out the rows for the parts of SDPA's own iteration.
func (r *sdpaRun) printTimes(out *report.Printer) {
	loop := r.solved.Sub(r.read)
	out.Printf("\n                         Time(sec)  Ratio(%% : MainLoop) \n")
	row := func(name string, d time.Duration) {
		out.Printf(" %-15s =       %f,  %f\n", name, d.Seconds(), 100*float64(d)/float64(max(loop, 1)))
	}
	row("Main Loop", loop)
	row("File Read", r.read.Sub(r.began))
	row("Total", r.solved.Sub(r.began))
	out.Printf("\n")
}

// printClosing is indented in the output file, where callers take its first line for the end of yMat.
func (r *sdpaRun) printClosing(out *report.Printer, a answer, indent string) {
	row := func(name string, d time.Duration) { out.Printf("%s%16s = %f\n", indent, name, d.Seconds()) }
	row("main loop time", r.solved.Sub(r.read))
	row("total time", r.solved.Sub(r.began))
	row("file  check time", 0)
	row("file change time", 0)
	row("file   read time", r.read.Sub(r.began))
	if r.arguments.dimacs {
		out.Printf("\n* DIMACS_ERRORS * \n")
		for i, meaning := range [...]string{"Y's equations", "Y's cone", "X's equations", "X's cone", "gap between the objectives", "<X,Y>"} {
			out.Printf("err%d = %s  [%s]\n", i+1, r.parameters.formats[infPrint].of(a.measures.DIMACS[i]), meaning)
		}
		out.Printf("\n")
	}
	out.Printf("SDPA end at [%s]\nALL TIME = %f\n", time.Now().Format(time.ANSIC), time.Since(r.began).Seconds())
}
