package matfile

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
)

// MaxBytes is the most that MATLAB takes in one variable of such a file.
const MaxBytes = math.MaxInt32

// Encoding is a way to store variables. The zero value is that of save -v6 on today's machines.
type Encoding struct{ Compressed, BigEndian bool }

// Write writes a file. The same variables always give the same bytes.
func Write(w io.Writer, variables []Variable, encoding Encoding) error {
	for _, v := range variables {
		size := arrayBytes(v)
		if size > MaxBytes {
			return fmt.Errorf("%s takes %d bytes, and a MAT file holds at most %d in a variable", v.Name, size, MaxBytes)
		}
	}
	file := encoder{bufio.NewWriterSize(w, bufferBytes), binary.LittleEndian}
	if encoding.BigEndian {
		file.order = binary.BigEndian
	}
	const textBytes = 116
	header := fmt.Appendf(nil, "%-*s", textBytes, "MATLAB 5.0 MAT-file, written by sdlcpsolve")
	header = append(header, make([]byte, versionAt-textBytes)...)
	file.put(file.order.AppendUint16(file.order.AppendUint16(header, version5), orderMark))
	for _, v := range variables {
		if encoding.Compressed {
			file.compressed(v)
		} else {
			file.array(v)
		}
	}
	return file.out.Flush()
}

// encoder leaves its first error in out.
type encoder struct {
	out   *bufio.Writer
	order binary.AppendByteOrder
}

func (e encoder) put(data []byte) { _, _ = e.out.Write(data) }

func (e encoder) word(word uint32) { e.put(e.order.AppendUint32(e.out.AvailableBuffer(), word)) }

func (e encoder) tag(t dataType, length int) {
	e.word(uint32(t))
	e.word(uint32(length))
}

func (e encoder) compressed(v Variable) {
	// Nothing here can fail: the level is valid, and the buffer takes everything.
	var packed bytes.Buffer
	deflater, _ := zlib.NewWriterLevel(&packed, zlib.BestSpeed)
	inner := encoder{bufio.NewWriterSize(deflater, bufferBytes), e.order}
	inner.array(v)
	_ = inner.out.Flush()
	_ = deflater.Close()
	e.tag(typeCompressed, packed.Len())
	e.put(packed.Bytes())
}

func (e encoder) array(v Variable) {
	e.tag(typeMatrix, arrayBytes(v)-tagBytes)
	for _, p := range partsOf(v) {
		p.writeTo(e)
	}
	for _, member := range v.members() {
		e.array(member)
	}
}

// arrayBytes includes the tag.
func arrayBytes(v Variable) int {
	size := tagBytes
	for _, p := range partsOf(v) {
		size += p.size()
	}
	for _, member := range v.members() {
		size += arrayBytes(member)
	}
	return size
}

// members returns the arrays within a cell array or a struct, where they have no names.
func (a *Array) members() []Variable {
	var members []Variable
	for _, cell := range a.Cells {
		members = append(members, Variable{Array: cell})
	}
	for _, field := range a.Fields {
		members = append(members, Variable{Array: field.Array})
	}
	return members
}

// part is an element of numbers, which are in the one list that suits its type.
type part struct {
	dataType
	bytes   []byte
	words   []int32
	doubles []float64
}

// partsOf returns the elements of an array that come before its members.
func partsOf(v Variable) []part {
	class, room := classDouble, 0
	var content []part
	switch v.Kind {
	case Sparse:
		class, room = classSparse, max(len(v.Rows), 1)
		content = []part{{dataType: typeInt32, words: v.Rows}, {dataType: typeInt32, words: v.Starts}}
		fallthrough
	case Dense:
		content = append(content, part{dataType: typeDouble, doubles: v.Real})
	case Text:
		class, content = classChar, []part{{dataType: typeUTF8, bytes: []byte(v.Text)}}
	case Cell:
		class = classCell
	case Struct:
		class, content = classStruct, fieldNames(v.Fields)
	}
	if v.Imag != nil {
		class |= flagComplex
		content = append(content, part{dataType: typeDouble, doubles: v.Imag})
	}
	dims := make([]int32, len(v.Dims))
	for i, size := range v.Dims {
		dims[i] = int32(size)
	}
	return slices.Concat([]part{
		{dataType: typeUint32, words: []int32{int32(class), int32(room)}},
		{dataType: typeInt32, words: dims},
		{dataType: typeInt8, bytes: []byte(v.Name)},
	}, content)
}

func fieldNames(fields []Variable) []part {
	const width = 32
	names := make([]byte, width*len(fields))
	for i, field := range fields {
		copy(names[i*width:][:width-1], field.Name)
	}
	return []part{{dataType: typeInt32, words: []int32{width}}, {dataType: typeInt8, bytes: names}}
}

func (p part) length() int { return (len(p.bytes) + len(p.words) + len(p.doubles)) * p.width() }

func (p part) isSmall() bool { return p.length() > 0 && p.length() <= smallBytes }

// size includes the tag and the padding.
func (p part) size() int {
	if p.isSmall() {
		return tagBytes
	}
	return tagBytes + p.length() + int(padding(int64(p.length())))
}

func (p part) writeTo(e encoder) {
	spare := p.size() - p.length() - tagBytes
	if p.isSmall() {
		e.word(uint32(p.length())<<smallLengthShift | uint32(p.dataType))
		spare += smallBytes
	} else {
		e.tag(p.dataType, p.length())
	}
	e.put(p.bytes)
	for _, word := range p.words {
		e.word(uint32(word))
	}
	for _, x := range p.doubles {
		e.put(e.order.AppendUint64(e.out.AvailableBuffer(), math.Float64bits(x)))
	}
	e.put(make([]byte, spare))
}
