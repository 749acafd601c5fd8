package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// Scaling is the map D at one point, for each kind of cone.
type Scaling[T any] struct {
	// Hessian is D on the cones of vectors. An unsymmetric matrix reads only the inequalities there, and the rest from Unsymmetric.
	cone.Hessian[T]
	Unsymmetric []cone.Unsymmetric[T]
	Blocks      BlockScaling[T]
}

// BlockScaling is D on the connected blocks. Several threads call it at once.
type BlockScaling[T any] interface {
	// Factors returns the A and B for which D(Pᵀ·Q·Y) depends on (P·A)ᵀ·(Q·B) alone.
	Factors(b *model.Block[T]) (left, right linalg.Matrix[T])
	// Column sets dst to the constrained traces of D(Pᵀ·Q·Y), given that product, which it overwrites.
	Column(e *linalg.Engine[T], b *model.Block[T], dst []T, product linalg.Matrix[T])
	// Arrays returns all that it reads of the point, for another process to have a copy.
	Arrays() [][]T
}

// arrays returns all that an assembly reads of it.
func (s Scaling[T]) arrays(part extent) [][]T {
	arrays := append(s.Blocks.Arrays(), s.Diagonal)
	if part == upperTriangle {
		return append(arrays, s.Vectors, s.Weights)
	}
	for _, cones := range s.Unsymmetric {
		arrays = append(arrays, cones.Arrays()...)
	}
	return arrays
}
