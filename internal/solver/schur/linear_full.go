package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

const (
	// panelTerms full terms go into one product, which pays from leastFullTerms on.
	panelTerms, leastFullTerms = 256, 8
	// panelPasses is the number of passes that a term makes over a row of the panel.
	panelPasses = 4
)

// fullTerms are those terms of the linear part that a dense matrix takes faster in products than entry by entry.
type fullTerms[T any] struct {
	linear *linearPart[T]
	list   []int32
	// Both have a column for each variable.
	panel, weighted linalg.Matrix[T]
}

// takeFullTerms takes them out of the linear part's own assembly.
func takeFullTerms[T any](l *linearPart[T]) fullTerms[T] {
	f := fullTerms[T]{linear: l}
	for term := range l.terms.Rows() {
		if members, _ := l.terms.Row(term); termFlops(len(members)) > f.flopsOfOne() {
			f.list = append(f.list, int32(term))
		}
	}
	if len(f.list) < leastFullTerms {
		return fullTerms[T]{linear: l}
	}
	for _, term := range f.list {
		l.skipped[term] = true
	}
	rows := min(panelTerms, len(f.list))
	f.panel, f.weighted = linalg.NewMatrix[T](rows, l.model.M), linalg.NewMatrix[T](rows, l.model.M)
	return f
}

func (f fullTerms[T]) flopsOfOne() float64 {
	m := float64(f.linear.model.M)
	return m*m + (GatherFlops+panelPasses*model.StreamFlops)*m + model.CallFlops
}

// linearFlops is the cost of the whole linear part, these terms included.
func (f fullTerms[T]) linearFlops() float64 {
	return f.linear.flops() + float64(len(f.list))*f.flopsOfOne()
}

// add adds them to the upper triangle, in the given rows of the matrix, which start with row begin.
func (f fullTerms[T]) add(e *linalg.Engine[T], rows linalg.Matrix[T], begin int) {
	m := f.linear.model.M
	end := min(begin+rows.Rows, m)
	for first := 0; first < len(f.list) && begin < end; first += panelTerms {
		terms := f.list[first:min(len(f.list), first+panelTerms)]
		panel, weighted := f.panel.RowRange(0, len(terms)), f.weighted.RowRange(0, len(terms))
		panel.Clear()
		for k, term := range terms {
			members, entries := f.linear.terms.Row(int(term))
			e.ScatterAxpy(panel.Row(k), members, e.One, entries)
			e.Scale(weighted.Row(k), f.linear.weights[term], panel.Row(k))
		}
		e.Multiply(rows.Slice(0, end-begin, begin, m), 1, 1, weighted.ColRange(begin, end), panel.ColRange(begin, m), linalg.TransposeA|linalg.UpperOnly)
	}
}
