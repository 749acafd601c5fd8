package npz

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Recognises reports whether a file that begins so is a zip archive whose first member is an array.
func Recognises(head []byte) bool {
	const nameLengthAt, nameAt = 26, 30
	if len(head) < nameAt || !bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		return false
	}
	end := nameAt + int(binary.LittleEndian.Uint16(head[nameLengthAt:]))
	return bytes.HasSuffix(head[:min(end, len(head))], []byte(ending))
}

// Archive finds arrays by name.
type Archive struct{ members map[string]*zip.File }

// Open reads the list of members in a file's content.
func Open(content []byte) (Archive, error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return Archive{}, errors.New("this NumPy archive is damaged or cut short")
	}
	a := Archive{make(map[string]*zip.File)}
	for _, member := range archive.File {
		a.members[member.Name] = member
	}
	return a, nil
}

// Has reports whether there is an array of that name.
func (a Archive) Has(name string) bool { return a.members[name+ending] != nil }

// Array reads an array of real or complex floats, or of integers.
func (a Archive) Array(name string) (Array, error) {
	if !a.Has(name) {
		return Array{}, fmt.Errorf("found no %s", name)
	}
	member, err := a.members[name+ending].Open()
	if err != nil {
		return Array{}, fmt.Errorf("%s: %w", name, errDamaged)
	}
	defer member.Close()
	array, err := readArray(bufio.NewReader(member))
	if err != nil {
		return Array{}, fmt.Errorf("%s: %w", name, err)
	}
	return array, nil
}

var errDamaged = errors.New("the array is damaged or cut short")

// readArray's memory grows with the data that arrive, whatever the shape claims.
func readArray(in *bufio.Reader) (Array, error) {
	a, descr, err := readHeader(in)
	if err != nil {
		return a, err
	}
	e, err := elementOf(descr)
	if err != nil {
		return a, err
	}
	count := 1.0
	for _, size := range a.Shape {
		count *= float64(size)
	}
	data := make([]byte, e.width)
	for float64(len(a.Real)) < count {
		_, err = io.ReadFull(in, data)
		if err != nil {
			return a, errDamaged
		}
		if e.kind == 'c' {
			a.Real = append(memory.Reserve(a.Real, 1), e.decode(data[:e.width/2]))
			a.Imag = append(memory.Reserve(a.Imag, 1), e.decode(data[e.width/2:]))
		} else {
			a.Real = append(memory.Reserve(a.Real, 1), e.decode(data))
		}
	}
	// The checksum is compared at the end.
	_, err = in.ReadByte()
	if !errors.Is(err, io.EOF) {
		return a, errDamaged
	}
	return a, nil
}

func readHeader(in *bufio.Reader) (a Array, descr string, err error) {
	// Version 1 has a length of two bytes, and later ones of four. The header ends its line.
	const versionBytes, shortLength, longLength = 2, 2, 4
	start, _ := in.Peek(len(magic) + versionBytes)
	version, isArray := bytes.CutPrefix(start, []byte(magic))
	if !isArray || len(version) < versionBytes {
		return a, "", errDamaged
	}
	skip := len(start) + longLength
	if version[0] == 1 {
		skip = len(start) + shortLength
	}
	_, _ = in.Discard(skip)
	line, err := in.ReadSlice('\n')
	if err != nil {
		return a, "", errDamaged
	}
	header := strings.ReplaceAll(string(line), " ", "")
	sizes, hasShape := between(header, "'shape':(", ")")
	for text := range strings.FieldsFuncSeq(sizes, func(r rune) bool { return r == ',' }) {
		size, err := strconv.Atoi(text)
		hasShape = hasShape && err == nil && size >= 0
		a.Shape = append(a.Shape, size)
	}
	if !hasShape {
		return a, "", errDamaged
	}
	a.ByColumns = strings.Contains(header, "'fortran_order':True")
	descr, _ = between(header, "'descr':'", "'")
	return a, descr, nil
}

func between(text, before, after string) (string, bool) {
	_, rest, _ := strings.Cut(text, before)
	inside, _, found := strings.Cut(rest, after)
	return inside, found
}

// element is a type of NumPy, which it writes as in "<f8".
type element struct {
	order, kind byte
	width       int
}

func elementOf(descr string) (element, error) {
	switch strings.TrimLeft(descr, "<>|") {
	case "f4", "f8", "c8", "c16", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8":
		width, err := strconv.Atoi(descr[2:])
		if err == nil {
			return element{descr[0], descr[1], width}, nil
		}
	}
	return element{}, fmt.Errorf("its dtype %.20q is not read; save it as float64 or complex128", descr)
}

// decode reads a real number, or half of a complex one.
func (e element) decode(data []byte) float64 {
	const byteBits, wordBits, singleBytes = 8, 64, 4
	var word uint64
	for i := range data {
		if e.order == '>' {
			word = word<<byteBits | uint64(data[i])
		} else {
			word |= uint64(data[i]) << (byteBits * i)
		}
	}
	spare := wordBits - byteBits*len(data)
	switch {
	case e.kind == 'u':
		return float64(word)
	case e.kind == 'i':
		return float64(int64(word<<spare) >> spare)
	case len(data) == singleBytes:
		return float64(math.Float32frombits(uint32(word)))
	default:
		return math.Float64frombits(word)
	}
}
