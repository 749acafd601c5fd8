package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// printModel stands in for the sizes and blocks of an SDP.
func printModel(p *Printer, problem sdlcp.Problem) {
	model, form := problem.(*sdlcp.Conic), restate.ForFiles(problem)
	sdp := form.Shape(problem)
	p.wrapped("size", fmt.Sprintf("%s; %s, %s, %s", senseOf(model),
		count(sdlcp.Dimension(model.VariableCones()), "variable"), count(sdlcp.Dimension(model.Blocks), "constraint"), count(model.Nonzeros(), "nonzero")))
	p.wrapped("variables", describeCones(model.VariableCones()))
	p.wrapped("constraints", describeCones(model.Blocks))
	p.wrapped("restated", fmt.Sprintf("the %s, as an SDP with m = %d, n = %d", restatedSide(form), sdp.M(), sdp.N()))
}

func senseOf(model *sdlcp.Conic) string {
	if model.Maximise {
		return "maximise"
	}
	return "minimise"
}

func restatedSide(e *restate.Map) string {
	if e.Dualised() {
		return "dual"
	}
	return "primal"
}

// describeCones gives a phrase for each kind, in the order of the kinds.
func describeCones(cones []sdlcp.Block) string {
	sizes := map[sdlcp.Cone][]int{}
	for _, c := range cones {
		sizes[c.Cone] = append(sizes[c.Cone], c.Size)
	}
	// Vectors come before matrices, and of vectors first those that are free or zero.
	rank := func(c sdlcp.Cone) int {
		return slices.Index([]bool{c == sdlcp.Free || c == sdlcp.Zero, !c.IsMatrix(), true}, true)
	}
	var phrases []string
	for _, kind := range slices.SortedFunc(maps.Keys(sizes), func(a, b sdlcp.Cone) int { return cmp.Or(rank(a)-rank(b), int(a-b)) }) {
		phrases = append(phrases, describeKind(kind, sizes[kind]))
	}
	if len(phrases) == 0 {
		return "none"
	}
	return strings.Join(phrases, "; ")
}

func describeKind(kind sdlcp.Cone, sizes []int) string {
	var things string
	switch {
	case kind.IsMatrix():
		things = counted(float64(len(sizes)), sdlcp.ConeName(kind)+" matrix", sdlcp.ConeName(kind)+" matrices") + " of order"
	case kind.IsCurved():
		things = count(len(sizes), sdlcp.ConeName(kind)+" cone") + " of size"
	default:
		total := 0
		for _, size := range sizes {
			total += size
		}
		return fmt.Sprintf("%d %v", total, sdlcp.ConeName(kind))
	}
	least, most := slices.Min(sizes), slices.Max(sizes)
	if least == most {
		return fmt.Sprintf("%s %d", things, most)
	}
	return fmt.Sprintf("%s %d to %d", things, least, most)
}

func conesField(name string, cones []sdlcp.Block) Field {
	return array(name, groupBySize(cones, func(c sdlcp.Block) int { return c.Size }), func(name string, g group[sdlcp.Block]) Field {
		return Literal(name, Fields{Text("cone", strings.ReplaceAll(strings.ToLower(sdlcp.ConeName(g.of.Cone)), "-", "_")), Int("size", g.of.Size), Int("count", g.count)}.JSON())
	})
}

// modelFields is what info says in JSON of a conic model alone.
func modelFields(problem sdlcp.Problem) Fields {
	form := restate.ForFiles(problem)
	if form == nil {
		return nil
	}
	model, sdp := problem.(*sdlcp.Conic), form.Shape(problem)
	return Fields{
		Text("sense", senseOf(model)),
		conesField("variables", model.VariableCones()),
		conesField("constraints", model.Blocks),
		Literal("restated", Fields{Text("side", restatedSide(form)), Int("m", sdp.M()), Int("n", sdp.N())}.JSON()),
	}
}
