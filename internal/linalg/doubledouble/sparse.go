package doubledouble

import "github.com/sdlcpsolve/sdlcpsolve/internal/linalg"

func (a *arithmetic) GatherSum(dst []Float, beta, alpha Float, rows matrix, index []int32, weight []Float) {
	a.set.GatherPairs(dst, beta, alpha, rows.Data, rows.Stride, rows.Rows, index, weight, 1)
}

func (*arithmetic) ScatterAxpy(y []Float, index []int32, alpha Float, x []Float) {
	x = x[:len(index)]
	for k, i := range index {
		y[i] = y[i].Plus(alpha.Times(x[k])).Normal()
	}
}

func (*arithmetic) SparseRowDots(y []Float, beta float64, a linalg.Sparse[Float], x []Float) {
	for i := range a.Rows() {
		var sum Float
		if beta != 0 {
			sum = y[i].Times(Float{Hi: beta})
		}
		index, value := a.Row(i)
		for k, j := range index {
			sum = sum.Plus(value[k].Times(x[j]))
		}
		y[i] = sum.Normal()
	}
}

func (*arithmetic) PairSums(dst []Float, g matrix, positions []linalg.Position) {
	for k, p := range positions {
		i, j := int(p.Row), int(p.Col)
		dst[k] = g.At(i, j)
		if i != j {
			dst[k] = dst[k].Plus(g.At(j, i)).Normal()
		}
	}
}

func (*arithmetic) AddSamples(dst []Float, u, v matrix, samples []linalg.Sample[Float]) {
	for k := range samples {
		s := &samples[k]
		var sum Float
		for r := range u.Rows {
			left, right := u.Data[r*u.Stride:], v.Data[r*v.Stride:]
			sum = sum.Plus(left[s.Row].Times(right[s.Col]).Plus(left[s.Col].Times(right[s.Row])))
		}
		dst[s.Target] = dst[s.Target].Plus(s.Weight.Times(sum.Normal())).Normal()
	}
}
