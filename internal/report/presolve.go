package report

import (
	"cmp"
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
	return cmp.Or(map[presolve.NoteCode]string{
		presolve.SplitIntoCliques:        "split large sparse blocks into " + counted(note.Figure, "clique", "cliques"),
		presolve.SolvedEqualities:        "solved " + counted(note.Figure, "pair of opposite inequalities as an equality", "pairs of opposite inequalities as equalities"),
		presolve.HeldEqualities:          "joined " + counted(note.Figure, "pair of opposite inequalities into an equality", "pairs of opposite inequalities into equalities"),
		presolve.JoinedSplits:            "joined the halves of " + counted(note.Figure, "free variable", "free variables"),
		presolve.DroppedRows:             "dropped " + counted(note.Figure, "row that no variable enters", "rows that no variable enters"),
		presolve.ConfinedToFace:          "confined Y to the face of " + counted(note.Figure, "semidefinite constraint", "semidefinite constraints"),
		presolve.DroppedConstraints:      "dropped " + counted(note.Figure, "empty or dependent constraint", "empty or dependent constraints"),
		presolve.Equilibrated:            fmt.Sprintf("scaled rows and variables by factors that span %.0e", note.Figure),
		presolve.FoundArrows:             "took " + counted(note.Figure, "arrow block as a second-order cone", "arrow blocks as second-order cones"),
		presolve.Dualised:                "took the dual form, which has " + counted(note.Figure, "variable", "variables"),
		presolve.Balanced:                "scaled rows to balance X against Y",
		presolve.FoundIndefiniteConstant: "found a constant part of X that is not semidefinite",
		presolve.FoundContradiction:      "found constraints on Y that contradict each other",
	}[note.Code], note.Code)
}

func counted(n float64, singular, plural string) string {
	if n == 1 {
		return "1 " + singular
	}
	return fmt.Sprintf("%.0f %s", n, plural)
}
