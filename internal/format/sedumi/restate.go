package sedumi

import "github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"

// writesDual reports whether SeDuMi's primal had better be the model's dual.
// Each entry of a matrix among the constraints would cost an equation.
func writesDual(m *sdlcp.Triplets) bool {
	return matrixEntries(m.Constraints) > matrixEntries(m.Variables)
}

func matrixEntries(cones []sdlcp.Block) (count int) {
	for _, cone := range cones {
		if cone.Cone.IsMatrix() {
			count += cone.Length()
		}
	}
	return count
}

// Caveats returns what a user should know of the file that Write makes of the model.
func Caveats(m *sdlcp.Triplets) (caveats []string) {
	if writesDual(m) {
		caveats = append(caveats, "SeDuMi's primal is this problem's dual, which takes fewer equations")
	}
	if writesDual(m) != m.Maximise {
		caveats = append(caveats, "SeDuMi's form minimises, so the objective changes sign")
	}
	if m.Has(func(v sdlcp.Value) bool { return v.Decimal != 0 }) {
		caveats = append(caveats, "a MAT file holds doubles, so longer numbers are rounded")
	}
	return caveats
}
