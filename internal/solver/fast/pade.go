package fast

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// dependence is the relative size below which what is new in a term counts as rounding.
const dependence = 1e-7

// pade sums the series as a vector Padé approximant, which reaches further
// than the polynomial does from the same terms.
//
// If term p is nearly −Σ d_j·(term p − j), the later ones likely follow the
// same recurrence. Summing them all gives term k the weight
// α^k·D_{p−k}(α)/D(α), where D(α) = 1 + Σ d_j·α^j and D_i is D cut after degree i.
// Term 1 keeps the weight α, so residuals still fall by 1 − α.
//
// The d_j come from least squares on the terms' dx, in the local norm.
type pade[T any] struct {
	e *linalg.Engine[T]
	// basis is an orthonormal basis of the independent terms' dx, images is M times it, and coordinates has each term in it.
	basis, images linalg.Matrix[T]
	coordinates   linalg.Matrix[float64]
	projection    []T
	// independent counts the leading terms that are independent, and order all the terms.
	independent, order int
	// denominator is 1, d_1, d_2, …, and misfit the norm of what the recurrence leaves of the last term.
	denominator []float64
	misfit      float64
	// first and last are the norms of those terms.
	first, last float64
}

func newPade[T any](e *linalg.Engine[T], m, maxOrder int) *pade[T] {
	return &pade[T]{
		e: e, basis: linalg.NewMatrix[T](maxOrder, m), images: linalg.NewMatrix[T](maxOrder, m),
		coordinates: linalg.NewMatrix[float64](maxOrder, maxOrder),
		projection:  memory.Make[T](maxOrder), denominator: memory.Make[float64](maxOrder),
	}
}

func (p *pade[T]) reset() { p.independent, p.order = 0, 0 }

// add takes the dx of the next term of the series, and M times it, at an iterate with the given μ.
func (p *pade[T]) add(dx, termImage []T, mu T) {
	e, k := p.e, p.independent
	p.last = e.Float(e.Sqrt(e.Abs(e.Div(e.Dot(dx, termImage), mu))))
	p.order++
	if p.order == 1 {
		p.first = max(1, p.last)
	}
	if p.order > k+1 {
		// The recurrence was exact, and stands.
		return
	}
	rest, image, row := p.basis.Row(k), p.images.Row(k), p.coordinates.Row(k)
	copy(rest, dx)
	e.Scale(image, e.Div(e.One, mu), termImage)
	clear(row)
	for range 2 { // twice is enough for Gram-Schmidt
		e.MulVec(p.projection, 0, 1, p.images.RowRange(0, k), rest)
		e.MulVecT(rest, 1, -1, p.basis.RowRange(0, k), p.projection)
		e.MulVecT(image, 1, -1, p.images.RowRange(0, k), p.projection)
		for j := range k {
			row[j] += e.Float(p.projection[j])
		}
	}
	p.misfit = 0
	if square := e.Dot(rest, image); e.Less(e.Zero, square) {
		norm := e.Sqrt(square)
		p.misfit = e.Float(norm)
		if p.misfit > dependence*p.last {
			e.Scale(rest, e.Div(e.One, norm), rest)
			e.Scale(image, e.Div(e.One, norm), image)
			row[k] = p.misfit
			p.independent++
		}
	}
	p.denominator = p.denominator[:k+1]
	p.denominator[0] = 1
	for degree := 1; degree <= k; degree++ {
		sum := 0.0
		for j := range degree {
			sum += p.denominator[j] * p.coordinates.At(k-j, k-degree)
		}
		p.denominator[degree] = -sum / p.coordinates.At(k-degree, k-degree)
	}
}

// growth returns how many times larger the last term is than the first.
func (p *pade[T]) growth() float64 { return p.last / p.first }

// reweigh turns the weights α^k of the polynomial into the approximant's.
func (p *pade[T]) reweigh(weights []T) {
	e, partial := p.e, p.projection
	sum := e.Zero
	for degree := range p.order {
		if degree < len(p.denominator) {
			sum = e.Add(sum, e.Mul(e.From(p.denominator[degree]), weights[degree]))
		}
		partial[degree] = sum
	}
	for k := 2; k <= p.order; k++ {
		weights[k] = e.Mul(weights[k], e.Div(partial[p.order-k], sum))
	}
}

// truncation estimates the approximant's error at a reach, in the local norm of the point that it leads to.
func (p *pade[T]) truncation(reach float64) float64 {
	alpha, value := path.StepOf(reach), 0.0
	for degree := len(p.denominator) - 1; degree >= 0; degree-- {
		value = value*alpha + p.denominator[degree]
	}
	return p.misfit * math.Exp(float64(p.order)*math.Log(alpha)+reach) / math.Abs(value)
}
