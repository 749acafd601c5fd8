// Package supernodal is the sparse Cholesky factorisation P·A·Pᵀ = UᵀU.
//
// Consecutive rows of U with the same pattern form a supernode, which is
// stored and factored as a dense matrix. The last supernode, the tail, takes
// everything that has filled in too much to be worth keeping sparse.
//
// A quasi-definite matrix is factored as Uᵀ·S·U, where S has one sign in each supernode, and the tail is two of them.
package supernodal

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Cliques gives the pattern of a symmetric matrix: each row lists unknowns that all meet one another.
type Cliques = linalg.Sparse[struct{}]

// Structure is the pattern of the factor. Its rows and columns count in the order of elimination.
type Structure struct {
	// Order lists the unknowns by row, and Rank is its inverse.
	Order, Rank []int32
	// Head is the number of rows before the tail, and HeadEntries the number of their entries off the diagonal.
	Head, HeadEntries int
	// Flops estimates the time to factor, and VectorFlops that of Forward and Backward together, in flops of a dense product.
	Flops, VectorFlops float64

	nodes []node
	// owner is the node of each row.
	owner []int32
	// columns holds the lists of the nodes' columns.
	columns []int32
	// definite is the number of unknowns with positive pivots. The others have negative ones.
	definite int
	// size is the length of a factor's storage.
	size int
}

// node is the rows first ≤ i < end. Its columns, which begin with those rows, are columns[from:to]. Its entries begin at Values[at].
type node struct{ first, end, from, to, at int }

// The costs of the sparse steps, in flops of a dense product that take as long.
const scatterFlops, nodeFlops, narrowFlops = 70, 15_000, 2000

// The same for a solve, one way.
const narrowEntryFlops, narrowRowFlops, wideEntryFlops, wideSolveFlops = 40, 300, 16, 6000

// Analyze orders n unknowns to keep the factor sparse, and finds its pattern. It calls poll often, which may panic.
//
//nolint:misspell // the usual name of this phase in sparse solvers
func Analyze(n int, cliques Cliques, poll func()) *Structure {
	order, head := minimumDegree(n, cliques, linalg.NewSparse[struct{}](0, 0), denseShare, poll)
	return newStructure(order, head, n, cliques)
}

// AnalyzeOn does the same with an engine's poll and memo.
func AnalyzeOn[T any](e *linalg.Engine[T], n int, cliques Cliques) *Structure {
	return AnalyzeBordered(e, n, cliques, linalg.NewSparse[struct{}](0, 0))
}

// AnalyzeBordered adds an unknown for each row of the border, which meets that row's members, comes after
// them all, and has a negative pivot. Each of the first cliques is that row, or empty.
func AnalyzeBordered[T any](e *linalg.Engine[T], n int, cliques, border Cliques) *Structure {
	return linalg.Recall(e.Memo, func() *Structure {
		all := cliques
		if border.Rows() > 0 {
			all = withBorder(n, cliques, border)
		}
		order, head := minimumDegree(n, all, border, denseShare, e.Poll)
		return newStructure(order, head, n, all)
	}, []int32{int32(n)}, cliques.Start, cliques.Index, border.Start, border.Index)
}

// InOrder finds the pattern for a given order of elimination, with no dense tail.
func InOrder(order []int32, cliques Cliques) *Structure {
	return newStructure(order, len(order), len(order), cliques)
}

// withBorder puts each unknown of the border in its row's clique, or else in a pair with each member.
func withBorder(n int, cliques, border Cliques) Cliques {
	extended := linalg.NewSparse[struct{}](cliques.Rows()+border.Nonzeros(), cliques.Nonzeros()+2*border.Nonzeros()+border.Rows())
	for c := range cliques.Rows() {
		members, values := cliques.Row(c)
		extended.Index, extended.Value = append(extended.Index, members...), append(extended.Value, values...)
		if c < border.Rows() && len(members) > 0 {
			extended.Append(int32(n+c), struct{}{})
		}
		extended.EndRow()
	}
	for c := range border.Rows() {
		if members, _ := border.Row(c); cliques.Start[c] == cliques.Start[c+1] {
			for _, i := range members {
				extended.Append(i, struct{}{})
				extended.Append(int32(n+c), struct{}{})
				extended.EndRow()
			}
		}
	}
	return extended
}

// isNegative reports the sign of a row's pivot.
func (s *Structure) isNegative(row int) bool {
	return row < len(s.Order) && int(s.Order[row]) >= s.definite
}

// newStructure finds the pattern for an order. From head on, the rows with negative pivots must come last.
func newStructure(order []int32, head, definite int, cliques Cliques) *Structure {
	n := len(order)
	s := &Structure{Order: order, Head: head, Rank: memory.Make[int32](n), owner: memory.Make[int32](n), definite: definite}
	for row, i := range s.Order {
		s.Rank[i] = int32(row)
	}
	// A clique, and likewise what an eliminated node leaves behind, passes its pattern to its first row.
	firstRows := linalg.NewSparse[struct{}](cliques.Rows(), cliques.Rows())
	for c := range cliques.Rows() {
		if members, _ := cliques.Row(c); len(members) > 0 {
			first := int32(n)
			for _, i := range members {
				first = min(first, s.Rank[i])
			}
			firstRows.Append(first, struct{}{})
		}
		firstRows.EndRow()
	}
	finder := patternFinder{
		Structure: s, cliques: cliques, cliquesOf: firstRows.Transposed(n),
		stamp: memory.Make[int32](n), child: memory.Make[int32](n), sibling: memory.Make[int32](n + 1),
	}
	for row := 0; row < s.Head; {
		row = finder.addNode(row)
	}
	change := s.Head
	for change < n && !s.isNegative(change) {
		change++
	}
	if change > s.Head || change == n {
		s.addDenseNode(s.Head, change)
	}
	if change < n {
		s.addDenseNode(change, n)
	}
	return s
}

func (s *Structure) addDenseNode(first, end int) {
	from, n := len(s.columns), len(s.Order)
	s.columns = memory.Reserve(s.columns, n-first)
	for row := first; row < n; row++ {
		s.columns = append(s.columns, int32(row))
	}
	s.finishNode(first, end, from)
}

// finishNode records the node whose columns were appended last, and adds its storage and its costs.
func (s *Structure) finishNode(first, end, from int) {
	width, length := end-first, len(s.columns)-from
	stride := linalg.StrideFor(length)
	s.size = linalg.AlignFor(stride, s.size)
	for row := first; row < end; row++ {
		s.owner[row] = int32(len(s.nodes))
	}
	s.nodes = append(memory.Reserve(s.nodes, 1), node{first, end, from, len(s.columns), s.size})
	s.size += width * stride
	if first < s.Head {
		s.HeadEntries += width*length - width*(width+1)/2
	}
	w, side := float64(width), float64(length-width)
	s.Flops += w*w*w/3 + w*side*(w+side) + scatterFlops*side*side/2 + nodeFlops
	entries := w*side + w*(w+1)/2
	if s.nodes[len(s.nodes)-1].isNarrow() {
		s.Flops += narrowFlops - nodeFlops + scatterFlops*side*side/2*(w-1)/3
		s.VectorFlops += 2 * (narrowEntryFlops*entries + narrowRowFlops*w)
	} else {
		s.VectorFlops += 2 * (wideEntryFlops*entries + scatterFlops*side + wideSolveFlops)
	}
}

// side returns a node's columns beyond its own rows.
func (s *Structure) side(n node) []int32 { return s.columns[n.from+n.end-n.first : n.to] }

// Nodes yields the number of each supernode's rows, and its columns beyond them.
func (s *Structure) Nodes(yield func(width int, side []int32) bool) {
	for _, n := range s.nodes {
		if n.end > n.first && !yield(n.end-n.first, s.side(n)) {
			return
		}
	}
}

// Row returns the columns of a row, from the diagonal on, and where its entries begin in a factor's Values.
func (s *Structure) Row(row int) (cols []int32, at int) {
	n := s.nodes[s.owner[row]]
	skip := row - n.first
	return s.columns[n.from+skip : n.to], n.at + skip*linalg.StrideFor(n.to-n.from) + skip
}

// Locate returns the place in a factor's Values of the entry where unknowns i and j meet.
func (s *Structure) Locate(i, j int32) int {
	cols, at := s.Row(int(min(s.Rank[i], s.Rank[j])))
	k, _ := slices.BinarySearch(cols, max(s.Rank[i], s.Rank[j]))
	return at + k
}

// Size returns the length of a factor's Values.
func (s *Structure) Size() int { return s.size }
