package bigfloat

import "github.com/sdlcpsolve/sdlcpsolve/internal/linalg"

const (
	// slicedBits is the precision beyond which slices gain too little for the memory that they take.
	slicedBits = 1100
	// blockLines and blockDepth bound that memory, to about 20 MB at 200 bits.
	blockLines, blockDepth = 192, 512
	// The times to cut one digit and to add one level up, in float64 multiply-adds.
	digitCost, levelCost = 250, 600
)

func (a *arithmetic) Product(c matrix, beta, alpha float64, left, right matrix, form linalg.Form) {
	l, keep, scale := linalg.LayoutOf(c, left, right, form), a.From(beta), a.From(alpha)
	if l.Depth == 0 {
		for i := 0; i < c.Rows && c.Cols > 0; i++ {
			a.RowSum(c.Row(i), keep, scale, matrix{}, nil, 0)
		}
		return
	}
	rows, cols := operand{left.Data, c.Rows, l.Depth, l.ARow, l.AStep}, operand{right.Data, c.Cols, l.Depth, l.BCol, l.BStep}
	if !a.slicingPays(c.Rows, c.Cols, l.Depth) {
		a.sumEntries(c, keep, scale, rows, cols, l.Skip, false)
		return
	}
	height, width, depth := evenPart(c.Rows, blockLines), evenPart(c.Cols, blockLines), evenPart(l.Depth, blockDepth)
	for k := 0; k < l.Depth; k, keep = k+depth, one {
		for j := 0; j < c.Cols; j += width {
			k1, j1 := min(l.Depth, k+depth), min(c.Cols, j+width)
			for i, end := 0, min(c.Rows, j1+l.Skip); i < end; i += height {
				block, skip, needed := c.Slice(i, min(end, i+height), j, j1), l.Skip+j-i, linalg.Plain
				if skip <= max(0, block.Rows-block.Cols) {
					needed = linalg.UpperOnly
				}
				x, y := rows.part(i, i+block.Rows, k, k1), cols.part(j, j1, k, k1)
				a.sliced.multiply(x, y, a.precision, needed, a.Poll)
				a.sumEntries(block, keep, scale, x, y, skip, true)
			}
		}
	}
}

// evenPart returns the length that cuts total most evenly into the fewest parts of at most limit.
func evenPart(total, limit int) int { return (total-1)/((total-1)/limit+1) + 1 }

// slicingPays compares the estimated times of a product by slices and by direct sums.
func (a *arithmetic) slicingPays(rows, cols, depth int) bool {
	if a.precision > slicedBits {
		return false
	}
	count, _ := slicing(a.precision, min(depth, blockDepth))
	entries, k := float64(rows*cols), float64(depth)
	perSlice := digitCost*float64(rows+cols)*k + levelCost*entries + entries*k*float64(count+1)/2
	return float64(count)*perSlice < entries*k*float64(a.Slowdown())
}

// sumEntries sets the entries of c with j ≥ i − skip, from the levels of the latest sliced product where it may.
func (a *arithmetic) sumEntries(c matrix, beta, alpha Float, rows, cols operand, skip int, sliced bool) {
	for i := range c.Rows {
		for j := max(0, i-skip); j < c.Cols; j++ {
			a.Poll()
			if sliced && a.sliced.covers(i, j) {
				a.sliced.addEntry(&a.sum, i, j)
			} else {
				a.addProducts(rows.line(i), rows.step, cols.line(j), cols.step, rows.depth)
			}
			entry := &c.From(i, j)[0]
			*entry = a.blend(&alpha, &beta, entry)
		}
	}
}
