package prove

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

// A face of a second-order cone is all of it, the multiples of one ray, or the origin.

// dominantRow returns the row whose diagonal entry bounds a row's in the cone: the head of a second-order cone, and otherwise the row itself.
func dominantRow(b proof.Block, i int32) int32 {
	if b.Cone == proof.SecondOrder {
		return 0
	}
	return i
}

// vectorSpectrum measures a member of the cone by its two eigenvalues, the head plus and minus the norm of the rest.
func vectorSpectrum[T any](e *linalg.Engine[T], block int32, v []T) spectrum {
	logOf := func(x T) float64 { return e.Log(e.Max(e.Zero, x)) }
	norm := e.Norm(v[1:])
	upper, lower := logOf(e.Add(v[0], norm)), logOf(e.Sub(v[0], norm))
	return spectrum{[]float64{upper, lower}, logOf(e.Sub(norm, v[0])), func(g *guess) {
		if upper <= g.level || !e.Less(e.Zero, v[0]) {
			for i := range v {
				g.ties = append(g.ties, proof.Tie{Block: block, Row: int32(i)})
			}
		} else if lower <= g.level {
			tieToHead(e, block, v, g)
		}
	}}
}

// tieToHead rounds a vector to a ray of simple fractions. If that lies outside the cone, the face is the whole cone.
func tieToHead[T any](e *linalg.Engine[T], block int32, v []T, g *guess) {
	ray := *g
	var excess proof.Sum
	excess.Reset(one.Neg())
	for i := 1; i < len(v); i++ {
		tie := proof.Tie{Block: block, Row: int32(i)}
		ray.addTerm(&tie, 0, e.Export(e.Div(v[i], v[0])))
		ray.ties = append(ray.ties, tie)
		for _, t := range tie.Terms {
			excess.AddProduct(t.Factor, t.Factor)
		}
	}
	if excess.Sign() <= 0 && ray.doubts <= enoughDoubts {
		*g = ray
	}
}
