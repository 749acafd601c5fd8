package split

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// ruizSweeps is how many times the weights are adjusted.
	ruizSweeps = 4
	// An equality has nothing to balance, so it is given the weight that all but enforces it in each step.
	equalityWeight = 30
)

// equilibrate returns a weight for each entry, by Ruiz's method. To keep the cones, it is the same throughout a part.
// The scales of the rows do not matter, since the Gram matrix undoes them.
func equilibrate[T any](e *linalg.Engine[T], s space, rows linalg.Sparse[T]) []T {
	weights, largest := memory.Make[float64](s.length()), memory.Make[float64](s.length())
	for i := range weights {
		weights[i] = 1
	}
	sizes := memory.Make[float64](len(rows.Value))
	for k, value := range rows.Value {
		sizes[k] = math.Abs(e.Float(value))
	}
	for range ruizSweeps {
		clear(largest)
		for i := range rows.Rows() {
			positions, row, norm := rows.Index[rows.Start[i]:rows.Start[i+1]], sizes[rows.Start[i]:], math.SmallestNonzeroFloat64
			for k, at := range positions {
				norm = max(norm, row[k]*weights[at])
			}
			for k, at := range positions {
				largest[at] = max(largest[at], row[k]*weights[at]/norm)
			}
		}
		for begin, end := range s.parts {
			if size := slices.Max(largest[begin:end]); size > 0 {
				weight := weights[begin] / math.Sqrt(size)
				for at := begin; at < end; at++ {
					weights[at] = weight
				}
			}
		}
	}
	converted := memory.Make[T](len(weights))
	for at, weight := range weights {
		if at < s.Zero {
			weight *= equalityWeight
		}
		converted[at] = e.From(weight)
	}
	return converted
}
