package kernel

// The widest matrices that the assembly copies: eight vectors.
const packWidthAVX2, packWidthAVX512 = 32, 64

// Copy copies a rows × cols matrix. It is meant for narrow ones.
func (s Set) Copy(dst []float64, dstRow int, src []float64, srcRow, rows, cols int) {
	if rows == 0 || cols == 0 {
		return
	}
	_, _ = dst[(rows-1)*dstRow+cols-1], src[(rows-1)*srcRow+cols-1]
	switch {
	case s == AVX512 && cols <= packWidthAVX512:
		packAVX512(&dst[0], dstRow, &src[0], srcRow, rows, cols)
	case s == AVX2 && cols <= packWidthAVX2:
		packAVX2(&dst[0], dstRow, &src[0], srcRow, rows, cols)
	default:
		for i := range rows {
			copy(dst[i*dstRow:][:cols], src[i*srcRow:])
		}
	}
}

// transposeChunk is the number of source rows whose cache lines stay resident between strips.
const transposeChunk = 64

// Transpose sets the rows × cols matrix dst to alpha·srcᵀ + beta·dst. They must not overlap.
func (s Set) Transpose(dst []float64, dstRow int, src []float64, srcRow, rows, cols int, alpha, beta float64) {
	if rows == 0 || cols == 0 {
		return
	}
	_, _ = dst[(rows-1)*dstRow+cols-1], src[(cols-1)*srcRow+rows-1]
	wholeRows, wholeCols := 0, 0
	if s.isAVX() {
		wholeRows, wholeCols = rows&^3, cols&^3
	}
	for j := 0; j < wholeCols; j += transposeChunk {
		for i := 0; i < wholeRows; i += 4 {
			transposeAVX2(&dst[i*dstRow+j], dstRow, &src[j*srcRow+i], srcRow, min(transposeChunk, wholeCols-j), alpha, beta)
		}
	}
	edge := func(firstRow, endRow, firstCol int) {
		for i := firstRow; i < endRow; i++ {
			out := dst[i*dstRow:][:cols]
			for j := firstCol; j < cols; j++ {
				out[j] = blend(alpha*src[j*srcRow+i], beta, out[j])
			}
		}
	}
	if wholeCols < cols {
		edge(0, wholeRows, wholeCols)
	}
	edge(wholeRows, rows, 0)
}
