package sedumi

import (
	"slices"
	"sort"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Vector relates the entries of SeDuMi's x, or of its y, to the places of a model.
//
// A complex entry outside the matrices has its imaginary part next to its real part. But where the cone
// bounds the real part alone, as in K.l and at the head of K.q and K.r, the imaginary part is free.
// Those lie in a last cone of their own.
type Vector struct {
	// shape has the sizes as K gives them, and starts has the first entry of each cone and then the length.
	shape  []sdlcp.Block
	starts []int
	// paired and loose list the complex entries of the two sorts, in order.
	paired, loose []int
}

// Slot is where an entry lies. Below a diagonal it is that of the mirror image, whose conjugate the entry is.
type Slot struct {
	Real, Imag        sdlcp.Position
	Complex, Mirrored bool
}

// newVector takes the complex entries in order.
func newVector(shape []sdlcp.Block, complexEntries []int) *Vector {
	v := &Vector{shape: shape, starts: make([]int, len(shape)+1)}
	for k, cone := range shape {
		v.starts[k+1] = v.starts[k] + cone.Length()
	}
	for _, index := range complexEntries {
		k := v.coneOf(index)
		if isBounded(shape[k].Cone, index-v.starts[k]) {
			v.loose = append(v.loose, index)
		} else {
			v.paired = append(v.paired, index)
		}
	}
	return v
}

// VectorOf recovers the vector from a model's cones, and the places that its notation lists as complex.
func VectorOf(cones []sdlcp.Block, complexPlaces []sdlcp.Position) *Vector {
	shape := slices.Clone(cones)
	offsets := make([]int, len(complexPlaces))
	for i, p := range complexPlaces {
		offsets[i] = int(p.Row) - (cones[p.Block].Size - shape[p.Block].Size)
		if isBounded(cones[p.Block].Cone, offsets[i]) {
			shape = shape[:len(cones)-1]
		} else {
			shape[p.Block].Size--
		}
	}
	starts := newVector(shape, nil).starts
	for i, p := range complexPlaces {
		offsets[i] += starts[p.Block]
	}
	return newVector(shape, offsets)
}

func isBounded(kind sdlcp.Cone, offset int) bool {
	return kind == sdlcp.Nonnegative || kind == sdlcp.SecondOrder && offset < 1 || kind == sdlcp.Rotated && offset < 2
}

// Len returns the number of entries.
func (v *Vector) Len() int { return v.starts[len(v.shape)] }

func (v *Vector) coneOf(index int) int { return sort.SearchInts(v.starts, index+1) - 1 }

func (v *Vector) pairsBefore(index int) int { return sort.SearchInts(v.paired, index) }

// cones returns those of the model.
func (v *Vector) cones() []sdlcp.Block {
	cones := slices.Clone(v.shape)
	for _, index := range v.paired {
		cones[v.coneOf(index)].Size++
	}
	if len(v.loose) > 0 {
		cones = append(cones, sdlcp.Block{Cone: sdlcp.Free, Size: len(v.loose)})
	}
	return cones
}

func (v *Vector) complexPlaces() (places []sdlcp.Position) {
	for _, index := range slices.Sorted(slices.Values(slices.Concat(v.paired, v.loose))) {
		places = append(places, v.Slot(index).Real)
	}
	return places
}

// Slot locates an entry, counting from 0.
func (v *Vector) Slot(index int) Slot {
	k := v.coneOf(index)
	cone, offset := v.shape[k], index-v.starts[k]
	if cone.Cone.IsMatrix() {
		row, col := offset%cone.Size, offset/cone.Size
		low, high := min(row, col), max(row, col)
		return Slot{place(k, low, high), place(k, high, low), cone.Cone == sdlcp.Hermitian && row != col, row > col}
	}
	before, isPaired := slices.BinarySearch(v.paired, index)
	row := offset + before - v.pairsBefore(v.starts[k])
	slot := Slot{Real: place(k, row, row), Imag: place(k, row+1, row+1), Complex: isPaired}
	position, isLoose := slices.BinarySearch(v.loose, index)
	if isLoose {
		slot.Imag, slot.Complex = place(len(v.shape), position, position), true
	}
	return slot
}

// index is the reverse of Slot, in a vector that is complex only in its matrices.
func (v *Vector) index(p sdlcp.Position) int {
	cone := v.shape[p.Block]
	if cone.Cone.IsMatrix() {
		return v.starts[p.Block] + int(p.Row) + int(p.Col)*cone.Size
	}
	return v.starts[p.Block] + int(p.Row)
}

// folded returns the entry itself, or its mirror image if it lies below a diagonal.
func (v *Vector) folded(index int) int {
	slot := v.Slot(index)
	if slot.Mirrored {
		return v.index(slot.Real)
	}
	return index
}

func place(cone, row, col int) sdlcp.Position {
	return sdlcp.Position{Block: int32(cone), Row: int32(row), Col: int32(col)}
}
