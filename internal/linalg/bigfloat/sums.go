package bigfloat

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

type matrix = linalg.Matrix[Float]

// blend returns alpha·sum + beta·old, and starts a new sum. Only an alpha other than ±1 costs a second rounding.
func (a *arithmetic) blend(alpha, beta, old *Float) Float {
	s, flip := &a.sum, alpha.negative
	if !s.started && !s.nan && !alpha.nan && beta.isUnit() && !beta.negative {
		return *old
	}
	if !alpha.isUnit() {
		sum := s.take()
		s.add(&sum, alpha)
		flip = false
	}
	if flip {
		s.columns[0], s.columns[1] = s.columns[1], s.columns[0]
	}
	if !beta.isZero() {
		s.add(beta, old)
	}
	return s.take().detached()
}

// addProducts adds x[k·xStep]·y[k·yStep] to the sum, for k < count.
func (a *arithmetic) addProducts(x []Float, xStep int, y []Float, yStep, count int) {
	for k := range count {
		a.sum.add(&x[k*xStep], &y[k*yStep])
	}
}

func (a *arithmetic) Dot(x, y []Float) Float {
	a.addProducts(x, 1, y, 1, len(x))
	return a.sum.take().detached()
}

func (a *arithmetic) MulEach(dst, x, y []Float) {
	for i := range dst {
		dst[i] = a.Mul(x[i], y[i])
	}
}

func (*arithmetic) IsZero(x []Float) bool {
	return !slices.ContainsFunc(x, func(v Float) bool { return !v.isZero() })
}

func (a *arithmetic) RowSum(dst []Float, beta, alpha Float, rows matrix, weight []Float, step int) {
	for j := range dst {
		a.Poll()
		if rows.Rows > 0 {
			a.addProducts(weight, step, rows.Data[j:], rows.Stride, rows.Rows)
		}
		dst[j] = a.blend(&alpha, &beta, &dst[j])
	}
}

func (a *arithmetic) GatherSum(dst []Float, beta, alpha Float, rows matrix, index []int32, weight []Float) {
	for j := range dst {
		a.Poll()
		for k, row := range index {
			a.sum.add(&weight[k], &rows.Data[int(row)*rows.Stride+j])
		}
		dst[j] = a.blend(&alpha, &beta, &dst[j])
	}
}

func (a *arithmetic) ScatterAxpy(y []Float, index []int32, alpha Float, x []Float) {
	for k, i := range index {
		a.sum.add(&alpha, &x[k])
		y[i] = a.blend(&one, &one, &y[i])
	}
}

func (a *arithmetic) SparseRowDots(y []Float, beta float64, s linalg.Sparse[Float], x []Float) {
	keep, column := a.From(beta), matrix{Data: x, Rows: len(x), Cols: 1, Stride: 1}
	for i := range s.Rows() {
		index, value := s.Row(i)
		a.GatherSum(y[i:i+1], keep, one, column, index, value)
	}
}

func (a *arithmetic) PairSums(dst []Float, g matrix, positions []linalg.Position) {
	for k, p := range positions {
		dst[k] = g.At(int(p.Row), int(p.Col))
		if p.Row != p.Col {
			dst[k] = a.Add(dst[k], g.At(int(p.Col), int(p.Row)))
		}
	}
}

func (a *arithmetic) AddSamples(dst []Float, u, v matrix, samples []linalg.Sample[Float]) {
	for k := 0; k < len(samples) && u.Rows > 0; k++ {
		a.Poll()
		s := &samples[k]
		a.addProducts(u.Data[s.Row:], u.Stride, v.Data[s.Col:], v.Stride, u.Rows)
		a.addProducts(u.Data[s.Col:], u.Stride, v.Data[s.Row:], v.Stride, u.Rows)
		dst[s.Target] = a.blend(&s.Weight, &one, &dst[s.Target])
	}
}
