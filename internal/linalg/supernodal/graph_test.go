package supernodal

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// graph is a set of positions on or above the diagonal.
type graph map[[2]int32]bool

func (g graph) add(i, j int32) { g[[2]int32{min(i, j), max(i, j)}] = true }

// twice yields each position twice, as the matrices of a problem repeat them.
func (g graph) twice(yield func(row, col int32) bool) {
	sorted := slices.SortedFunc(maps.Keys(g), func(a, b [2]int32) int { return slices.Compare(b[:], a[:]) })
	for _, at := range slices.Concat(sorted, sorted) {
		if !yield(at[0], at[1]) {
			return
		}
	}
}

// randomChordal joins each new row to a part of an earlier clique, which leaves no long cycle without a chord. Some rows join nothing.
func randomChordal(rng *rand.Rand, n int) graph {
	g, cliques := graph{}, [][]int32{nil}
	for _, row := range rng.Perm(n) {
		clique := slices.DeleteFunc(slices.Clone(cliques[rng.IntN(len(cliques))]), func(int32) bool { return rng.IntN(6) == 0 })
		clique = append(clique, int32(row))
		for _, other := range clique {
			g.add(int32(row), other)
		}
		cliques = append(cliques, clique)
	}
	return g
}

func patternOf(s *Structure) graph {
	g := graph{}
	for row, i := range s.Order {
		cols, _ := s.Row(row)
		for _, col := range cols {
			g.add(i, s.Order[col])
		}
	}
	return g
}

func TestEdgesListsEachPositionAboveTheDiagonalOnce(t *testing.T) {
	const n = 60
	want, got := randomChordal(rand.New(rand.NewPCG(1, 2)), n), graph{}
	edges := Edges(n, want.twice)
	for k := range edges.Rows() {
		ends, _ := edges.Row(k)
		got[[2]int32(ends)] = true
	}
	maps.DeleteFunc(want, func(at [2]int32, _ bool) bool { return at[0] == at[1] })
	if edges.Rows() != len(want) || !maps.Equal(got, want) {
		t.Errorf("%d edges, of which %d differ from one another; want %d", edges.Rows(), len(got), len(want))
	}
}

func TestAChordalPatternIsFoundAgainWithoutFill(t *testing.T) {
	const n = 130
	for seed := range uint64(8) {
		want := randomChordal(rand.New(rand.NewPCG(seed, 5)), n)
		if got := patternOf(Chordal(n, Edges(n, want.twice))); !maps.Equal(got, want) {
			t.Errorf("a pattern of %d entries became one of %d", len(want), len(got))
		}
	}
}

// In whatever order a cycle is eliminated, it is cut into triangles by n − 3 chords.
func TestACycleGetsItsChords(t *testing.T) {
	const n = 9
	cycle := graph{}
	for i := range int32(n) {
		cycle.add(i, i)
		cycle.add(i, (i+1)%n)
	}
	got := patternOf(Chordal(n, Edges(n, cycle.twice)))
	entries := len(got)
	maps.Copy(got, cycle)
	if want := len(cycle) + n - 3; entries != want || len(got) != want {
		t.Errorf("the pattern has %d entries, and %d with the cycle's; want %d", entries, len(got), want)
	}
}
