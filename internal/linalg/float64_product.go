package linalg

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Cache blocking of the product.
const (
	// blockDepth keeps a strip of A, 6 × 256, in a third of the first-level cache.
	blockDepth = 256
	// panelsPerBlock keeps the packed B in half of the second-level cache:
	// 512 kB on processors with AVX-512, 256 kB on the others.
	panelsPerBlock512, panelsPerBlock = 8, 16
	// packedRows is how many rows of a transposed A are copied at once. Being an
	// odd number of cache lines, it spreads a strip over all the cache sets.
	packedRows = 24
	// Packing pays only when enough tiles reuse the copy, and the original
	// does not already sit compactly in the cache.
	packingRows, packingCols, packingSpan = 36, 48, 128 * 128
)

func (d *double) Product(c Matrix[float64], beta, alpha float64, a, b Matrix[float64], form Form) {
	// Field by field, for the reason given in kernel.Set.Multiply.
	var p kernel.Product
	p.A, p.ARow, p.AStep = a.Data, a.Stride, 1
	p.B, p.BStep, p.BPanel = b.Data, b.Stride, d.set.PanelWidth()
	p.C, p.CRow = c.Data, c.Stride
	p.Rows, p.Cols, p.Depth, p.Skip = c.Rows, c.Cols, a.Cols, c.Rows
	p.Alpha, p.Beta = alpha, beta
	if form&TransposeA != 0 {
		p.Depth, p.ARow, p.AStep = a.Rows, 1, a.Stride
	}
	if form&UpperOnly != 0 {
		p.Skip = max(0, c.Rows-c.Cols)
	}
	switch {
	case c.Rows == 0 || c.Cols == 0:
	case p.Depth == 0:
		for i := range c.Rows {
			d.set.Combine(c.Row(i), beta, 0, nil, 0, nil, 0, 0)
		}
	case form&TransposeB == 0 && p.Depth*b.Stride <= packingSpan && p.Depth*p.AStep <= packingSpan:
		d.set.Multiply(&p)
	default:
		d.blockedProduct(&p, b, form&TransposeB != 0)
	}
}

func (d *double) blockedProduct(whole *kernel.Product, b Matrix[float64], transposeB bool) {
	width := d.set.PanelWidth()
	blockCols := panelsPerBlock * width
	if d.set == kernel.AVX512 {
		blockCols = panelsPerBlock512 * width
	}
	blockCols = evenPart(whole.Cols, blockCols, width)
	depth := evenPart(whole.Depth, blockDepth, 1)
	p := *whole
	for j := 0; j < whole.Cols; j += blockCols {
		p.C, p.Cols, p.Skip, p.Beta = whole.C[j:], min(blockCols, whole.Cols-j), whole.Skip+j, whole.Beta
		p.Rows = min(whole.Rows, p.Skip+p.Cols)
		for k := 0; k < whole.Depth; k += depth {
			p.A, p.Depth = whole.A[k*whole.AStep:], min(depth, whole.Depth-k)
			switch {
			case transposeB:
				d.packB(&p, b.From(j, k), b.Stride, true)
			case p.Rows >= packingRows:
				d.packB(&p, b.From(k, j), b.Stride, false)
			default:
				p.B, p.BStep, p.BPanel = b.From(k, j), b.Stride, width
			}
			if p.AStep > packedRows && p.Cols >= packingCols {
				d.multiplyPackingA(p)
			} else {
				d.set.Multiply(&p)
			}
			p.Beta = 1
		}
	}
}

// packB points p at a copy of its B in contiguous panels.
func (d *double) packB(p *kernel.Product, b []float64, stride int, transposed bool) {
	width := d.set.PanelWidth()
	p.BStep, p.BPanel = width, width*p.Depth
	p.B = memory.Grow(&d.packedB, roundUp(p.Cols, width)*p.Depth)
	for j := 0; j < p.Cols; j += width {
		panel, cols := p.B[j*p.Depth:], min(width, p.Cols-j)
		if transposed {
			d.set.Transpose(panel, width, b[j*stride:], stride, p.Depth, cols, 1, 0)
		} else {
			d.set.Copy(panel, width, b[j:], stride, p.Depth, cols)
		}
	}
}

// multiplyPackingA computes a product whose A is transposed.
func (d *double) multiplyPackingA(whole kernel.Product) {
	p := whole
	p.A = memory.Grow(&d.packedA, packedRows*blockDepth)
	p.AStep = packedRows
	for i := 0; i < whole.Rows; i += packedRows {
		p.C, p.Rows, p.Skip = whole.C[i*p.CRow:], min(packedRows, whole.Rows-i), whole.Skip-i
		d.set.Copy(p.A, packedRows, whole.A[i:], whole.AStep, p.Depth, p.Rows)
		d.set.Multiply(&p)
	}
}
