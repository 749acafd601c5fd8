package matfile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// bufferBytes is a multiple of every width.
const bufferBytes = 32 << 10

var (
	errShort   = errors.New("the data end too soon; is the file cut short?")
	errOverrun = errors.New("the file is damaged: a part is longer than the array that holds it")
)

// stream reads the elements of a file, or of what one compressed element holds.
type stream struct {
	in    *bufio.Reader
	order binary.ByteOrder
	// at counts the bytes that were read, and end is where the innermost array ends.
	at, end int64
}

// tag begins an element.
type tag struct {
	dataType
	length int64
	// padding follows the data.
	padding int64
}

// next returns at most bufferBytes, which hold until the next call.
func (s *stream) next(count int) ([]byte, error) {
	if int64(count) > s.end-s.at {
		return nil, errOverrun
	}
	data, err := s.in.Peek(count)
	if err != nil {
		return nil, shortAtEnd(err)
	}
	return data, s.skip(int64(count))
}

func (s *stream) skip(count int64) error {
	skipped, err := s.in.Discard(int(count))
	s.at += int64(skipped)
	return shortAtEnd(err)
}

// skipPadding forgives its absence at the end of an array.
func (s *stream) skipPadding(t tag) error { return s.skip(min(t.padding, s.end-s.at)) }

func shortAtEnd(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errShort
	}
	return err
}

func (s *stream) word() (uint32, error) {
	data, err := s.next(smallBytes)
	if err != nil {
		return 0, err
	}
	return s.order.Uint32(data), nil
}

func (s *stream) tag() (tag, error) {
	first, err := s.word()
	if err != nil {
		return tag{}, err
	}
	length := int64(first >> smallLengthShift)
	if length > 0 {
		if length > smallBytes {
			return tag{}, fmt.Errorf("the file is damaged: a small element claims %d bytes", length)
		}
		return tag{dataType(first & math.MaxUint16), length, smallBytes - length}, nil
	}
	second, err := s.word()
	length = int64(second)
	return tag{dataType(first), length, padding(length)}, err
}

// comesNext reports whether the next element has the type.
func (s *stream) comesNext(t dataType) bool {
	data, err := s.in.Peek(smallBytes)
	return err == nil && dataType(s.order.Uint32(data)&math.MaxUint16) == t
}

// scalar is what stored numbers are converted to.
type scalar interface {
	byte | int32 | uint64 | float64
}

// readNumbers reads the next element.
func readNumbers[T scalar](s *stream) ([]T, error) {
	t, err := s.tag()
	if err != nil {
		return nil, err
	}
	return readData[T](s, t)
}

// readData reads what follows a tag. Its memory grows with the data that arrive, whatever the tag claims.
func readData[T scalar](s *stream, t tag) ([]T, error) {
	width := t.width()
	if width == 0 || t.length%int64(width) != 0 {
		return nil, fmt.Errorf("the file is damaged: expected numbers, but found %d bytes of type %d", t.length, t.dataType)
	}
	count := int(t.length) / width
	values := []T{}
	for len(values) < count {
		batch := min(count-len(values), bufferBytes/width)
		data, err := s.next(batch * width)
		if err != nil {
			return nil, err
		}
		if len(values)+batch > cap(values) {
			const growth = 4
			values = append(memory.Make[T](min(count, growth*(len(values)+batch)))[:0], values...)
		}
		for ; len(data) > 0; data = data[width:] {
			values = append(values, decode[T](t.dataType, s.order, data))
		}
	}
	return values, s.skipPadding(t)
}

func decode[T scalar](t dataType, order binary.ByteOrder, data []byte) T {
	switch t {
	case typeDouble:
		return T(math.Float64frombits(order.Uint64(data)))
	case typeSingle:
		return T(math.Float32frombits(order.Uint32(data)))
	case typeInt8:
		return T(int8(data[0]))
	case typeInt16:
		return T(int16(order.Uint16(data)))
	case typeInt32:
		return T(int32(order.Uint32(data)))
	case typeInt64:
		return T(int64(order.Uint64(data)))
	case typeUint16, typeUTF16:
		return T(order.Uint16(data))
	case typeUint32, typeUTF32:
		return T(order.Uint32(data))
	case typeUint64:
		return T(order.Uint64(data))
	default:
		return T(data[0])
	}
}
