package answer

import (
	"fmt"
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/npz"
)

// npzName is that of a block, since NumPy has no lists without pickles.
func npzName(name string, index int) string { return fmt.Sprintf("%s_%d", name, index+1) }

func (a Answer) writeNPZ(w io.Writer) error {
	parts := a.parts()
	out := npz.NewWriter(w)
	out.Text(statusName, a.Status)
	out.Array(primalName, npz.Array{Real: []float64{a.PrimalObjective.Float64()}})
	out.Array(dualName, npz.Array{Real: []float64{a.DualObjective.Float64()}})
	for _, p := range parts {
		for i, block := range p.arrays {
			name := p.name
			if p.isList {
				name = npzName(p.name, i)
			}
			re, im := block.floats()
			out.Array(name, npz.Array{Shape: block.shape, Real: re, Imag: im})
		}
	}
	return out.Close()
}

type npzFile struct{ npz.Archive }

func openNPZ(content []byte) (source, error) {
	archive, err := npz.Open(content)
	return npzFile{archive}, err
}

func (f npzFile) has(name string) bool { return f.Has(name) || f.Has(npzName(name, 0)) }

func (f npzFile) vector(name string) (elements, error) {
	a, err := f.Array(name)
	if err != nil {
		return elements{}, err
	}
	if a.ByColumns {
		return elementsOf(a.Real, a.Imag, orderOf(a.Shape)), nil
	}
	return elementsOf(a.Real, a.Imag, 0), nil
}

func (f npzFile) list(name string) (blocks []elements, err error) {
	if !f.Has(npzName(name, 0)) {
		return nil, fmt.Errorf("the blocks of %s must be called %s, %s and so on", name, npzName(name, 0), npzName(name, 1))
	}
	for f.Has(npzName(name, len(blocks))) {
		block, err := f.vector(npzName(name, len(blocks)))
		if err != nil {
			return nil, err
		}
		blocks = append(blocks, block)
	}
	return blocks, nil
}
