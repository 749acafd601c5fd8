package main

import (
	"cmp"
	"math"
	"slices"
)

// banded minimises the largest eigenvalue of a banded pencil, so n is far above m.
func banded(s source) *builder {
	const unknowns, width = 40, 4
	n, b := s.size(1200, unknowns), newBuilder()
	x := b.semidefinite(n)
	for matrix := range unknowns + 1 {
		if matrix != constant {
			b.variable(0)
		}
		for i := range n {
			for k, value := range s.normals(min(width, n-i)) {
				x.add(matrix, i, i+k, value)
			}
		}
	}
	x.addIdentity(b.variable(1), 1)
	return b
}

// chain has count random blocks, each in three variables, of which it shares one with either neighbour. X = Y = I is feasible.
func chain(s source, count, order int) *builder {
	const largestEntry = 9
	b := newBuilder()
	b.variable(0)
	for range count {
		x := b.semidefinite(order)
		x.addIdentity(constant, -1)
		b.variable(0)
		last := b.variable(0)
		for matrix := last - 2; matrix <= last; matrix++ {
			x.fill(matrix, func(i, j int) float64 {
				value := float64(s.IntN(2*largestEntry+1) - largestEntry)
				if i == j {
					b.sdp.Cost[matrix-1] += value
				}
				return value
			})
		}
	}
	return b
}

// grid minimises the losses of a resistive network that is nearly a tree, with Y for the products of its voltages.
// Each node has limits on its voltage, and on the power that it feeds in: every fourth may supply, and the others must draw.
func grid(s source) *builder {
	const (
		lowest, highest, supply, mostLoad = 0.9, 1.1, 3, 0.1
		branchReach, loopReach            = 12, 30
		leastConductance, mostConductance = 20, 200
		supplyEvery, loopEvery            = 4, 3
	)
	n, b := s.size(1000, 2), newBuilder()
	y, slacks, power := b.semidefinite(n), b.diagonal(3*n), make([]int, n)
	for i := range n {
		feed := -mostLoad * s.Float64()
		if i%supplyEvery == 0 {
			feed = supply
		}
		above, below := b.variable(highest*highest), b.variable(lowest*lowest)
		power[i] = b.variable(feed)
		y.add(above, i, i, 1)
		y.add(below, i, i, 1)
		slacks.add(above, 3*i, 3*i, 1)
		slacks.add(below, 3*i+1, 3*i+1, -1)
		slacks.add(power[i], 3*i+2, 3*i+2, 1)
	}
	connect := func(from, to int) {
		g := leastConductance + (mostConductance-leastConductance)*s.Float64()
		for _, end := range [...]int{from, to} {
			y.add(power[end], end, end, g)
			y.add(power[end], from, to, -g/2)
			y.add(constant, end, end, -g)
		}
		y.add(constant, from, to, g)
	}
	for i := 1; i < n; i++ {
		connect(i-1-s.IntN(min(i, branchReach)), i)
		if i >= loopReach && i%loopEvery == 0 {
			connect(i-2-s.IntN(loopReach-2), i)
		}
	}
	return b
}

type point struct{ x, y float64 }

func (p point) distance(q point) float64 { return math.Hypot(p.x-q.x, p.y-q.y) }

// nearest joins each point to so many of those nearest to it.
func nearest(points []point, count int) (edges []edge) {
	others := make([]int, len(points))
	for i, p := range points {
		for j := range others {
			others[j] = j
		}
		slices.SortFunc(others, func(a, b int) int { return cmp.Compare(p.distance(points[a]), p.distance(points[b])) })
		for _, j := range others[1 : count+1] {
			edges = append(edges, edge{min(i, j), max(i, j)})
		}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Or(a.i-b.i, a.j-b.j) })
	return slices.Compact(edges)
}

// sensors places points of the plane so that the squares of noisy distances are met best, in the 1-norm. Y is the Gram matrix of the two axes and the points.
func sensors(s source) *builder {
	const axes, neighbours, anchorEvery, noise = 2, 6, 10, 0.05
	n, b := s.size(400, neighbours+1), newBuilder()
	points := make([]point, n)
	for i := range points {
		points[i] = point{s.Float64(), s.Float64()}
	}
	edges := nearest(points, neighbours)
	y, misses, next := b.semidefinite(axes+n), b.diagonal(2*(len(edges)+(n+anchorEvery-1)/anchorEvery)), 0
	y.add(b.variable(1), 0, 0, 1)
	y.add(b.variable(0), 0, 1, 1)
	y.add(b.variable(1), 1, 1, 1)
	misses.addIdentity(constant, -1)
	// measure gives the length of a combination of the rows.
	measure := func(length float64, rows []int, weights ...float64) {
		equation := b.variable(math.Pow(length*(1+noise*s.NormFloat64()), 2))
		for i, j := range upper(len(rows)) {
			y.add(equation, rows[i], rows[j], weights[i]*weights[j])
		}
		misses.add(equation, next, next, 1)
		misses.add(equation, next+1, next+1, -1)
		next += 2
	}
	for _, e := range edges {
		measure(points[e.i].distance(points[e.j]), []int{axes + e.i, axes + e.j}, 1, -1)
	}
	for i := 0; i < n; i += anchorEvery {
		anchor := point{points[i].x + noise*s.NormFloat64(), points[i].y + noise*s.NormFloat64()}
		measure(anchor.distance(points[i]), []int{0, 1, axes + i}, anchor.x, anchor.y, -1)
	}
	return b
}

// lyapunov finds the P of least trace with AᵀP + PA ⪯ −I for three dense stable systems. The variable is itself a matrix.
func lyapunov(s source) *builder {
	const systems, decay, variation = 3, 1.6, 0.2
	n, b := s.size(55, 2), newBuilder()
	for i, j := range upper(n) {
		b.variable(kronecker(i, j))
	}
	common := s.vectors(n, n)
	for range systems {
		x, own, matrix := b.semidefinite(n), s.vectors(n, n), 0
		x.addIdentity(constant, 1)
		// addRow adds −(e_i·a_jᵀ + a_j·e_iᵀ), for row j of A.
		addRow := func(i, j int) {
			for k := range n {
				a := (common[j][k]+variation*own[j][k])/math.Sqrt(float64(n)) - decay*kronecker(j, k)
				x.add(matrix, i, k, -a*(1+kronecker(i, k)))
			}
		}
		for i, j := range upper(n) {
			matrix++
			addRow(i, j)
			if i != j {
				addRow(j, i)
			}
		}
	}
	return b
}

func kronecker(i, j int) float64 {
	if i == j {
		return 1
	}
	return 0
}
