package split

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// linearOrder is the least order of a block whose projection is worth replacing with its derivative.
const linearOrder = 12

// projector finds the point of the cone that is nearest to a packed vector.
type projector[T any] struct {
	model *model.Model[T]
	space
	packer[T]
	spectra []spectrum[T]
	squares []T
	// The loop over the blocks, and its arguments.
	job   model.BlockJob[T]
	x, v  []T
	exact bool
}

func newProjector[T any](m *model.Model[T], s space) *projector[T] {
	p := &projector[T]{
		model: m, space: s, packer: newPacker(m.Engine), spectra: memory.Make[spectrum[T]](len(s.Components)), squares: memory.Make[T](s.Cones.Count()),
	}
	p.job = p.projectBlock
	for i, c := range s.Components {
		p.spectra[i] = newSpectrum[T](c.N)
	}
	return p
}

// project sets x to Π(v). Unless it is to be exact, the larger blocks use Π's derivative at the last exact call.
func (p *projector[T]) project(x, v []T, exact bool) {
	e := p.model.Engine
	clear(x[:p.Scalar])
	for i := p.Zero; i < p.Scalar; i++ {
		if e.Less(e.Zero, v[i]) {
			x[i] = v[i]
		}
	}
	p.projectCones(e, x[p.Scalar:p.Diagonal], v[p.Scalar:p.Diagonal])
	p.x, p.v, p.exact = x, v, exact
	p.model.Each(p.job)
}

// projectCones uses that a vector has the eigenvalues v_0 ± ‖v_1‖.
func (p *projector[T]) projectCones(e *linalg.Engine[T], x, v []T) {
	e.SegmentDots(p.squares, p.Cones, 0, 1, v, v)
	for k, square := range p.squares {
		at, end := p.Cones[k], p.Cones[k+1]
		switch head, tail := v[at], e.Sqrt(square); {
		case !e.Less(head, tail):
			copy(x[at:end], v[at:])
		case !e.Less(e.Neg(head), tail):
			clear(x[at:end])
		default:
			mean := e.Mul(e.From(0.5), e.Add(head, tail))
			e.Scale(x[at:end], e.Div(mean, tail), v[at:])
			x[at] = mean
		}
	}
}

func (p *projector[T]) projectBlock(e *linalg.Engine[T], b *model.Block[T]) {
	s, begin, end := &p.spectra[b.Index], p.begins[b.Index], p.begins[b.Index+1]
	x, v := p.x[begin:end], p.v[begin:end]
	if p.exact || b.N < linearOrder {
		p.unpack(e, s.vectors, v)
		s.decompose(e)
	} else {
		p.unpack(e, s.part, v)
		s.differentiate(e)
	}
	p.pack(e, x, s.part)
	if s.negative {
		e.Scale(x, e.MinusOne, x)
		e.Axpy(x, e.One, v)
	}
}

// rank returns how many eigenvalues the smaller side of a block's spectrum has.
func (p *projector[T]) rank(block int) int { return p.spectra[block].end - p.spectra[block].begin }
