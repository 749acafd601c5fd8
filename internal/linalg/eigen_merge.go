package linalg

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
)

// support says in which half of the columns an eigenvector has entries.
type support uint8

const (
	leftHalf support = iota
	bothHalves
	rightHalf
)

// eigenpair is an eigenvalue, the row that holds its vector, and its entry in the rank-one update.
type eigenpair struct {
	value, weight float64
	row           int
	support       support
}

// merger joins the eigensystems of two halves of a tridiagonal matrix.
type merger struct {
	set           kernel.Set
	pairs, active []eigenpair
	settled       []eigenpair
	secular       secularEquation
}

// merge diagonalises diag(d) + ρ·w·wᵀ, where w comes from the eigenvectors' entries beside the tear at h.
func (m *merger) merge(e *Engine[float64], d []float64, h int, coupling float64, z, work Matrix[float64]) {
	n, rho := len(d), 2*math.Abs(coupling)
	m.pairs = m.pairs[:0]
	for i, value := range d {
		if i < h {
			m.pairs = append(m.pairs, eigenpair{value, z.At(i, h-1) / math.Sqrt2, i, leftHalf})
		} else {
			m.pairs = append(m.pairs, eigenpair{value, z.At(i, h) / math.Copysign(math.Sqrt2, coupling), i, rightHalf})
		}
	}
	sortPairs(m.pairs)
	m.deflate(z, rho)

	// Grouping the vectors by support lets the products skip their zero halves.
	k, placed, ends := len(m.active), 0, [3]int{}
	m.secular.reset(m.set, k, rho)
	for group := leftHalf; group <= rightHalf; group++ {
		for i, pair := range m.active {
			if pair.support == group {
				m.secular.setPole(i, pair.value, pair.weight, placed)
				copy(work.Row(placed), z.Row(pair.row))
				placed++
			}
		}
		ends[group] = placed
	}
	for i := range m.settled {
		copy(work.Row(k+i), z.Row(m.settled[i].row))
		m.settled[i].row = k + i
	}
	mix := m.secular.solve(e)
	e.Multiply(z.Slice(0, k, 0, h), 0, 1, mix.ColRange(0, ends[bothHalves]), work.Slice(0, ends[bothHalves], 0, h), Plain)
	e.Multiply(z.Slice(0, k, h, n), 0, 1, mix.ColRange(ends[leftHalf], k), work.Slice(ends[leftHalf], k, h, n), Plain)

	// Interleave the settled pairs from the top, so that no new vector is overwritten before it moves.
	sortPairs(m.settled)
	for at, root, rest := n-1, k-1, m.settled; at >= 0; at-- {
		if last := len(rest) - 1; last >= 0 && (root < 0 || rest[last].value > m.secular.root(root)) {
			d[at] = rest[last].value
			copy(z.Row(at), work.Row(rest[last].row))
			rest = rest[:last]
			continue
		}
		d[at] = m.secular.root(root)
		if at != root {
			copy(z.Row(at), z.Row(root))
		}
		root--
	}
}

// deflate settles the pairs that the update leaves alone, to rounding: those
// of tiny weight, and, after a rotation, one of any two that lie close.
func (m *merger) deflate(z Matrix[float64], rho float64) {
	tolerance := 4 * epsilon * max(rho, -m.pairs[0].value, m.pairs[len(m.pairs)-1].value)
	// Below this, next to a matrix of norm near 1, the secular equation would overflow.
	const leastTolerance = 1e-60
	tolerance = max(tolerance, leastTolerance)
	m.active = m.active[:0]
	m.settled = m.settled[:0]
	for _, pair := range m.pairs {
		if rho*math.Abs(pair.weight) <= tolerance {
			m.settled = append(m.settled, pair)
			continue
		}
		if last := len(m.active) - 1; last >= 0 {
			previous := m.active[last]
			length := math.Sqrt(previous.weight*previous.weight + pair.weight*pair.weight)
			cos, sin, gap := pair.weight/length, previous.weight/length, pair.value-previous.value
			if math.Abs(gap*cos*sin) <= tolerance {
				rotate(z.Row(previous.row), z.Row(pair.row), cos, sin)
				previous.value += gap * sin * sin
				pair.value -= gap * sin * sin
				pair.weight = length
				if pair.support != previous.support {
					pair.support = bothHalves
				}
				m.active = m.active[:last]
				m.settled = append(m.settled, previous)
			}
		}
		m.active = append(m.active, pair)
	}
}

func sortPairs(pairs []eigenpair) {
	slices.SortFunc(pairs, func(a, b eigenpair) int { return cmp.Compare(a.value, b.value) })
}
