package kernel

// TileRows is the height of the register tile in every instruction set.
const TileRows = 6

// PanelWidth returns the width of the register tile.
func (s Set) PanelWidth() int {
	if s == AVX512 {
		return 32
	}
	return 8
}

// Product describes C = Alpha·A·B + Beta·C, with C unread when Beta is zero.
// Rows, Cols and Depth are positive.
type Product struct {
	A, B, C           []float64
	Rows, Cols, Depth int
	// A(i,k) is A[i·ARow + k·AStep], so A may be transposed.
	ARow, AStep int
	// B(k,j) is B[k·BStep + (j/w)·BPanel + j%w] for the panel width w, so B
	// may be packed. A plain matrix has BPanel = w.
	BStep, BPanel int
	CRow          int
	// Skip lets the entries with j < i − Skip go uncomputed.
	Skip        int
	Alpha, Beta float64
}

// tile is the assembly's view of a Product of at most TileRows rows and one panel.
type tile struct {
	a, b, c                  *float64
	aRow, aStep, bStep, cRow int
	rows, cols, depth        int
	alpha, beta              float64
}

// Multiply computes p. A strip of A stays in the first-level cache while B streams past it.
func (s Set) Multiply(p *Product) {
	width := s.PanelWidth()
	// The width is 2^shift, which spares the loops a division.
	shift := 3
	if s == AVX512 {
		shift = 5
	}
	lastRow, lastCol, lastStep := p.Rows-1, p.Cols-1, p.Depth-1
	_ = p.A[lastRow*p.ARow+lastStep*p.AStep]
	_ = p.B[lastStep*p.BStep+(lastCol>>shift)*p.BPanel+lastCol&(width-1)]
	_ = p.C[lastRow*p.CRow+lastCol]
	// A literal would be built aside and copied, which stalls for as long as a small product takes.
	var t tile
	t.aRow, t.aStep, t.bStep, t.cRow = p.ARow, p.AStep, p.BStep, p.CRow
	t.depth, t.alpha, t.beta = p.Depth, p.Alpha, p.Beta
	for i := 0; i < p.Rows; i += TileRows {
		t.a, t.rows = &p.A[i*p.ARow], min(TileRows, p.Rows-i)
		for panel := max(0, i-p.Skip) >> shift; panel<<shift < p.Cols; panel++ {
			j := panel << shift
			t.b, t.c, t.cols = &p.B[panel*p.BPanel], &p.C[i*p.CRow+j], min(width, p.Cols-j)
			switch {
			case s == AVX512:
				tileAVX512(&t)
			case s == AVX2:
				tileAVX2(&t)
			case s == NEON && t.cols == neonWidth:
				tileNEON(&t)
			default:
				t.portable(p.A[i*p.ARow:], p.B[panel*p.BPanel:], p.C[i*p.CRow+j:])
			}
		}
	}
}

// portable works on two rows by four columns at a time, which fits sixteen scalar registers.
func (t *tile) portable(a, b, c []float64) {
	for i := 0; i < t.rows; i += 2 {
		upper, lower := i*t.aRow, min(i+1, t.rows-1)*t.aRow
		for j := 0; j < t.cols; j += 4 {
			var sums [2][4]float64
			cols := min(4, t.cols-j)
			if cols == 4 {
				sums = t.twoByFour(a[upper:], a[lower:], b[j:])
			} else {
				for k := range t.depth {
					for col, entry := range b[k*t.bStep+j:][:cols] {
						sums[0][col] += a[upper+k*t.aStep] * entry
						sums[1][col] += a[lower+k*t.aStep] * entry
					}
				}
			}
			for row := range min(2, t.rows-i) {
				out := c[(i+row)*t.cRow+j:][:cols]
				for col := range out {
					out[col] = blend(t.alpha*sums[row][col], t.beta, out[col])
				}
			}
		}
	}
}

func (t *tile) twoByFour(upper, lower, b []float64) [2][4]float64 {
	var u0, u1, u2, u3, l0, l1, l2, l3 float64
	for k, ia, ib := t.depth, 0, 0; k > 0; k, ia, ib = k-1, ia+t.aStep, ib+t.bStep {
		u, l, row := upper[ia], lower[ia], (*[4]float64)(b[ib:ib+4])
		u0, u1, u2, u3 = u0+u*row[0], u1+u*row[1], u2+u*row[2], u3+u*row[3]
		l0, l1, l2, l3 = l0+l*row[0], l1+l*row[1], l2+l*row[2], l3+l*row[3]
	}
	return [2][4]float64{{u0, u1, u2, u3}, {l0, l1, l2, l3}}
}

// blend returns value + beta·old, where a zero beta discards even a NaN.
func blend(value, beta, old float64) float64 {
	if beta == 0 {
		return value
	}
	return value + beta*old
}
