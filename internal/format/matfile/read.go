package matfile

import (
	"bufio"
	"compress/flate"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Read returns a file's variables, in order. Those that are not wanted have only their names, and may be of any class.
// But a struct is always opened, and if it is not wanted itself then its fields are chosen as variables are.
func Read(r io.Reader, wanted func(name string) bool) ([]Variable, error) {
	in := bufio.NewReaderSize(r, bufferBytes)
	head, err := in.Peek(HeadBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if isOctaveText(head) {
		return readText(in, wanted)
	}
	order, err := byteOrder(head)
	if err != nil {
		return nil, err
	}
	f := fileReader{file: stream{in: in, order: order}, wanted: wanted}
	err = f.file.skip(headerBytes)
	if err != nil {
		return nil, err
	}
	var variables []Variable
	for {
		_, err := in.Peek(1)
		if errors.Is(err, io.EOF) {
			return variables, nil
		}
		begin := f.file.at
		v, err := f.variable()
		switch {
		case err != nil && v.Name != "":
			return nil, fmt.Errorf("variable %.*q, from byte %d: %w", longestName, v.Name, begin, err)
		case err != nil:
			return nil, fmt.Errorf("the variable from byte %d: %w", begin, err)
		case v.Name != "": // MATLAB keeps the insides of objects in one without a name
			variables = append(memory.Reserve(variables, 1), v)
		}
	}
}

type fileReader struct {
	file   stream
	wanted func(name string) bool
	// packed and inflated are the buffers on either side of zlib.
	packed, inflated *bufio.Reader
}

// variable reads the next one. With an error it has its name, if that was reached.
func (f *fileReader) variable() (v Variable, err error) {
	s := &f.file
	s.end = math.MaxInt64
	t, err := s.tag()
	if err != nil {
		return v, err
	}
	s.end = s.at + t.length
	switch {
	case t.dataType == typeCompressed:
		v, err = f.compressed(t.length)
	case t.dataType == typeMatrix:
		v, err = s.variable(f.wanted)
	case t == tag{}: // zeros that fill a block
	default:
		err = t.notArray()
	}
	if err != nil {
		return v, err
	}
	return v, s.skip(s.end - s.at)
}

func (f *fileReader) compressed(length int64) (Variable, error) {
	if f.packed == nil {
		f.packed, f.inflated = bufio.NewReaderSize(nil, bufferBytes), bufio.NewReaderSize(nil, bufferBytes)
	}
	element := &io.LimitedReader{R: f.file.in, N: length}
	f.packed.Reset(element)
	v, err := f.inflate()
	f.file.at += length - element.N
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if corrupt || errors.Is(err, zlib.ErrChecksum) || errors.Is(err, zlib.ErrHeader) || errors.Is(err, zlib.ErrDictionary) {
		return v, errors.New("the compressed data are damaged")
	}
	return v, shortAtEnd(err)
}

func (f *fileReader) inflate() (v Variable, err error) {
	content, err := zlib.NewReader(f.packed)
	if err != nil {
		return v, err
	}
	f.inflated.Reset(content)
	s := stream{in: f.inflated, order: f.file.order, end: tagBytes}
	t, err := s.arrayTag()
	if err != nil {
		return v, err
	}
	s.end += t.length
	v, err = s.variable(f.wanted)
	if err == nil && v.Array != nil {
		// The checksum comes last.
		_, err = io.Copy(io.Discard, f.inflated)
	}
	return v, err
}
