package sedumi

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/conic"
)

// writesDual reports whether SeDuMi's primal had better be the model's dual.
// Each entry of a matrix among the constraints would cost an equation.
func writesDual(m *conic.Model) bool {
	return matrixEntries(m.Constraints) > matrixEntries(m.Variables)
}

func matrixEntries(cones []conic.Cone) (count int) {
	for _, cone := range cones {
		if cone.Kind.IsMatrix() {
			count += cone.Length()
		}
	}
	return count
}

// Caveats returns what a user should know of the file that Write makes of the model.
func Caveats(m *conic.Model) (caveats []string) {
	if writesDual(m) {
		caveats = append(caveats, "SeDuMi's primal is this problem's dual, which takes fewer equations")
	}
	if writesDual(m) != m.Maximise {
		caveats = append(caveats, "SeDuMi's form minimises, so the objective changes sign")
	}
	isLong := func(t conic.Term) bool { return t.Decimal != 0 }
	if m.Offset.Decimal != 0 || slices.ContainsFunc(m.Cost, isLong) || slices.ContainsFunc(m.Constant, isLong) ||
		slices.ContainsFunc(m.Matrix, func(c conic.Coefficient) bool { return c.Decimal != 0 }) {
		caveats = append(caveats, "a MAT file holds doubles, so longer numbers are rounded")
	}
	return caveats
}
