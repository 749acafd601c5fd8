package conic

// Minimisation is one of a model's two problems, as: minimise ⟨Cost, u⟩ + c0, with u in Unknowns and
// v = Matrix·u + Constant in Slacks. It shares the model's data, so each part is to be taken times its sign.
type Minimisation struct {
	// Dual tells that it is the model's dual. Matrix is then to be transposed.
	Dual             bool
	Unknowns, Slacks []Cone
	Cost, Constant   []Term
	Matrix           []Coefficient

	CostSign, ConstantSign, MatrixSign, OffsetSign float64
}

// Minimisation returns the model's primal, or its dual.
func (m *Model) Minimisation(dual bool) Minimisation {
	sense := 1.0
	if m.Maximise {
		sense = -1
	}
	if dual {
		return Minimisation{
			Dual: true, Unknowns: Duals(m.Constraints), Slacks: Duals(m.Variables), Cost: m.Constant, Constant: m.Cost, Matrix: m.Matrix,
			CostSign: 1, ConstantSign: sense, MatrixSign: -1, OffsetSign: -sense,
		}
	}
	return Minimisation{
		Unknowns: m.Variables, Slacks: m.Constraints, Cost: m.Cost, Constant: m.Constant, Matrix: m.Matrix,
		CostSign: sense, ConstantSign: 1, MatrixSign: 1, OffsetSign: sense,
	}
}
