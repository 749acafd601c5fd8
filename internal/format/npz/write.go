// Package npz reads and writes NumPy's archives of arrays. Its errors are worded for the user,
// and leave it to the caller to name the file.
//
// The library npyio writes no complex matrix, and would add the initialisers of gonum/mat to every start.
package npz

import (
	"archive/zip"
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"
)

// A member of the archive has the magic, two bytes of version, the length of a header, that header, and the data.
const (
	magic  = "\x93NUMPY"
	ending = ".npy"
)

// Array is a scalar if it has no shape. Imag is nil unless it is complex.
type Array struct {
	Shape      []int
	Real, Imag []float64
	// ByColumns tells that the first index runs fastest, and not the last.
	ByColumns bool
}

// Writer keeps its first error for Close. The same arrays always give the same bytes.
type Writer struct {
	archive *zip.Writer
	member  *bufio.Writer
	err     error
}

// NewWriter begins an archive, which is not compressed.
func NewWriter(w io.Writer) *Writer {
	return &Writer{archive: zip.NewWriter(w), member: bufio.NewWriter(nil)}
}

// Array adds an array of float64 or complex128.
func (w *Writer) Array(name string, a Array) {
	descr := "<f8"
	if a.Imag != nil {
		descr = "<c16"
	}
	w.add(name, descr, a, func() {
		for k, re := range a.Real {
			data := binary.LittleEndian.AppendUint64(w.member.AvailableBuffer(), math.Float64bits(re))
			if a.Imag != nil {
				data = binary.LittleEndian.AppendUint64(data, math.Float64bits(a.Imag[k]))
			}
			_, _ = w.member.Write(data)
		}
	})
}

// Text adds a string.
func (w *Writer) Text(name, text string) {
	runes := []rune(text)
	w.add(name, fmt.Sprint("<U", len(runes)), Array{}, func() { _ = binary.Write(w.member, binary.LittleEndian, runes) })
}

// add has writeData write to w.member, which keeps any error.
func (w *Writer) add(name, descr string, a Array, writeData func()) {
	if w.err != nil {
		return
	}
	member, err := w.archive.CreateHeader(&zip.FileHeader{Name: name + ending, Method: zip.Store})
	if err != nil {
		w.err = err
		return
	}
	w.member.Reset(member)
	_, _ = w.member.Write(preamble(descr, a))
	writeData()
	w.err = w.member.Flush()
}

// preamble is what comes before the data, in version 1.0.
func preamble(descr string, a Array) []byte {
	const alignment, version, lengthBytes = 64, "\x01\x00", 2
	shape, byColumns := "", "False"
	for _, size := range a.Shape {
		shape += fmt.Sprint(size, ",")
	}
	if a.ByColumns {
		byColumns = "True"
	}
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }", descr, byColumns, shape)
	used := len(magic) + len(version) + lengthBytes + len(header) + len("\n")
	header += strings.Repeat(" ", -used&(alignment-1)) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic+version), uint16(len(header))), header...)
}

// Close ends the archive.
func (w *Writer) Close() error {
	if w.err != nil {
		return w.err
	}
	return w.archive.Close()
}
