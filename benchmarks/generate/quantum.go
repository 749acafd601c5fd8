package main

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
)

// word is a product of the projectors of two parties: the first's are a, b and c, and the second's x, y and z.
type word struct{ first, second string }

// adjointTimes returns the adjoint of w times another word, as a moment. The parties commute, and a real moment is its adjoint's.
func (w word) adjointTimes(other word) monomial {
	product := func(left, right string) string { return string(slices.Compact([]byte(reversed(left) + right))) }
	first, second := product(w.first, other.first), product(w.second, other.second)
	return monomial(min(first+second, reversed(first)+reversed(second)))
}

func reversed(text string) string {
	letters := []byte(text)
	slices.Reverse(letters)
	return string(letters)
}

// spellings lists the products of up to so many projectors in which none follows itself.
func spellings(letters string, longest int) []string {
	all := []string{""}
	for i := 0; len(all[i]) < longest; i++ {
		for _, letter := range letters {
			if !strings.HasSuffix(all[i], string(letter)) {
				all = append(all, all[i]+string(letter))
			}
		}
	}
	return all
}

// npa bounds the violation of the I3322 Bell inequality, at level 3 of the NPA hierarchy and a level more for each doubling of the scale. It is not random.
func npa(s source) *builder {
	level, m := s.level(3, 1), newMoments()
	var basis []word
	for _, first := range spellings("abc", level) {
		for _, second := range spellings("xyz", level-len(first)) {
			basis = append(basis, word{first, second})
		}
	}
	x := m.semidefinite(len(basis))
	for i, j := range upper(len(basis)) {
		matrix, sign := m.matrix(basis[i].adjointTimes(basis[j]))
		x.add(matrix, i, j, sign)
	}
	for _, t := range []term{{"a", -1}, {"x", -2}, {"y", -1}, {"ax", 1}, {"ay", 1}, {"az", 1}, {"bx", 1}, {"by", 1}, {"bz", -1}, {"cx", 1}, {"cy", -1}} {
		m.addCost(t.monomial, -t.weight)
	}
	return m.builder
}

// entangled maximises the overlap of a random pure state with a state whose partial transpose is one too. Each Hermitian block is doubled into a real one.
func entangled(s source) *builder {
	// Each of the two parties has d dimensions. The scale multiplies their product.
	const naturalDimension = 7
	d := max(2, int(math.Round(naturalDimension*math.Sqrt(s.scale))))
	n, b, norm := d*d, newBuilder(), 0.0
	state := make([]complex128, n)
	for i := range state {
		state[i] = complex(s.NormFloat64(), s.NormFloat64())
		norm += real(state[i] * cmplx.Conj(state[i]))
	}
	plain, transposed := b.semidefinite(2*n), b.semidefinite(2*n)
	// add adds a number at (i, j) of the state and its conjugate at (j, i), or a real one on the diagonal.
	add := func(matrix, i, j int, z complex128) {
		addHermitian(plain, matrix, i, j, z)
		addHermitian(transposed, matrix, i-i%d+j%d, j-j%d+i%d, z)
	}
	overlap := func(i, j int, z complex128) float64 {
		return (2 - kronecker(i, j)) * real(cmplx.Conj(state[i])*z*state[j]) / norm
	}
	// The state is I/n plus a matrix of trace zero.
	for i, j := range upper(n) {
		if i < j {
			add(b.variable(-overlap(i, j, 1)), i, j, 1)
			add(b.variable(-overlap(i, j, 1i)), i, j, 1i)
			continue
		}
		add(constant, i, i, complex(-1/float64(n), 0))
		if i > 0 {
			matrix := b.variable(overlap(0, 0, 1) - overlap(i, i, 1))
			add(matrix, i, i, 1)
			add(matrix, 0, 0, -1)
		}
	}
	return b
}

// addHermitian adds to A + iB, which the block holds as [A −B; B A].
func addHermitian(k block, matrix, i, j int, z complex128) {
	n := k.order() / 2
	k.add(matrix, i, j, real(z))
	k.add(matrix, n+i, n+j, real(z))
	k.add(matrix, i, n+j, -imag(z))
	k.add(matrix, j, n+i, imag(z))
}
