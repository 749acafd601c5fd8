package split

import "github.com/sdlcpsolve/sdlcpsolve/internal/solver/state"

// Keep saves or restores what one sweep hands to the next.
func (m *Method[T]) Keep(t *state.Tape) {
	if m.sweeping {
		// A sweep that was cut short leaves only V and σ sound.
		m.mixer.forget()
	}
	sigma := []T{m.penalty.sigma}
	state.Vectors(t, m.e, m.current.v, sigma)
	if t.Restoring() && !t.Failed() {
		m.penalty.sigma = sigma[0]
		m.evaluate(m.current, true)
	}
	t.Bools(&m.current.exact)
	state.Ints(t, &m.steps, &m.penalty.due, &m.tangent.untested, &m.mixer.count, &m.mixer.next)
	t.Floats(&m.work, &m.logErrorRatio, &m.tangent.logCurvature)
	m.mixer.count, m.mixer.next = min(max(m.mixer.count, 0), depth), min(max(m.mixer.next, 0), depth-1)
	state.Vectors(t, m.e, m.mixer.dots, m.mixer.gram.Data)
	for k := range m.mixer.count {
		state.Vectors(t, m.e, m.mixer.changes.Row(k), m.mixer.moves.Row(k))
	}
}
