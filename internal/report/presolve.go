package report

import (
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
)

func printPresolve(p *Printer, notes []presolve.Note) {
	label := "presolve"
	for _, note := range notes {
		p.wrapped(label, notePhrase(note))
		label = ""
	}
}

func presolveField(notes []presolve.Note) Field {
	return array("presolve", notes, func(name string, note presolve.Note) Field { return Text(name, notePhrase(note)) })
}

func notePhrase(note presolve.Note) string {
	switch note.Code {
	case presolve.SplitIntoCliques:
		return "split large sparse blocks into " + counted(note.Figure, "clique", "cliques")
	case presolve.SolvedEqualities:
		return "solved " + counted(note.Figure, "pair of opposite inequalities as an equality", "pairs of opposite inequalities as equalities")
	case presolve.HeldEqualities:
		return "joined " + counted(note.Figure, "pair of opposite inequalities into an equality", "pairs of opposite inequalities into equalities")
	case presolve.JoinedSplits:
		return "joined the halves of " + counted(note.Figure, "free variable", "free variables")
	case presolve.DroppedRows:
		return "dropped " + counted(note.Figure, "row that no variable enters", "rows that no variable enters")
	case presolve.ConfinedToFace:
		return "confined Y to the face of " + counted(note.Figure, "semidefinite constraint", "semidefinite constraints")
	case presolve.DroppedConstraints:
		return "dropped " + counted(note.Figure, "empty or dependent constraint", "empty or dependent constraints")
	case presolve.Equilibrated:
		return fmt.Sprintf("scaled rows and variables by factors that span %.0e", note.Figure)
	case presolve.FoundArrows:
		return "took " + counted(note.Figure, "arrow block as a second-order cone", "arrow blocks as second-order cones")
	case presolve.Dualised:
		return "took the dual form, which has " + counted(note.Figure, "variable", "variables")
	case presolve.Balanced:
		return "scaled rows to balance X against Y"
	case presolve.FoundIndefiniteConstant:
		return "found a constant part of X that is not semidefinite"
	case presolve.FoundContradiction:
		return "found constraints on Y that contradict each other"
	}
	return note.Code
}

func counted(n float64, singular, plural string) string {
	if n == 1 {
		return "1 " + singular
	}
	return fmt.Sprintf("%.0f %s", n, plural)
}
