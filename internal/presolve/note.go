package presolve

// Note is one thing that presolve did or found.
type Note struct {
	Code NoteCode
	// Figure is the number that the code's comment names, or zero.
	Figure float64
}

// NoteCode names a kind of note.
type NoteCode = string

// The kinds of note.
const (
	// SplitIntoCliques counts those that took the place of large sparse blocks, before the rules were applied.
	SplitIntoCliques NoteCode = "split_into_cliques"
	// SolvedEqualities counts the equalities that each eliminated a variable.
	SolvedEqualities NoteCode = "solved_equalities"
	// HeldEqualities counts those that became equalities of the Newton system.
	HeldEqualities NoteCode = "held_equalities"
	// JoinedSplits counts the free variables that were written as differences of two.
	JoinedSplits NoteCode = "joined_splits"
	// DroppedRows counts the rows of X that no variable enters.
	DroppedRows NoteCode = "dropped_rows"
	// ConfinedToFace counts the semidefinite constraints whose null space Y was confined to.
	ConfinedToFace NoteCode = "confined_to_face"
	// DroppedConstraints counts the empty or dependent F_i.
	DroppedConstraints NoteCode = "dropped_constraints"
	// Equilibrated gives the span of the factors that rows and variables were scaled by.
	Equilibrated NoteCode = "equilibrated"
	// FoundArrows counts the arrow-shaped blocks that became cones of vectors.
	FoundArrows NoteCode = "found_arrows"
	// Dualised says that X and Y changed places, and counts the variables of that form.
	Dualised NoteCode = "dualised"
	// Balanced says that rows were scaled to balance X against Y.
	Balanced NoteCode = "balanced"
	// FoundIndefiniteConstant says that a part of X that no variable enters is not semidefinite.
	FoundIndefiniteConstant NoteCode = "found_indefinite_constant"
	// FoundContradiction says that the equations F_i•Y = c_i contradict each other.
	FoundContradiction NoteCode = "found_contradiction"
)

func counted(code NoteCode, count int) Note { return Note{code, float64(count)} }
