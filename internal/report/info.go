package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// Info is what can be said of a problem without solving it.
type Info struct {
	File       string
	Problem    sdlcp.Problem
	Inspection solver.Inspection
	// MemoryLimit is zero when there is none.
	MemoryLimit int64
}

// Write gives the description as JSON or as a table.
func (i Info) Write(config Config) error {
	p := NewPrinter(config.Out)
	if config.Format == JSON {
		p.object(i.fields())
	} else {
		i.print(p)
	}
	return p.Err()
}

func (i Info) print(p *Printer) {
	after, s := i.Inspection, sparsityOf(i.Problem)
	p.Printf(labelled, "file", Printable(i.File))
	data, constant, each := i.Problem, "F_0", "nonzeros in F_i"
	if sdlcp.FormatOf(i.Problem) != sdlcp.SDPA {
		printModel(p, i.Problem)
		constant, each = "b", "in a column of A"
	} else {
		printProblem(p, data)
		p.wrapped("block sizes", describeGroups(groupBlocks(data.Structure())))
	}
	if isGeneral(data) {
		constant, each = "r", "in an equation"
	}
	p.Printf(labelled, "density", fmt.Sprintf("%.3g%%, with %s in %s", 100*s.density, count(s.constant, "nonzero"), constant))
	if s.constraints > 0 {
		p.Printf(labelled, each, fmt.Sprintf("least %d, median %d, most %d", s.least, s.median, s.most))
	}
	printPresolve(p, after.Presolve)
	if len(after.Presolve) == 0 {
		p.Printf(labelled, "presolve", "no change")
	}
	solved := fmt.Sprintf("m = %d, n = %d: %s and %s", after.M, after.N, count(after.Diagonal, "lone row"), count(after.Blocks, "connected block"))
	if after.Blocks > 0 {
		solved += fmt.Sprintf(", the largest of size %d", after.LargestBlock)
	}
	if after.Cones > 0 {
		solved += fmt.Sprintf("; %s, the largest of size %d", count(after.Cones, "second-order cone"), after.LargestCone)
	}
	p.wrapped("as solved", solved)
	schur := i.schur()
	if after.Splits {
		schur += "; the solve begins with method split, which needs none"
	}
	p.Printf(labelled, "Newton matrix", schur)
	memory := "about " + describeBytes(after.Memory)
	if i.MemoryLimit > 0 {
		memory += "; the limit is " + describeBytes(i.MemoryLimit)
	}
	p.Printf(labelled, "memory", memory)
}

func (i Info) fields() Fields {
	after, s := i.Inspection, sparsityOf(i.Problem)
	data := i.Problem
	m, n := sdlcp.Size(i.Problem)
	return slices.Concat(Fields{
		Text("file", i.File),
		Int("m", m),
		Int("n", n),
		Int("equations", s.constraints).When(isGeneral(data)),
		array("blocks", groupBlocks(data.Structure()), func(name string, g group[sdlcp.Block]) Field {
			return Literal(name, Fields{Int("size", g.of.Size), Literal("diagonal", fmt.Sprint(g.of.IsVector())), Int("count", g.count)}.JSON())
		}).When(sdlcp.FormatOf(i.Problem) == sdlcp.SDPA),
		Int("nonzeros", s.nonzeros),
		Int("constant_nonzeros", s.constant),
		Literal("constraint_nonzeros", Fields{Int("least", s.least), Int("median", s.median), Int("most", s.most)}.JSON()).When(s.constraints > 0),
		Float("density", s.density),
		presolveField(after.Presolve),
		Literal("as_solved", Fields{
			Int("m", after.M), Int("n", after.N), Int("lone_rows", after.Diagonal), Int("blocks", after.Blocks), Int("largest_block", after.LargestBlock),
			Int("second_order_cones", after.Cones), Int("largest_cone", after.LargestCone),
		}.JSON()),
		Text("schur", i.schur()),
		Literal("splits", fmt.Sprint(after.Splits)),
		Literal("memory_bytes", fmt.Sprint(after.Memory)),
		Literal("memory_limit_bytes", fmt.Sprint(i.MemoryLimit)).When(i.MemoryLimit > 0),
	}, modelFields(i.Problem))
}

func (i Info) schur() string {
	if i.Inspection.SparseSchur {
		return "sparse"
	}
	return "dense"
}

func describeGroups(groups []group[sdlcp.Block]) string {
	const most = 16
	var parts []string
	for _, g := range groups[:min(len(groups), most)] {
		part := fmt.Sprint(g.of.Size)
		if g.of.IsVector() {
			part += " diagonal"
		}
		if g.count > 1 {
			part += fmt.Sprintf(" (×%d)", g.count)
		}
		parts = append(parts, part)
	}
	if len(groups) > most {
		parts = append(parts, "and "+count(len(groups)-most, "smaller size"))
	}
	return strings.Join(parts, ", ")
}

// describeBytes uses powers of 1000.
func describeBytes(bytes int64) string {
	// From roundsUp on, three digits would show as 1e+03.
	const kilo, roundsUp = 1000, 999.5
	size, units := float64(bytes), []string{"bytes", "kB", "MB", "GB", "TB", "PB", "EB"}
	for size >= roundsUp {
		size, units = size/kilo, units[1:]
	}
	return fmt.Sprintf("%.3g %s", size, units[0])
}
