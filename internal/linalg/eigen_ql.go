package linalg

import "math"

// qlSweeps bounds the sweeps for one eigenvalue. Two or three are usual.
const qlSweeps = 60

// Below shortLength the squares in a length may have underflowed, and the slower Hypot is needed.
const shortLength = 1e-150

// implicitQL diagonalises the tridiagonal matrix with diagonal d and
// off-diagonal off[:n−1], whose norm is near 1, by QL sweeps with Wilkinson's
// shift. It applies the rotations to the rows of z, and sorts d, ascending,
// along with them.
func implicitQL(d, off []float64, z Matrix[float64]) bool {
	// An entry below underflow counts as zero even between zeros, since its square is nearly out of range.
	const underflow = 1e-140
	n := len(d)
	for top := range n {
		for sweeps := 0; ; sweeps++ {
			end := top
			for end < n-1 && math.Abs(off[end]) > epsilon/2*(math.Abs(d[end])+math.Abs(d[end+1]))+underflow {
				end++
			}
			if end == top {
				break
			}
			if sweeps == qlSweeps {
				return false
			}
			qlSweep(d[top:end+1], off[top:end], z.RowRange(top, end+1))
		}
	}
	sortEigenpairs(d, z, func(x, y float64) bool { return x < y })
	return true
}

// sortEigenpairs sorts d, ascending, and the rows of z with it. Selection moves each row once.
func sortEigenpairs[T any](d []T, z Matrix[T], less func(x, y T) bool) {
	for i := range d {
		least := i
		for j := i + 1; j < len(d); j++ {
			if less(d[j], d[least]) {
				least = j
			}
		}
		d[i], d[least] = d[least], d[i]
		for j, row, other := 0, z.Row(i), z.Row(least); j < z.Cols && least != i; j++ {
			row[j], other[j] = other[j], row[j]
		}
	}
}

// qlSweep chases a bulge from the bottom of an unreduced matrix to its top.
func qlSweep(d, off []float64, z Matrix[float64]) {
	last := len(off)
	half := (d[1] - d[0]) / 2
	shift := d[0] - off[0]*off[0]/(half+math.Copysign(math.Sqrt(half*half+off[0]*off[0]), half))
	pivot, sin, cos, moved := d[last]-shift, 1.0, 1.0, 0.0
	for i := last - 1; i >= 0; i-- {
		bulge, kept := sin*off[i], cos*off[i]
		length := math.Sqrt(bulge*bulge + pivot*pivot)
		if length < shortLength {
			length = math.Hypot(bulge, pivot)
		}
		if i+1 < last {
			off[i+1] = length
		}
		if length == 0 {
			d[i+1] -= moved
			return
		}
		sin, cos = bulge/length, pivot/length
		below := d[i+1] - moved
		mixed := (d[i]-below)*sin + 2*cos*kept
		moved = sin * mixed
		d[i+1], pivot = below+moved, cos*mixed-kept
		rotate(z.Row(i), z.Row(i+1), cos, sin)
	}
	d[0] -= moved
	off[0] = pivot
}

// rotate replaces (x, y) with (cos·x − sin·y, sin·x + cos·y).
func rotate(x, y []float64, cos, sin float64) {
	y = y[:len(x)]
	for i, a := range x {
		b := y[i]
		x[i], y[i] = cos*a-sin*b, sin*a+cos*b
	}
}
