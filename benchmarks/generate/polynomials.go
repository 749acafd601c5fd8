package main

import "slices"

// monomial lists its variables in order, each as often as its power. It is a string of runes so that it can be a key.
type monomial string

// offset keeps the runes clear of those that UTF-8 cannot hold.
const offset = 0x10000

func variableAt(i int) monomial { return monomial(rune(offset + i)) }

func (m monomial) times(other monomial) monomial {
	factors := []rune(m + other)
	slices.Sort(factors)
	return monomial(factors)
}

// monomials lists those up to a degree in the variables from first up to end, the lower degrees first.
func monomials(first, end, degree int) []monomial {
	all, begin := []monomial{""}, 0
	for range degree {
		lower := all[begin:]
		begin = len(all)
		for _, m := range lower {
			for i := first; i < end; i++ {
				if next := m + variableAt(i); next == m.times(variableAt(i)) {
					all = append(all, next)
				}
			}
		}
	}
	return all
}

type term struct {
	monomial
	weight float64
}

// ball is 1 less the squares of the variables from first up to end. With none, it is 1.
func ball(first, end int) []term {
	g := []term{{"", 1}}
	for i := first; i < end; i++ {
		g = append(g, term{variableAt(i) + variableAt(i), -1})
	}
	return g
}

// moments is a relaxation with a variable for the mean of each monomial but 1.
type moments struct {
	*builder
	matrixOf map[monomial]int
}

func newMoments() moments { return moments{newBuilder(), map[monomial]int{}} }

// matrix returns the number of a monomial's matrix, and the sign that it has in X.
func (m moments) matrix(of monomial) (matrix int, sign float64) {
	if of == "" {
		return constant, -1
	}
	if m.matrixOf[of] == 0 {
		m.matrixOf[of] = m.variable(0)
	}
	return m.matrixOf[of], 1
}

func (m moments) addCost(of monomial, weight float64) {
	if matrix, _ := m.matrix(of); matrix != constant {
		m.sdp.Cost[matrix-1] += weight
	}
}

// localise asks that g·p² have a nonnegative mean for every p in the span of the basis.
func (m moments) localise(g []term, basis []monomial) {
	x := m.semidefinite(len(basis))
	for i, j := range upper(len(basis)) {
		for _, t := range g {
			matrix, sign := m.matrix(t.times(basis[i] + basis[j]))
			x.add(matrix, i, j, sign*t.weight)
		}
	}
}

// addQuartic adds a random one to the objective.
func (m moments) addQuartic(s source, first, end int) {
	for _, of := range monomials(first, end, 4) {
		m.addCost(of, s.NormFloat64())
	}
}

// onBall is Lasserre's relaxation, of the given order, of a random quartic on the unit ball.
func onBall(s source, n, order int) *builder {
	m := newMoments()
	m.localise(ball(0, 0), monomials(0, n, order))
	m.localise(ball(0, n), monomials(0, n, order-1))
	m.addQuartic(s, 0, n)
	return m.builder
}

// quartic has many variables: X has rank one, and Y is degenerate.
func quartic(s source) *builder { return onBall(s, s.size(14, 1), 2) }

// hierarchy has a high order, so that each F_i has many entries.
func hierarchy(s source) *builder { return onBall(s, 4, s.size(6, 2)) }

// chained is the sparse relaxation of a sum of quartics in three neighbouring variables, on a box. It has thousands of small blocks.
func chained(s source) *builder {
	const width = 3
	m := newMoments()
	for first := range s.size(1500, width) - width + 1 {
		m.localise(ball(0, 0), monomials(first, first+width, 2))
		for i := first; i < first+width; i++ {
			m.localise(ball(i, i+1), monomials(first, first+width, 1))
		}
		m.addQuartic(s, first, first+width)
	}
	return m.builder
}

// multiplier finds the greatest t for which a random quartic less t is a sum of squares plus a multiple of 1 − ‖v‖².
// Each free coefficient is written as a difference of two.
func multiplier(s source) *builder {
	n, b, equation := s.size(12, 1), newBuilder(), map[monomial]int{}
	for _, of := range monomials(0, n, 4) {
		equation[of] = b.variable(s.NormFloat64())
	}
	basis := monomials(0, n, 2)
	gram, halves := b.semidefinite(len(basis)), b.diagonal(2*len(basis)+2)
	for i, j := range upper(len(basis)) {
		gram.add(equation[basis[i].times(basis[j])], i, j, 1)
	}
	addFree := func(matrix, free int, weight float64) {
		halves.add(matrix, 2*free, 2*free, weight)
		halves.add(matrix, 2*free+1, 2*free+1, -weight)
	}
	for free, of := range basis {
		for _, t := range ball(0, n) {
			addFree(equation[t.times(of)], free, t.weight)
		}
	}
	addFree(equation[""], len(basis), 1)
	addFree(constant, len(basis), 1)
	return b
}
