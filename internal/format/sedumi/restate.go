package sedumi

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/conic"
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
	for v := range m.Values() {
		if v.Decimal != 0 {
			return append(caveats, "a MAT file holds doubles, so longer numbers are rounded")
		}
	}
	return caveats
}
