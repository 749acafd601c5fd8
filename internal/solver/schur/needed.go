package schur

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// neededEqualities marks those whose terms it may take to make the Schur matrix definite. The others' would only fill it in.
//
// An inequality, or a row of a curved cone, holds a variable if all its other variables
// are held already. An equality is needed if it has a variable that is not held.
func neededEqualities[T any](m *model.Model[T], dense []int32) []bool {
	if m.Zero == 0 {
		return nil
	}
	// For each row, count has the number of its variables that are not yet held, and sum their sum.
	count, sum := memory.Make[int32](m.Diagonal), memory.Make[int](m.Diagonal)
	var candidates []int32
	tally := func(variable int, sign int32) {
		index, _ := m.Constraints.Row(variable)
		for _, row := range index {
			if int(row) >= m.Diagonal {
				break
			}
			count[row] += sign
			sum[row] += int(sign) * variable
			if count[row] == 1 && int(row) >= m.Zero {
				candidates = append(memory.Reserve(candidates, 1), row)
			}
		}
	}
	for i := range m.M {
		tally(i, 1)
	}
	for len(candidates) > 0 {
		row := candidates[len(candidates)-1]
		candidates = candidates[:len(candidates)-1]
		if _, isDense := slices.BinarySearch(dense, row); count[row] == 1 && !isDense {
			tally(sum[row], -1)
		}
	}
	needed := memory.Make[bool](m.Zero)
	for k := range needed {
		needed[k] = count[k] > 0
	}
	return needed
}
