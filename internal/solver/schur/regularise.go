package schur

import "github.com/sdlcpsolve/sdlcpsolve/internal/linalg"

// regularisation is how many rounding errors are added to the Schur matrix's
// diagonal. Its least eigenvalues are noise near a degenerate solution; lifted
// above that, they cannot amplify errors, and refinement recovers what was lost.
const regularisation = 100

// regularise lifts a diagonal entry, and returns the size of its rounding error. A constraint
// with no entries gets a tiny one: its variable stays put, or runs off at once if that pays.
func regularise[T any](e *linalg.Engine[T], entry *T) (noise T) {
	if !e.Less(e.Zero, e.Abs(*entry)) {
		*entry = e.Add(*entry, e.Mul(e.Epsilon(), e.Epsilon()))
	}
	noise = e.Mul(e.Epsilon(), e.Abs(*entry))
	*entry = e.Add(*entry, e.Mul(e.From(regularisation), noise))
	return noise
}
