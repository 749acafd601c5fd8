// Package state saves and restores what a run carries from one iteration to the next.
//
// Each part of the solver lists its fields once, in a Keep method, and the tape's direction decides what happens to them.
package state

import (
	"encoding/binary"
	"math"
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Version must rise with any change in what the Keep methods list. A state of another version is not used.
const Version = 2

const wordBytes = 8

// Tape is being written, if it is the zero value, or else read.
type Tape struct {
	bytes           []byte
	reading, failed bool
}

// Read returns a tape that restores from the bytes.
func Read(bytes []byte) *Tape { return &Tape{bytes: bytes, reading: true} }

// Restoring reports the direction.
func (t *Tape) Restoring() bool { return t.reading }

// Bytes returns what has been written.
func (t *Tape) Bytes() []byte { return t.bytes }

// Failed reports whether the tape fell short, or did not match. What was restored from it then means nothing.
func (t *Tape) Failed() bool { return t.failed }

// Finished reports whether all of it has been restored.
func (t *Tape) Finished() bool { return !t.failed && len(t.bytes) == 0 }

// take returns the next bytes, or nil.
func (t *Tape) take(count int) []byte {
	if t.failed || count > len(t.bytes) {
		t.failed = true
		return nil
	}
	taken := t.bytes[:count]
	t.bytes = t.bytes[count:]
	return taken
}

// word saves the value, or returns the one that was saved.
func (t *Tape) word(value uint64) uint64 {
	if !t.reading {
		t.reserve(1)
		t.bytes = binary.LittleEndian.AppendUint64(t.bytes, value)
	} else if bytes := t.take(wordBytes); bytes != nil {
		value = binary.LittleEndian.Uint64(bytes)
	}
	return value
}

// Expect saves values, or fails the tape unless it has the same.
func (t *Tape) Expect(values ...uint64) {
	for _, value := range values {
		t.failed = t.word(value) != value || t.failed
	}
}

// Floats saves or restores float64 fields.
func (t *Tape) Floats(fields ...*float64) {
	for _, field := range fields {
		*field = math.Float64frombits(t.word(math.Float64bits(*field)))
	}
}

// Bools saves or restores bool fields.
func (t *Tape) Bools(fields ...*bool) {
	for _, field := range fields {
		var value uint64
		if *field {
			value = 1
		}
		*field = t.word(value) != 0
	}
}

// Ints saves or restores fields of any int type.
func Ints[I ~int](t *Tape, fields ...*I) {
	for _, field := range fields {
		*field = I(int64(t.word(uint64(*field))))
	}
}

// length keeps the length of what follows. Each element takes a byte at least, so a length beyond the rest of the tape fails it.
func (t *Tape) length(length int) int {
	kept := t.word(uint64(length))
	if t.reading && kept > uint64(len(t.bytes)) {
		t.failed = true
		return 0
	}
	return int(kept)
}

// List keeps a slice's length. The caller goes on to keep its elements.
func List[S ~[]E, E any](t *Tape, list *S) {
	if length := t.length(len(*list)); length != len(*list) {
		*list = make(S, length)
	}
}

// Number keeps a number with all its digits.
func (t *Tape) Number(field *number.Number) {
	var wide []byte
	if !t.reading && number.Wide(*field) != nil {
		wide, _ = number.Wide(*field).GobEncode() // it never fails
	}
	length, float := t.length(len(wide)), field.Float64()
	switch {
	case length == 0:
		t.Floats(&float)
		*field = number.Of(float)
	case !t.reading:
		t.bytes = append(memory.Reserve(t.bytes, length), wide...)
	default:
		value := new(big.Float)
		t.failed = value.GobDecode(t.take(length)) != nil || t.failed
		*field = number.OfBig(value)
	}
}

// Vectors keeps the entries of slices whose lengths are known.
func Vectors[T any](t *Tape, e *linalg.Engine[T], vectors ...[]T) {
	for _, vector := range vectors {
		t.Expect(uint64(len(vector)))
		switch entries := any(vector).(type) {
		case []float64:
			t.reserve(len(entries))
			for i := range entries {
				t.Floats(&entries[i])
			}
		case []doubledouble.Float:
			// Export would round a pair that has a gap between its halves.
			t.reserve(2 * len(entries))
			for i := range entries {
				t.Floats(&entries[i].Hi, &entries[i].Lo)
			}
		default:
			for i := 0; i < len(vector) && !t.failed; i++ {
				value := e.Export(vector[i])
				t.Number(&value)
				if t.reading {
					vector[i] = e.Import(value)
				}
			}
		}
	}
}

func (t *Tape) reserve(words int) {
	if !t.reading {
		t.bytes = memory.Reserve(t.bytes, wordBytes*words)
	}
}
