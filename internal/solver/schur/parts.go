package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// parts is what a back end fills its matrix from.
type parts[T any] struct {
	// order has the unknowns in the order of the matrix's rows: the variables, numbered before the equalities.
	order     []int32
	assembler *assembler[T]
	border    *border[T]
	updates   *updates[T]
	// floor has the rounding error of each row's pivot, once the border is attached.
	floor []T
}

func newParts[T any](m *model.Model[T], order []int32, apart omissions) *parts[T] {
	assembler := newAssembler(m, order, apart)
	return &parts[T]{order, assembler, newBorder(m, order, apart), newUpdates(assembler.linear, order), memory.Make[T](len(order))}
}
