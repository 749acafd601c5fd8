package sedumi

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// exactPrefix, followed by At, b or c, names a text with the values that the doubles of that variable only approximate.
// Each line has a number's position among those that the variable stores, from 1, and its value as p/q.
const exactPrefix = "sdlcpsolve_exact_"

// attachExact reads the text of a variable's exact values, if there is one.
func attachExact(v matfile.Variable, variables []matfile.Variable) error {
	name := exactPrefix + v.Name
	list := matfile.Find(variables, name)
	if list == nil {
		return nil
	}
	if list.Kind != matfile.Text {
		return fmt.Errorf("%s is %s, but must be text", name, list.Describe())
	}
	for line := range strings.Lines(list.Text) {
		k, value, err := parseExact(v.Array, strings.TrimSpace(line))
		if err != nil {
			return fmt.Errorf("in the line %s of %s, %w", textfile.Quote([]byte(line)), name, err)
		}
		v.SetExact(k, value)
	}
	return nil
}

func parseExact(a *matfile.Array, line string) (int, *big.Rat, error) {
	position, text, _ := strings.Cut(line, " ")
	k, err := strconv.Atoi(position)
	switch count := len(a.Real) + len(a.Imag); {
	case err != nil || k < 1 || k > count || !number.IsFraction(text):
		return 0, nil, fmt.Errorf("expected a position from 1 to %d and a fraction p/q", count)
	case len(text) > sdlcp.MaxNumberBytes:
		return 0, nil, fmt.Errorf("the number is longer than the limit of %d characters", sdlcp.MaxNumberBytes)
	}
	value, err := number.ParseFraction(text)
	if err != nil {
		return 0, nil, err
	}
	var stored float64
	if k <= len(a.Real) {
		stored = a.Real[k-1]
	} else {
		stored = a.Imag[k-1-len(a.Real)]
	}
	// A program that changes the variable is unlikely to change the text as well.
	if rounded, _ := value.Float64(); rounded != stored {
		return 0, nil, fmt.Errorf("the value does not round to the stored %v", stored)
	}
	return k - 1, value, nil
}

// exactComplex is a real and an imaginary part.
type exactComplex [2]*big.Rat

func exactOf(e matfile.Entry, conjugated bool) exactComplex {
	z := exactComplex(e.Exact)
	for part, rounded := range [2]float64{real(e.Value), imag(e.Value)} {
		if z[part] == nil {
			z[part] = new(sdlcp.Decimals).Exact(0, rounded)
		}
	}
	if conjugated {
		z[1] = new(big.Rat).Neg(z[1])
	}
	return z
}

// exactTerms is terms in rational arithmetic. The factor is 1, −1 or i.
func (s *adder) exactTerms(slot Slot, group []datum, factor complex128) (terms [2]sdlcp.Term) {
	var re, im big.Rat
	add := func(sum, x *big.Rat, weight float64) {
		if slot.Real.Row != slot.Real.Col {
			weight /= 2
		}
		sum.Add(sum, new(big.Rat).Mul(x, new(big.Rat).SetFloat64(weight)))
	}
	for _, d := range group {
		z := exactOf(matfile.Entry{Value: d.value}, false)
		if d.exact != 0 {
			z = s.exact[d.exact-1]
		}
		sign := 1.0
		if d.mirrored {
			sign = -1
		}
		add(&re, z[0], real(factor))
		add(&re, z[1], -imag(factor))
		add(&im, z[1], sign*real(factor))
		add(&im, z[0], sign*imag(factor))
	}
	terms[0] = s.exactTerm(slot.Real, &re)
	if slot.Complex {
		terms[1] = s.exactTerm(slot.Imag, &im)
	}
	return terms
}

func (s *adder) exactTerm(place sdlcp.Position, value *big.Rat) sdlcp.Term {
	t := sdlcp.Term{Position: place}
	t.Float, t.Decimal = s.decimals.AddExact(value)
	s.overflowed = s.overflowed || math.IsInf(t.Float, 0)
	return t
}
