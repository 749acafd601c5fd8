package answer

import (
	"fmt"
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
)

func (a Answer) writeMAT(w io.Writer) error {
	variables := []matfile.Variable{
		{Name: statusName, Array: matfile.String(a.Status)},
		{Name: primalName, Array: matfile.Row(a.PrimalObjective.Float64())},
		{Name: dualName, Array: matfile.Row(a.DualObjective.Float64())},
	}
	for _, p := range a.parts() {
		cells := make([]*matfile.Array, len(p.arrays))
		for i, block := range p.arrays {
			cells[i] = block.matlab()
		}
		value := &matfile.Array{Kind: matfile.Cell, Dims: []int{len(cells), 1}, Cells: cells}
		if !p.isList {
			value = cells[0]
		}
		variables = append(variables, matfile.Variable{Name: p.name, Array: value})
	}
	return matfile.Write(w, variables, matfile.Encoding{})
}

func (a array) matlab() *matfile.Array {
	re, im := a.floats()
	if !a.isMatrix() {
		return &matfile.Array{Dims: []int{len(re), 1}, Real: re, Imag: im}
	}
	// By columns, a Hermitian matrix is its conjugate by rows.
	for k, x := range im {
		im[k] = 0 - x // unlike -x, this makes no −0
	}
	return &matfile.Array{Dims: a.shape, Real: re, Imag: im}
}

type matFile struct {
	variables []matfile.Variable
	// room bounds the length of any array that is due. A sparse one may claim any length at no cost.
	room int
}

func openMAT(r io.Reader, room int) (source, error) {
	variables, err := matfile.Read(r, isPartName)
	return matFile{variables, room}, err
}

func (f matFile) has(name string) bool { return matfile.Find(f.variables, name) != nil }

func (f matFile) vector(name string) (elements, error) {
	return f.elements(matfile.Find(f.variables, name), name)
}

// list also takes a single block without its cell.
func (f matFile) list(name string) (blocks []elements, err error) {
	value := matfile.Find(f.variables, name)
	cells := value.Cells
	if value.Kind != matfile.Cell && value.Len() > 0 {
		cells = []*matfile.Array{value}
	}
	blocks = make([]elements, len(cells))
	for i := 0; err == nil && i < len(cells); i++ {
		blocks[i], err = f.elements(cells[i], blockName(name, i))
	}
	return blocks, err
}

func (f matFile) elements(a *matfile.Array, name string) (elements, error) {
	if !a.IsMatrix() || !a.IsVector() && orderOf(a.Dims) == 0 {
		return elements{}, fmt.Errorf("%s is %s, but must be a vector or a square matrix", name, a.Describe())
	}
	if a.Kind == matfile.Sparse && a.Len() > f.room {
		return elements{}, fmt.Errorf("%s is %s; %s", name, a.Describe(), otherProblem)
	}
	full := a.Full()
	return elementsOf(full.Real, full.Imag, orderOf(a.Dims)), nil
}
