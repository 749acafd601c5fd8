package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// Scaling is the map D at one point, for each kind of cone.
type Scaling[T any] struct {
	// Ratios is y/x for the rows that stand alone, and has no meaning for the equalities among them.
	Ratios []T
	// On the second-order cones, a symmetric matrix takes Square, which is the W² of Nesterov and Todd, and any other Cones.
	Square cone.Reflection[T]
	Cones  ConeScaling[T]
	Blocks BlockScaling[T]
}

// ConeScaling is D on the second-order cones. Several threads call it at once.
type ConeScaling[T any] interface {
	// Column sets dst to D(change∘y) on one cone, in vectors that have the rows of all.
	Column(e *linalg.Engine[T], cone int, dst, change []T)
	// Arrays returns all that it reads of the point, for another process to have a copy.
	Arrays() [][]T
}

// BlockScaling is D on the connected blocks. Several threads call it at once.
type BlockScaling[T any] interface {
	// Factors returns the A and B for which D(Pᵀ·Q·Y) depends on (P·A)ᵀ·(Q·B) alone.
	Factors(b *model.Block[T]) (left, right linalg.Matrix[T])
	// Column sets dst to the constrained traces of D(Pᵀ·Q·Y), given that product, which it overwrites.
	Column(e *linalg.Engine[T], b *model.Block[T], dst []T, product linalg.Matrix[T])
	// Arrays is like ConeScaling's.
	Arrays() [][]T
}

// arrays returns all that an assembly reads of it.
func (s Scaling[T]) arrays(part extent) [][]T {
	arrays := append(s.Blocks.Arrays(), s.Ratios)
	if part == upperTriangle {
		return append(arrays, s.Square.A, s.Square.B, s.Square.U)
	}
	return append(arrays, s.Cones.Arrays()...)
}
