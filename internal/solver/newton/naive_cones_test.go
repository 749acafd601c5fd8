package newton

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// naiveProduct is X·Y, but (W·x)∘(W⁻¹·y) in each second-order cone.
type naiveProduct struct {
	problem *sdlcp.Conic
	// scaledAt is where W is that of Nesterov and Todd. If it is nil, W = I.
	scaledAt *sdptest.Point
}

func (p naiveProduct) vector(a *mat.Dense, block int) *mat.VecDense {
	view := sdptest.View(p.problem, a, block)
	v := mat.NewVecDense(p.problem.Blocks[block].Size, nil)
	for i := range v.Len() {
		v.SetVec(i, view.At(i, i))
	}
	return v
}

func (p naiveProduct) times(x, y *mat.Dense) *mat.Dense {
	product := sdptest.Times(x, y)
	for b, block := range p.problem.Blocks {
		if block.Cone != sdlcp.SecondOrder {
			continue
		}
		left, right := p.vector(x, b), p.vector(y, b)
		if at := p.scaledAt; at != nil {
			// The w with Q(w)·x = y is Q(x^−½)·(Q(x^½)·y)^½, and W is Q(w^½).
			x0, y0 := p.vector(at.X, b), p.vector(at.Y, b)
			w := quadratic(power(x0, -0.5), power(quadratic(power(x0, 0.5), y0), 0.5))
			left, right = quadratic(power(w, 0.5), left), quadratic(power(w, -0.5), right)
		}
		for i, entry := range jordan(left, right).RawVector().Data {
			sdptest.View(p.problem, product, b).Set(i, i, entry)
		}
	}
	return product
}

func jordan(x, y *mat.VecDense) *mat.VecDense {
	var z mat.VecDense
	z.ScaleVec(x.AtVec(0), y)
	z.AddScaledVec(&z, y.AtVec(0), x)
	z.SetVec(0, mat.Dot(x, y))
	return &z
}

// quadratic returns Q(u)·v = 2·u∘(u∘v) − (u∘u)∘v.
func quadratic(u, v *mat.VecDense) *mat.VecDense {
	z := jordan(u, jordan(u, v))
	z.ScaleVec(2, z)
	z.SubVec(z, jordan(jordan(u, u), v))
	return z
}

// power raises both eigenvalues.
func power(v *mat.VecDense, exponent float64) *mat.VecDense {
	norm := floats.Norm(v.RawVector().Data[1:], 2)
	upper, lower := math.Pow(v.AtVec(0)+norm, exponent), math.Pow(v.AtVec(0)-norm, exponent)
	var z mat.VecDense
	z.ScaleVec((upper-lower)/2/norm, v)
	z.SetVec(0, (upper+lower)/2)
	return &z
}
