package doubledouble

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// blockCols keeps a block of B, kernel.PairRun rows deep, in 24 kB of the first-level cache.
	blockCols = 48
	// packingRows is the least number of rows that repay a compact copy of a block.
	packingRows = 16
)

type matrix = linalg.Matrix[Float]

func (a *arithmetic) Dot(x, y []Float) Float    { return a.set.DotPairs(x, y) }
func (a *arithmetic) MulEach(dst, x, y []Float) { a.set.MulEachPair(dst, x, y) }

func (*arithmetic) IsZero(x []Float) bool {
	for _, v := range x {
		if v.Hi != 0 {
			return false
		}
	}
	return true
}

func (a *arithmetic) RowSum(dst []Float, beta, alpha Float, rows matrix, weight []Float, step int) {
	if len(dst) > 0 {
		a.set.CombinePairs(dst, beta, alpha, rows.Data, rows.Stride, weight, step, rows.Rows)
	}
}

// Product forms each row of c as a sum of rows of right, a block at a time.
func (a *arithmetic) Product(c matrix, beta, alpha float64, left, right matrix, form linalg.Form) {
	layout := linalg.LayoutOf(c, left, right, form)
	for j0 := 0; j0 < c.Cols; j0 += blockCols {
		j1, keep := min(c.Cols, j0+blockCols), Float{Hi: beta}
		for k0 := 0; k0 == 0 || k0 < layout.Depth; k0 += kernel.PairRun {
			a.Poll()
			block := a.block(right, k0, min(layout.Depth, k0+kernel.PairRun), j0, j1, form, c.Rows >= packingRows)
			for i := range min(c.Rows, j1+layout.Skip) {
				from := max(j0, i-layout.Skip)
				weights := left.Data[min(len(left.Data), i*layout.ARow+k0*layout.AStep):]
				a.RowSum(c.Row(i)[from:j1], keep, Float{Hi: alpha}, block.ColRange(from-j0, j1-j0), weights, layout.AStep)
			}
			keep = Float{Hi: 1}
		}
	}
}

// block returns rows k0 to k1 and columns j0 to j1 of the right factor of a product.
func (a *arithmetic) block(right matrix, k0, k1, j0, j1 int, form linalg.Form, reused bool) matrix {
	transposed := form&linalg.TransposeB != 0
	if !transposed && (!reused || right.Stride <= 2*blockCols) {
		return right.Slice(k0, k1, j0, j1)
	}
	packed := matrix{Data: memory.Grow(&a.packed, kernel.PairRun*blockCols), Rows: k1 - k0, Cols: j1 - j0, Stride: blockCols}
	if transposed {
		a.Transpose(packed, 0, 1, right.Slice(j0, j1, k0, k1))
	} else {
		packed.CopyFrom(right.Slice(k0, k1, j0, j1))
	}
	return packed
}
