package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/bridge"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/conic"
)

// printModel stands in for the sizes and blocks of an SDP.
func printModel(p *Printer, problem *sdlcpsolve.Problem) {
	model, sdp := bridge.Model(problem), bridge.Data(problem)
	p.wrapped("size", fmt.Sprintf("%s; %s, %s, %s", senseOf(model),
		count(conic.Dimension(model.Variables), "variable"), count(conic.Dimension(model.Constraints), "constraint"), count(model.Nonzeros(), "nonzero")))
	p.wrapped("variables", describeCones(model.Variables))
	p.wrapped("constraints", describeCones(model.Constraints))
	p.wrapped("restated", fmt.Sprintf("the %s, as an SDP with m = %d, n = %d", restatedSide(bridge.Embedding(problem)), sdp.M(), sdp.N()))
}

func senseOf(model *conic.Model) string {
	if model.Maximise {
		return "maximise"
	}
	return "minimise"
}

func restatedSide(e *conic.Embedding) string {
	if e.Dualised {
		return "dual"
	}
	return "primal"
}

// describeCones gives a phrase for each kind, in the order of the kinds.
func describeCones(cones []conic.Cone) string {
	var sizes [conic.Hermitian + 1][]int
	for _, c := range cones {
		sizes[c.Kind] = append(sizes[c.Kind], c.Size)
	}
	var phrases []string
	for kind, of := range sizes {
		if len(of) > 0 {
			phrases = append(phrases, describeKind(conic.Kind(kind), of))
		}
	}
	if len(phrases) == 0 {
		return "none"
	}
	return strings.Join(phrases, "; ")
}

func describeKind(kind conic.Kind, sizes []int) string {
	var things string
	switch {
	case kind.IsMatrix():
		things = counted(float64(len(sizes)), kind.String()+" matrix", kind.String()+" matrices") + " of order"
	case kind == conic.SecondOrder || kind == conic.Rotated:
		things = count(len(sizes), kind.String()+" cone") + " of size"
	default:
		total := 0
		for _, size := range sizes {
			total += size
		}
		return fmt.Sprintf("%d %v", total, kind)
	}
	least, most := slices.Min(sizes), slices.Max(sizes)
	if least == most {
		return fmt.Sprintf("%s %d", things, most)
	}
	return fmt.Sprintf("%s %d to %d", things, least, most)
}

func conesField(name string, cones []conic.Cone) Field {
	return array(name, groupBySize(cones, func(c conic.Cone) int { return c.Size }), func(name string, g group[conic.Cone]) Field {
		return Literal(name, Fields{Text("cone", strings.ReplaceAll(strings.ToLower(g.of.Kind.String()), "-", "_")), Int("size", g.of.Size), Int("count", g.count)}.JSON())
	})
}

// modelFields is what info says in JSON of a conic model alone.
func modelFields(problem *sdlcpsolve.Problem) Fields {
	model, sdp := bridge.Model(problem), bridge.Data(problem)
	if model == nil {
		return nil
	}
	return Fields{
		Text("sense", senseOf(model)),
		conesField("variables", model.Variables),
		conesField("constraints", model.Constraints),
		Literal("restated", Fields{Text("side", restatedSide(bridge.Embedding(problem))), Int("m", sdp.M()), Int("n", sdp.N())}.JSON()),
	}
}
