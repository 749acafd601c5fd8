// Generate writes random SDPs of the kinds that people solve today, in SDPA's sparse format.
//
//	generate [-seed N] [-scale S] FAMILY       one problem, to standard output
//	generate [-seed N] [-scale S] -to FOLDER   one of each family
//	generate theta|maxcut VERTICES EDGES
//	generate chain BLOCKS ORDER
//
// The scale multiplies a family's natural size: its vertices, variables or sensors. At scale 1, CSDP takes seconds for each.
// The same arguments give the same problem.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

var families = map[string]func(source) *builder{
	"code": code, "stable": stable, "clusters": clusters, "completion": completion,
	"quartic": quartic, "hierarchy": hierarchy, "chained": chained, "multiplier": multiplier, "npa": npa,
	"sensors": sensors, "grid": grid, "banded": banded,
	"lyapunov": lyapunov, "phase": phase, "entangled": entangled, "arrows": arrows, "minimax": minimax,
}

func main() {
	if err := generate(os.Stdout, os.Args[1:]); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(1)
	}
}

func generate(out io.Writer, args []string) error {
	flags := flag.NewFlagSet("generate", flag.ContinueOnError)
	seed := flags.Uint64("seed", 1, "`number` that picks the instance")
	scale := flags.Float64("scale", 1, "`factor` on a family's natural size")
	folder := flags.String("to", "", "write every family to this `folder`")
	if err := flags.Parse(args); err != nil {
		return err
	}
	newSource := func() source { return source{rand.New(rand.NewPCG(*seed, 0)), *scale} }
	names := slices.Sorted(maps.Keys(families))
	args = flags.Args()
	switch {
	case !(*scale > 0) || math.IsInf(*scale, 0):
		return errors.New("want a positive scale")
	case *folder != "" && len(args) == 0:
		for _, name := range names {
			if err := writeFile(*folder, name, families[name](newSource())); err != nil {
				return err
			}
		}
		return nil
	case *folder == "" && len(args) == 1 && families[args[0]] != nil:
		return sdpa.WriteSparse(out, families[args[0]](newSource()).problem())
	case *folder == "" && len(args) == 3:
		b, err := ofExactSize(newSource(), args[0], args[1], args[2])
		if err != nil {
			return err
		}
		return sdpa.WriteSparse(out, b.problem())
	default:
		return fmt.Errorf("want -to FOLDER; or theta, maxcut or chain with two sizes; or one of %s", strings.Join(names, ", "))
	}
}

func writeFile(folder, name string, b *builder) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	file, err := os.Create(filepath.Join(folder, name+".dat-s"))
	if err != nil {
		return err
	}
	return errors.Join(sdpa.WriteSparse(file, b.problem()), file.Close())
}

// ofExactSize makes the problems that take two sizes in place of a scale.
func ofExactSize(s source, kind, first, second string) (*builder, error) {
	n, nErr := strconv.Atoi(first)
	count, countErr := strconv.Atoi(second)
	valid := nErr == nil && countErr == nil && n > 0 && count >= 0
	switch {
	case kind == "chain" && valid && count > 0:
		return chain(s, n, count), nil
	case kind == "chain":
		return nil, errors.New("want a positive number of blocks, and a positive order")
	case kind != "theta" && kind != "maxcut":
		return nil, fmt.Errorf("only theta, maxcut and chain take sizes, and %s does not", kind)
	case !valid || count > n*(n-1)/2:
		return nil, errors.New("want n > 0 vertices, and from 0 to n(n−1)/2 edges")
	case kind == "theta":
		return theta(n, randomEdges(s, n, count)), nil
	default:
		return maxCut(n, randomEdges(s, n, count)), nil
	}
}
