package schur

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// A term of the linear part is dense if over leastDense variables enter it, and over densePerRoot times the root of their number.
	leastDense, densePerRoot = 500, 5
	// Such terms are set apart if there is at most one for so many variables.
	variablesPerDense = 50
)

// omissions are the terms of the linear part that the pattern of a sparse matrix leaves out.
type omissions struct {
	// terms marks them all: the dense ones, which are also listed in order, and those of the equalities that are not needed.
	terms []bool
	dense []int32
}

func findOmissions[T any](m *model.Model[T]) omissions {
	o := omissions{memory.Make[bool](termCount(m)), denseTerms(m)}
	for k, needed := range neededEqualities(m, o.dense) {
		o.terms[k] = !needed
	}
	for _, term := range o.dense {
		o.terms[term] = true
	}
	return o
}

// denseTerms returns the terms of the linear part that would each fill in a large part of the Schur matrix, if they are few.
func denseTerms[T any](m *model.Model[T]) (dense []int32) {
	if m.M <= leastDense {
		return nil
	}
	count := memory.Make[int32](termCount(m))
	for i := range m.M {
		termsOf(m, i, func(term int32, _ []int32, _ []T) { count[term]++ })
	}
	least := max(leastDense, densePerRoot*math.Sqrt(float64(m.M)))
	for term, variables := range count {
		if float64(variables) > least {
			dense = append(dense, int32(term))
		}
	}
	if len(dense)*variablesPerDense > m.M {
		return nil
	}
	return dense
}

// without returns the cliques with some of them empty.
func without(cliques supernodal.Cliques, emptied []bool) supernodal.Cliques {
	if !slices.Contains(emptied, true) {
		return cliques
	}
	rest := linalg.NewSparse[struct{}](cliques.Rows(), cliques.Nonzeros())
	for c := range cliques.Rows() {
		if members, values := cliques.Row(c); c >= len(emptied) || !emptied[c] {
			rest.Index, rest.Value = append(rest.Index, members...), append(rest.Value, values...)
		}
		rest.EndRow()
	}
	return rest
}
