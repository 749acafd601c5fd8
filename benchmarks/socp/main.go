// Socp times solves of second-order cone programs beside ECOS and CVXOPT, reading aside, and prints a Markdown table.
// Each peer gets the problem as stated and as its dual, and its faster run counts.
package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
)

var (
	//go:embed ecos.R
	ecosScript string
	//go:embed conelp.py
	cvxoptScript string
)

// agreement is how near to our objective a peer's must be, for its run to count.
const agreement = 1e-4

type plan struct {
	binary, python string
	runs           int
	timeout        time.Duration
}

// outcome is a solver's best time. A run that is not optimal came near the objective, but not to its own tolerance.
type outcome struct {
	seconds, objective float64
	optimal            bool
}

func (o outcome) String() string {
	switch {
	case math.IsInf(o.seconds, 1):
		return "–"
	case o.optimal:
		return fmt.Sprintf("%.3f", o.seconds)
	default:
		return fmt.Sprintf("%.3f*", o.seconds)
	}
}

func main() {
	var p plan
	flag.StringVar(&p.binary, "binary", "bin/sdlcpsolve", "`path` of sdlcpsolve")
	flag.StringVar(&p.python, "python", "/usr/bin/python3", "`path` of a Python that has CVXOPT")
	flag.IntVar(&p.runs, "runs", 5, "`runs` of a short solve; the best counts")
	flag.DurationVar(&p.timeout, "timeout", time.Minute, "stop a peer after this `time`")
	flag.Parse()
	fmt.Println("| Problem | sdlcpsolve | ECOS | CVXOPT | Ratio |\n|---|--:|--:|--:|--:|")
	logSum := 0.0
	for _, path := range flag.Args() {
		ratio, err := p.compare(path)
		if err != nil {
			fmt.Fprintf(os.Stderr, "socp: %s: %v\n", path, err)
			os.Exit(1)
		}
		logSum += math.Log(ratio)
	}
	fmt.Printf("| Geometric mean | | | | %.2f |\n", math.Exp(logSum/float64(flag.NArg())))
}

// compare prints a row, and returns our time over the faster peer's.
func (p plan) compare(path string) (float64, error) {
	problem, err := format.ReadProblemFile(path, textfile.Options{})
	if err != nil {
		return 0, err
	}
	if sdlcp.FormatOf(problem) == sdlcp.SDPA {
		return 0, errors.New("this is no CBF or MAT file")
	}
	model := sdlcp.TripletsOf(problem.(*sdlcp.Conic))
	ours, err := p.ours(path)
	if err != nil {
		return 0, err
	}
	ecos, err := p.peer(model, ours, p.timeout, "Rscript", "-e", "source('ecos.R')", strconv.Itoa(p.runs))
	if err != nil {
		return 0, err
	}
	// CVXOPT's dense matrices can take hours, so it is stopped once it has clearly lost.
	const startUp, patience = 3 * time.Second, 2
	limit := min(p.timeout, startUp+time.Duration(patience*min(ecos.seconds, p.timeout.Seconds())*float64(time.Second)))
	cvxopt, err := p.peer(model, ours, limit, p.python, "-c", cvxoptScript)
	ratio := ours.seconds / min(ecos.seconds, cvxopt.seconds, p.timeout.Seconds())
	fmt.Printf("| %s | %s | %s | %s | %.2f |\n", filepath.Base(path), ours, ecos, cvxopt, ratio)
	return ratio, err
}

func (p plan) ours(path string) (outcome, error) {
	best := outcome{seconds: math.Inf(1)}
	for range p.runs {
		printed, err := exec.Command(p.binary, "solve", path, "--format", "json").Output()
		if err != nil {
			return best, err
		}
		var result struct {
			Seconds   float64     `json:"seconds"`
			Objective json.Number `json:"primal_objective"`
		}
		if err := json.Unmarshal(printed, &result); err != nil {
			return best, err
		}
		best.seconds, best.optimal = min(best.seconds, result.Seconds), true
		best.objective, err = result.Objective.Float64()
		if err != nil {
			return best, err
		}
	}
	return best, nil
}

// peer runs a command on both forms. One that fails, takes too long or finds another objective has no time.
func (p plan) peer(model *sdlcp.Triplets, ours outcome, limit time.Duration, command ...string) (outcome, error) {
	best := outcome{seconds: math.Inf(1)}
	if _, err := exec.LookPath(command[0]); err != nil {
		return best, err
	}
	folder, err := os.MkdirTemp("", "socp")
	if err != nil {
		return best, err
	}
	defer os.RemoveAll(folder)
	if err := os.WriteFile(filepath.Join(folder, "ecos.R"), []byte(ecosScript), 0o666); err != nil {
		return best, err
	}
	for _, dual := range []bool{false, true} {
		f, err := formOf(model, dual)
		if err != nil {
			return best, err
		}
		if err := f.write(folder); err != nil {
			return best, err
		}
		run, ok := runIn(folder, limit, command)
		if ok && run.seconds < best.seconds && math.Abs(f.offset+f.sign*run.objective-ours.objective) <= agreement*(1+math.Abs(ours.objective)) {
			best = run
		}
	}
	return best, nil
}

func runIn(folder string, limit time.Duration, command []string) (run outcome, ok bool) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	process := exec.CommandContext(ctx, command[0], command[1:]...)
	process.Dir = folder
	printed, err := process.Output()
	if err != nil {
		return run, false
	}
	_, err = fmt.Sscan(string(printed), &run.seconds, &run.objective, &run.optimal)
	return run, err == nil
}
