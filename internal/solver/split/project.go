package split

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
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
	vectors []cone.Projector[T]
	// The loop over the blocks, and its arguments.
	job   model.BlockJob[T]
	x, v  []T
	exact bool
}

func newProjector[T any](m *model.Model[T], s space) *projector[T] {
	p := &projector[T]{
		model: m, space: s, packer: newPacker(m.Engine), spectra: memory.Make[spectrum[T]](len(s.Components)),
		vectors: cone.Having[cone.Projector[T]](cone.Of[T](s.Layout)),
	}
	p.job = p.projectBlock
	for i, c := range s.Components {
		p.spectra[i] = newSpectrum[T](c.N)
	}
	return p
}

// project sets x to Π(v). Unless it is to be exact, the larger blocks use Π's derivative at the last exact call.
func (p *projector[T]) project(x, v []T, exact bool) {
	clear(x[:p.Zero])
	for _, c := range p.vectors {
		c.Project(p.model.Engine, x, v)
	}
	p.x, p.v, p.exact = x, v, exact
	p.model.Each(p.job)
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
