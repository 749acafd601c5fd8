package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/schur"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
)

// Assist has a process assemble and factor its share of the leader's Schur matrices, until the leader ends.
func Assist(g grid.Grid) { schur.Assist(g, schur.Blanks{Symmetric: blankHKM, Unsymmetric: blankAHO}) }

// The blank scalings have only what an assembly reads.

func blankHKM(m *model.Model[float64]) schur.Scaling[float64] {
	point := newLinearisation(m, nil)
	point.at.Y = m.NewFull()
	return symmetricCones(m).with(&hkmScaling[float64]{point: point})
}

func blankAHO(m *model.Model[float64]) schur.Scaling[float64] {
	point := &linearisation[float64]{threads: make([]threadScratch[float64], m.Engine.Threads())}
	return productCones(m).with(&ahoScaling[float64]{point: point, lyapunov: cone.NewLyapunovs[float64](m.Layout), yq: m.NewFull()})
}
