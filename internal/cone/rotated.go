package cone

import "github.com/sdlcpsolve/sdlcpsolve/internal/linalg"

// rotated is the cones 2·v_0·v_1 ≥ ‖u‖² with v_0, v_1 ≥ 0, for v = (v_0, v_1, u). The direction into them is (1, 1, 0).
// Only the verifier meets them, since presolve turns them into second-order cones.
type rotated[T any] struct{ span }

// Violation implements Cone. It is the larger root of 2·(v_0 + t)·(v_1 + t) = ‖u‖².
func (c rotated[T]) Violation(e *linalg.Engine[T], _ Side, a, _ []T, _ T) (worst T) {
	two := e.From(2)
	for k := range c.segments.Count() {
		v := a[c.begin+int(c.segments[k]) : c.begin+int(c.segments[k+1])]
		square := e.Mul(e.Dot(v[2:], v[2:]), e.Add(e.One, e.Mul(two, rounding(e, len(v)))))
		sum, difference := e.Add(v[0], v[1]), e.Sub(v[0], v[1])
		root := e.Sqrt(e.Add(e.Mul(difference, difference), e.Mul(two, square)))
		t := e.Div(e.Sub(root, sum), two)
		if e.Less(e.Zero, sum) {
			// This form does not cancel when v_0 and v_1 differ widely.
			t = e.Div(e.Sub(square, e.Mul(two, e.Mul(v[0], v[1]))), e.Add(root, sum))
		}
		worst = worse(e, worst, t)
	}
	return worst
}
