package linalg

// Layout resolves the Form of a product c = a·b into strides.
type Layout struct {
	// Entry (i, j) sums a.Data[i·ARow + k·AStep]·b.Data[j·BCol + k·BStep] over k < Depth.
	Depth, ARow, AStep, BCol, BStep int
	// Skip lets the entries with j < i − Skip go uncomputed.
	Skip int
}

// LayoutOf returns the layout of a product.
func LayoutOf[T any](c, a, b Matrix[T], form Form) Layout {
	l := Layout{Depth: a.Cols, ARow: a.Stride, AStep: 1, BCol: 1, BStep: b.Stride, Skip: c.Rows}
	if form&TransposeA != 0 {
		l.Depth, l.ARow, l.AStep = a.Rows, 1, a.Stride
	}
	if form&TransposeB != 0 {
		l.BCol, l.BStep = b.Stride, 1
	}
	if form&UpperOnly != 0 {
		l.Skip = max(0, c.Rows-c.Cols)
	}
	return l
}
