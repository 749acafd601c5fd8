package main

import "slices"

// edge joins vertices i < j.
type edge struct{ i, j int }

// randomEdges keeps each pair with the chance that leaves exactly count of them.
func randomEdges(s source, n, count int) []edge {
	edges, pairsLeft := make([]edge, 0, count), n*(n-1)/2
	for i, j := range upper(n) {
		if i == j {
			continue
		}
		if s.IntN(pairsLeft) < count-len(edges) {
			edges = append(edges, edge{i, j})
		}
		pairsLeft--
	}
	return edges
}

// theta is the Lovász number: the greatest sum of Y's entries, with trace 1 and zeros on the edges.
func theta(n int, edges []edge) *builder {
	b := newBuilder()
	y := b.semidefinite(n)
	y.fill(constant, func(int, int) float64 { return 1 })
	y.addIdentity(b.variable(1), 1)
	for _, e := range edges {
		y.add(b.variable(0), e.i, e.j, 1)
	}
	return b
}

// maxCut maximises L•Y/4 for the graph's Laplacian L, with ones on Y's diagonal.
func maxCut(n int, edges []edge) *builder {
	b := newBuilder()
	y := b.semidefinite(n)
	for _, e := range edges {
		y.add(constant, e.i, e.i, 0.25)
		y.add(constant, e.j, e.j, 0.25)
		y.add(constant, e.i, e.j, -0.25)
	}
	for i := range n {
		y.add(b.variable(1), i, i, 1)
	}
	return b
}

// stable has half of all edges, so m is far above n.
func stable(s source) *builder {
	n := s.size(140, 2)
	return theta(n, randomEdges(s, n, n*(n-1)/4))
}

// code bounds the size of a binary code that corrects one exchange of neighbouring bits. It is degenerate, and not random.
func code(s source) *builder {
	bits := s.level(9, 2)
	received := make([][]int, 1<<bits)
	for word := range received {
		received[word] = []int{word}
		for bit := range bits - 1 {
			if pair := word >> bit & 0b11; pair == 0b01 || pair == 0b10 {
				received[word] = append(received[word], word^0b11<<bit)
			}
		}
	}
	var edges []edge
	for i, j := range upper(len(received)) {
		if i < j && slices.ContainsFunc(received[i], func(word int) bool { return slices.Contains(received[j], word) }) {
			edges = append(edges, edge{i, j})
		}
	}
	return theta(len(received), edges)
}
