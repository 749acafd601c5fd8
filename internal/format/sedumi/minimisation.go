package sedumi

import "github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"

// minimisation is one of a model's two problems, as: minimise ⟨Cost, u⟩ + c0, with u in Unknowns and
// v = Matrix·u + Constant in Slacks. It shares the model's data, so each part is to be taken times its sign.
type minimisation struct {
	// Dual tells that it is the model's dual. Matrix is then to be transposed.
	Dual             bool
	Unknowns, Slacks []sdlcp.Block
	Cost, Constant   []sdlcp.Term
	Matrix           []sdlcp.Coefficient

	CostSign, ConstantSign, MatrixSign, OffsetSign float64
}

// minimisationOf returns the model's primal, or its dual.
func minimisationOf(m *sdlcp.Triplets, dual bool) minimisation {
	sense := 1.0
	if m.Maximise {
		sense = -1
	}
	if dual {
		return minimisation{
			Dual: true, Unknowns: sdlcp.Duals(m.Constraints), Slacks: sdlcp.Duals(m.Variables), Cost: m.Constant, Constant: m.Cost, Matrix: m.Matrix,
			CostSign: 1, ConstantSign: sense, MatrixSign: -1, OffsetSign: -sense,
		}
	}
	return minimisation{
		Unknowns: m.Variables, Slacks: m.Constraints, Cost: m.Cost, Constant: m.Constant, Matrix: m.Matrix,
		CostSign: sense, ConstantSign: 1, MatrixSign: 1, OffsetSign: sense,
	}
}
