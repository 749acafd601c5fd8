package schur

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// linearPart is the share of the cones of vectors: a sum of terms d·a·aᵀ.
//
// Each row of X has a term, with its d from the Hessian's diagonal. A curved cone with the rows A has
// one more, with a = Aᵀ·u and d = w, for the Hessian's w·u·uᵀ. Those are numbered after the rows.
type linearPart[T any] struct {
	model *model.Model[T]
	// terms has each a, with the rows of the Schur matrix for columns, and weights has each d.
	terms   linalg.Sparse[T]
	weights []T
	// byRow lists the terms that meet each row of the Schur matrix, with the place of that entry in terms.
	byRow linalg.Sparse[int32]
	// apart is what the matrix leaves out, and skipped marks all the terms that addUpper does.
	apart   omissions
	skipped []bool
	heads   []int32
	// ofCones times u gives the entries of the cones' own terms.
	ofCones linalg.Sparse[T]
}

// termsOf calls visit for the terms that a variable enters, those of the equalities included, with the entries of the data that go into each.
func termsOf[T any](m *model.Model[T], variable int, visit func(term int32, index []int32, value []T)) {
	index, value := m.Constraints.Row(variable)
	first := 0
	for t := 0; t < len(index) && int(index[t]) < m.Diagonal; t++ {
		visit(index[t], index[t:t+1], value[t:t+1])
		if int(index[t]) < m.Scalar {
			first = t + 1
			continue
		}
		cone := m.ConeOf(index[t])
		if next := t + 1; next == len(index) || m.ConeOf(index[next]) != cone {
			visit(int32(m.Diagonal+cone), index[first:next], value[first:next])
			first = next
		}
	}
}

func termCount[T any](m *model.Model[T]) int { return m.Diagonal + m.Cones.Count() }

func newLinearPart[T any](m *model.Model[T], order []int32, apart omissions) *linearPart[T] {
	l := &linearPart[T]{model: m, weights: memory.Make[T](termCount(m)), apart: apart, skipped: slices.Clone(apart.terms)}
	l.layOut(order)
	l.heads = l.headsApart()
	return l
}

// layOut counts the entries in one pass over the data, and places them in two more.
func (l *linearPart[T]) layOut(order []int32) {
	m, count := l.model, len(l.weights)
	each := func(visit func(row int, term int32, index []int32, value []T)) {
		for row, i := range order {
			if int(i) < m.M {
				termsOf(m, int(i), func(term int32, index []int32, value []T) {
					if int(term) >= m.Zero {
						visit(row, term, index, value)
					}
				})
			}
		}
	}
	start, inRow := memory.Make[int32](count+2), memory.Make[int32](len(order)+1)
	each(func(row int, term int32, _ []int32, _ []T) { start[term+2]++; inRow[row+1]++ })
	accumulate(start)
	entries := accumulate(inRow)
	l.terms = linalg.Sparse[T]{Start: start[:count+1], Index: memory.Make[int32](entries), Value: memory.Make[T](entries)}
	l.byRow = linalg.Sparse[int32]{Start: inRow, Index: memory.Make[int32](entries)[:0], Value: memory.Make[int32](entries)[:0]}
	firstOfCones := start[m.Diagonal+1]
	sizes := memory.Make[int32](entries - int(firstOfCones) + 1)
	each(func(row int, term int32, index []int32, value []T) {
		at := start[term+1]
		start[term+1]++
		l.terms.Index[at], l.terms.Value[at] = int32(row), value[0]
		l.byRow.Append(term, at)
		if at >= firstOfCones {
			sizes[at-firstOfCones+1] = int32(len(index))
		}
	})
	inCones, next := accumulate(sizes), 0
	l.ofCones = linalg.Sparse[T]{Start: sizes, Index: memory.Make[int32](inCones), Value: memory.Make[T](inCones)}
	if inCones == 0 {
		return
	}
	each(func(_ int, _ int32, index []int32, value []T) {
		if at := l.byRow.Value[next] - firstOfCones; at >= 0 {
			rows, values := l.ofCones.Row(int(at))
			copy(values, value)
			copy(rows, index)
		}
		next++
	})
}

// accumulate turns counts into their running sums, and returns the last.
func accumulate(counts []int32) (total int) {
	for i, count := range counts {
		total += int(count)
		counts[i] = memory.Index(total)
	}
	return total
}

// scale sets the terms for a point.
func (l *linearPart[T]) scale(h cone.Hessian[T]) {
	m, e := l.model, l.model.Engine
	copy(l.weights, h.Diagonal)
	copy(l.weights[m.Diagonal:], h.Weights)
	// The head of a cone that is set apart keeps the rest definite, and is taken out twice afterwards.
	for _, head := range l.heads {
		l.weights[head] = e.Neg(l.weights[head])
	}
	e.SparseRowDots(l.terms.Value[l.terms.Start[m.Diagonal]:], 0, l.ofCones, h.Vectors)
}

// addUpper adds a row of the upper triangle to dst.
func (l *linearPart[T]) addUpper(e *linalg.Engine[T], dst []T, row int) {
	terms, places := l.byRow.Row(row)
	for t, term := range terms {
		if at, end := places[t], l.terms.Start[term+1]; !l.skipped[term] {
			e.ScatterAxpy(dst, l.terms.Index[at:end], e.Mul(l.terms.Value[at], l.weights[term]), l.terms.Value[at:end])
		}
	}
}

// addWhole adds a whole row to dst, for any scaling of the cones.
func (l *linearPart[T]) addWhole(e *linalg.Engine[T], dst []T, row int, cones []cone.Unsymmetric[T], scratch *[]T) {
	m := l.model
	add := func(term int, weight T) {
		others, entries := l.terms.Row(term)
		e.ScatterAxpy(dst, others, weight, entries)
	}
	terms, places := l.byRow.Row(row)
	for t, term := range terms {
		cone := int(term) - m.Diagonal
		if int(term) < m.Scalar {
			add(int(term), e.Mul(l.terms.Value[places[t]], l.weights[term]))
		} else if cone >= 0 {
			first, end := m.Scalar+int(m.Cones[cone]), m.Scalar+int(m.Cones[cone+1])
			both := memory.Grow(scratch, 2*m.Diagonal)
			change, image := both[:m.Diagonal], both[m.Diagonal:]
			clear(change[first:end])
			index, value := l.ofCones.Row(int(places[t] - l.terms.Start[m.Diagonal]))
			e.ScatterAxpy(change, index, e.One, value)
			for _, kind := range cones {
				kind.ApplyOne(e, cone, image, change)
			}
			for at := first; at < end; at++ {
				add(at, image[at])
			}
		}
	}
}

// flops estimates the cost of addUpper, for all the rows.
func (l *linearPart[T]) flops() (flops float64) {
	for term, skipped := range l.skipped {
		if members, _ := l.terms.Row(term); !skipped {
			flops += termFlops(len(members))
		}
	}
	return flops
}

func termFlops(members int) float64 {
	return float64(members) * (GatherFlops*float64(members)/2 + model.CallFlops/4)
}

// headsApart returns the terms that are the heads of cones that are set apart.
func (l *linearPart[T]) headsApart() (heads []int32) {
	m := l.model
	first, _ := slices.BinarySearch(l.apart.dense, int32(m.Diagonal))
	for _, term := range l.apart.dense[first:] {
		heads = append(heads, int32(m.Scalar)+m.Cones[int(term)-m.Diagonal])
	}
	return heads
}
