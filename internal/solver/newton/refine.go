package newton

const (
	// refinements bounds the passes that make up for rounding in a direction.
	refinements = 4
	// The first pass has refinementSteps products to cut the error by refinementFactor.
	refinementSteps, refinementFactor = 30, 1e-3
)

// finish completes the direction from the dx that solves M·dx = excess, and
// refines it while its F_i•dY are off by more than the slack.
//
// The first pass is a Krylov solve, for the eigenvalues of M that its factors
// miss. That can take a large dx, with new rounding errors, so the later
// passes use the regularised factors alone, whose corrections stay small.
func (r *reduction[T]) finish(s scaling[T], op preconditioned[T], k *krylov[T], dx, excess []T) {
	e, slack := r.model.Engine, r.equations.Slack
	// High orders can be huge, and then get as small a weight as their errors need.
	if growth := e.Div(e.Dot(dx, excess), e.Dot(r.X, r.Traces)); e.Less(e.One, growth) {
		slack = e.Mul(slack, e.Sqrt(growth))
	}
	r.advance(s, dx, excess)
	for pass := range refinements {
		before := e.Norm(excess)
		if !e.Less(slack, before) {
			return
		}
		if pass == 0 {
			k.solve(op, dx, excess, refinementFactor, refinementSteps)
		} else {
			copy(dx, excess)
			op.left(dx)
			op.right(dx)
		}
		r.advance(s, dx, excess)
		if after := e.Norm(excess); pass > 0 && !e.Less(e.Add(after, after), before) {
			return
		}
	}
}
