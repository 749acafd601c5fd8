package report

import "github.com/sdlcpsolve/sdlcpsolve/internal/solver"

// Solitude says why only one process of a cluster is at work.
func Solitude(reason solver.Solitude) string {
	const alone = ", so the first process works alone"
	return [...]string{
		solver.AloneOnSDLCP:   "a general SDLCP's matrix is not distributed" + alone,
		solver.AloneSplitting: "splitting has no Schur matrix" + alone + "; --method fast does not split",
		solver.AloneInDigits:  "the run needs more than ScaLAPACK's 16 digits" + alone + ", and holds the whole Schur matrix",
		solver.AloneOnSparse:  "the Schur matrix is sparse" + alone,
	}[reason]
}
