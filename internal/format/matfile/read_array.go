package matfile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// maxDepth bounds the nesting of cells and structs. What lies deeper is Opaque.
const maxDepth = 16

// heading is what every array begins with.
type heading struct {
	flags
	dims []int
	name string
}

func (t tag) notArray() error {
	return fmt.Errorf("the file is damaged: expected an array, but found an element of type %d", t.dataType)
}

func (s *stream) arrayTag() (tag, error) {
	t, err := s.tag()
	if err == nil && t.dataType != typeMatrix {
		err = t.notArray()
	}
	return t, err
}

func (s *stream) variable(wanted func(name string) bool) (Variable, error) {
	h, err := s.heading()
	v := Variable{Name: h.name}
	switch {
	case err != nil:
	case wanted(h.name):
		v.Array, err = s.array(h, 0)
	case h.flags&classMask == classStruct && slices.Equal(h.dims, []int{1, 1}):
		v.Array = Record()
		err = s.fields(v.Array, 0, wanted)
	}
	return v, err
}

func all(string) bool { return true }

func (s *stream) heading() (h heading, err error) {
	words, err := readNumbers[int32](s)
	if err != nil {
		return h, err
	}
	if len(words) == 0 {
		return h, errors.New("the file is damaged: an array has no class")
	}
	h.flags, h.dims = flags(words[0]), []int{1, 1}
	if h.flags&classMask != classHandle {
		h.dims, err = s.dimensions()
		if err != nil {
			return h, err
		}
	}
	name, err := readNumbers[byte](s)
	h.name = string(name)
	return h, err
}

func (s *stream) dimensions() ([]int, error) {
	sizes, err := readNumbers[int32](s)
	if err != nil {
		return nil, err
	}
	if len(sizes) > 0 && slices.Min(sizes) < 0 {
		return nil, errors.New("the file is damaged: an array has a negative size")
	}
	dims := slices.Repeat([]int{1}, max(len(sizes), 2))
	for i, size := range sizes {
		dims[i] = int(size)
	}
	for len(dims) > 2 && dims[len(dims)-1] == 1 {
		dims = dims[:len(dims)-1]
	}
	return dims, nil
}

// array reads what follows the heading.
func (s *stream) array(h heading, depth int) (*Array, error) {
	a := &Array{Dims: h.dims}
	class := h.flags & classMask
	switch {
	// Octave gives a sparse logical matrix the class of a dense one. Its rows give it away.
	case class == classSparse, h.flags&flagLogical != 0 && s.comesNext(typeInt32):
		a.Kind = Sparse
		return a, s.sparse(a, h.flags)
	case class >= classDouble && class <= classUint64:
		return a, s.dense(a, h.flags)
	case class == classChar:
		a.Kind = Text
		return a, s.text(a)
	case class == classCell && depth < maxDepth:
		a.Kind = Cell
		return a, s.cells(a, depth)
	case class == classStruct && depth < maxDepth && a.Len() == 1:
		a.Kind = Struct
		return a, s.fields(a, depth, all)
	default:
		a.Kind = Opaque
		return a, nil
	}
}

func (s *stream) dense(a *Array, f flags) (err error) {
	a.Real, err = s.values(a, f, math.MaxInt)
	if err == nil && f&flagComplex != 0 {
		a.Imag, err = s.values(a, f, math.MaxInt)
	}
	if err == nil && (len(a.Real) != a.Len() || a.Imag != nil && len(a.Imag) != a.Len()) {
		return fmt.Errorf("the file is damaged: %s has %d numbers", a.Describe(), len(a.Real)+len(a.Imag))
	}
	return err
}

// values reads the real or the imaginary parts of an array, and keeps no more than so many.
// It adds to a.Exact the integers that are too long for float64.
func (s *stream) values(a *Array, f flags, most int) ([]float64, error) {
	t, err := s.tag()
	if err != nil {
		return nil, err
	}
	if a.Kind == Sparse && f&flagLogical != 0 && t.length < int64(most*t.width()) {
		// MATLAB calls them doubles, and writes a byte for each.
		t.dataType = typeUint8
	}
	if t.dataType != typeInt64 && t.dataType != typeUint64 {
		values, err := readData[float64](s, t)
		return values[:min(len(values), most)], err
	}
	words, err := readData[uint64](s, t)
	words = words[:min(len(words), most)]
	values := memory.Make[float64](len(words))
	for k, word := range words {
		whole := new(big.Rat).SetUint64(word)
		if t.dataType == typeInt64 {
			whole.SetInt64(int64(word))
		}
		values[k], _ = whole.Float64()
		if math.Abs(values[k]) >= 1<<53 {
			a.SetExact(len(a.Real)+k, whole)
		}
	}
	return values, err
}

func (s *stream) text(a *Array) error {
	t, err := s.tag()
	if err != nil {
		return err
	}
	if t.width() == 1 {
		text, err := readData[byte](s, t)
		a.Text = string(text)
		return err
	}
	text, err := readData[rune](s, t)
	a.Text = string(text)
	return err
}

func (s *stream) cells(a *Array, depth int) error {
	for range a.Len() {
		cell, err := s.member(depth, true)
		if err != nil {
			return err
		}
		a.Cells = append(memory.Reserve(a.Cells, 1), cell)
	}
	return nil
}

func (s *stream) fields(a *Array, depth int, wanted func(name string) bool) error {
	width, err := readNumbers[int32](s)
	if err != nil {
		return err
	}
	names, err := readNumbers[byte](s)
	if err != nil || len(names) == 0 {
		return err
	}
	if len(width) != 1 || width[0] <= 0 || len(names)%int(width[0]) != 0 {
		return errors.New("the file is damaged: the names of a struct's fields do not fit their length")
	}
	for padded := range slices.Chunk(names, int(width[0])) {
		name, _, _ := bytes.Cut(padded, []byte{0})
		field, err := s.member(depth, wanted(string(name)))
		if err != nil {
			return fmt.Errorf("field %.*q: %w", longestName, name, err)
		}
		a.Fields = append(memory.Reserve(a.Fields, 1), Variable{string(name), field})
	}
	return nil
}

// member reads an array within one that lies at the given depth, or skips it.
func (s *stream) member(depth int, wanted bool) (*Array, error) {
	memory.Poll()
	t, err := s.arrayTag()
	if err != nil {
		return nil, err
	}
	if !wanted {
		return nil, s.skip(min(t.length, s.end-s.at))
	}
	if t.length == 0 {
		return &Array{Dims: []int{0, 0}}, nil
	}
	outer := s.end
	s.end = min(outer, s.at+t.length)
	defer func() { s.end = outer }()
	h, err := s.heading()
	if err != nil {
		return nil, err
	}
	a, err := s.array(h, depth+1)
	if err != nil {
		return nil, err
	}
	return a, s.skip(s.end - s.at)
}
