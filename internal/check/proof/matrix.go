package proof

// Matrix is a symmetric matrix, by the rows of its lower triangle. A row ends on the diagonal, and may leave out leading zeros.
type Matrix [][]Number

// NewMatrices returns a zero matrix for each block.
func NewMatrices(blocks []Block) []Matrix {
	matrices := make([]Matrix, len(blocks))
	for i, b := range blocks {
		matrices[i] = make(Matrix, b.Size)
	}
	return matrices
}

// first returns the column that a row's storage begins at.
func (m Matrix) first(row int32) int32 { return row + 1 - int32(len(m[row])) }

// spans returns a function that bounds a tie's columns: outside first to last, its row and its terms' rows are all zero.
func (m Matrix) spans() func(Tie) (first, last int32) {
	// lasts has, for each column, the last row whose storage holds it.
	lasts := make([]int32, len(m))
	for row := range int32(len(m)) {
		for col := max(0, min(row, m.first(row))); col <= row; col++ {
			lasts[col] = row
		}
	}
	return func(tie Tie) (first, last int32) {
		first, last = m.first(tie.Row), lasts[tie.Row]
		for _, t := range tie.Terms {
			first, last = min(first, m.first(t.Row)), max(last, lasts[t.Row])
		}
		return max(0, first), last
	}
}

// At returns entry (i, j).
func (m Matrix) At(i, j int32) Number {
	row, col := max(i, j), min(i, j)
	if at := col - m.first(row); at >= 0 {
		return m[row][at]
	}
	return Number{}
}

// Set writes entry (i, j), and so its mirror image.
func (m Matrix) Set(i, j int32, value Number) {
	row, col := max(i, j), min(i, j)
	if lacking := m.first(row) - col; lacking > 0 {
		if value.Sign() == 0 {
			return
		}
		m[row] = append(make([]Number, lacking, row+1-col), m[row]...)
	}
	m[row][col-m.first(row)] = value
}
