package sedumi

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"strconv"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// datum is the entry a_index of one of several vectors a, each of which stands for the linear form a'·x.
type datum struct {
	// The index of an entry below a diagonal is that of its mirror image.
	form, index int32
	mirrored    bool
	// exact counts from 1 in the adder's table. It is 0 if the value's parts stand for their shortest decimals.
	exact int32
	value complex128
}

// forms is the data of some linear forms on a vector.
type forms struct {
	vector *Vector
	data   []datum
}

// gather takes the forms from the columns of a matrix, or from its rows, and conjugates them if asked to.
func (s *adder) gather(v matfile.Variable, vector *Vector, inRows, conjugated bool) (forms, error) {
	count := 0
	for range v.Nonzeros() {
		count++
	}
	data := memory.Make[datum](count)[:0]
	for e := range v.Nonzeros() {
		if cmplx.IsNaN(e.Value) || cmplx.IsInf(e.Value) {
			return forms{}, fmt.Errorf("%s(%d,%d) is NaN or infinite", v.Name, e.Row+1, e.Col+1)
		}
		form, index := e.Col, e.Row
		if inRows {
			form, index = index, form
		}
		folded := vector.folded(index)
		d := datum{form: int32(form), index: int32(folded), mirrored: folded != index, value: e.Value}
		if conjugated {
			d.value = cmplx.Conj(e.Value)
		}
		if e.Exact != [2]*big.Rat{} {
			s.exact = append(memory.Reserve(s.exact, 1), exactOf(e, conjugated))
			d.exact = int32(len(s.exact))
		}
		data = append(data, d)
	}
	// Keeping to the order of the file leaves little to sort.
	slices.SortFunc(data, func(a, b datum) int {
		if inRows && a.index != b.index || a.form == b.form {
			return cmp.Compare(a.index, b.index)
		}
		return cmp.Compare(a.form, b.form)
	})
	return forms{vector, data}, nil
}

// groups yields the data that share a form and a slot.
func (f forms) groups() iter.Seq2[Slot, []datum] {
	return func(yield func(Slot, []datum) bool) {
		for rest := f.data; len(rest) > 0; {
			size := 1
			for size < len(rest) && rest[size].form == rest[0].form && rest[size].index == rest[0].index {
				size++
			}
			if !yield(f.vector.Slot(int(rest[0].index)), rest[:size]) {
				return
			}
			rest = rest[size:]
		}
	}
}

// adder sums data into the coefficients of a model, exactly.
type adder struct {
	decimals *sdlcp.Decimals
	// overflowed tells that a sum was beyond float64.
	overflowed bool
	re, im     []float64
	text       []byte
	exact      []exactComplex
}

// terms returns the coefficients of Re (factor·a)'·x at the slot's real and imaginary places. Either may be zero.
// Off a diagonal they are those of the Hermitian part of a.
func (s *adder) terms(slot Slot, group []datum, factor complex128) [2]sdlcp.Term {
	if slices.ContainsFunc(group, func(d datum) bool { return d.exact != 0 }) {
		return s.exactTerms(slot, group, factor)
	}
	s.re, s.im = s.re[:0], s.im[:0]
	for _, d := range group {
		value := factor * d.value
		if d.mirrored {
			value = cmplx.Conj(value)
		}
		s.re, s.im = append(s.re, real(value)), append(s.im, imag(value))
	}
	halved := slot.Real.Row != slot.Real.Col
	terms := [2]sdlcp.Term{{Position: slot.Real, Value: s.sum(s.re, halved)}}
	if slot.Complex {
		terms[1] = sdlcp.Term{Position: slot.Imag, Value: s.sum(s.im, halved)}
	}
	return terms
}

// sum takes each addend for the shortest decimal that rounds to it.
func (s *adder) sum(addends []float64, halved bool) sdlcp.Value {
	if !halved && len(addends) == 1 || halved && len(addends) == 2 && addends[0] == addends[1] {
		return sdlcp.Value{Float: addends[0]}
	}
	// The weight is also kept in tenths, since a decimal is halved exactly by taking five tenths of it.
	weight, tenths := 1.0, int64(10)
	if halved {
		weight, tenths = 0.5, 5
	}
	// A sum of small whole numbers, or its half, has few enough digits for float64.
	const small = 1e12
	total, bulk, whole := 0.0, 0.0, true
	for _, x := range addends {
		total, bulk, whole = total+weight*x, bulk+math.Abs(x), whole && x == math.Floor(x)
	}
	s.overflowed = s.overflowed || math.IsInf(total, 0)
	if total == 0 || whole && bulk < small {
		return sdlcp.Value{Float: total}
	}
	s.text = s.text[:0]
	for _, x := range addends {
		s.text = append(appendTenths(s.text, x, tenths), ' ')
	}
	text := s.text[:len(s.text)-1]
	if len(addends) == 1 && number.Digits(text) <= number.FloatDigits && math.Abs(total) >= number.SmallestNormal {
		return sdlcp.Value{Float: total}
	}
	return sdlcp.Value{Float: total, Decimal: s.decimals.Add(text)}
}

// appendTenths appends x·tenths/10 in decimal. Seventeen digits, times ten, fit an int64.
func appendTenths(text []byte, x float64, tenths int64) []byte {
	var buffer [32]byte
	digits, exponent, _ := number.Split(strconv.AppendFloat(buffer[:0], x, 'e', -1, 64))
	text = append(strconv.AppendInt(text, digits*tenths, 10), 'e')
	return strconv.AppendInt(text, int64(exponent-1), 10)
}
