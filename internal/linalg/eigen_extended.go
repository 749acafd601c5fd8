package linalg

// rotationEntries is the time to rotate one column, in entries of a pass over memory.
const rotationEntries = 4

// extendedQL is implicitQL in any precision. Its scalar work, O(n²) calls, is
// small beside the rotations, which it applies a sweep at a time on all threads.
type extendedQL[T any] struct {
	// Row i of rotations is the 2 × 2 matrix that mixes rows i and i+1 of z.
	rotations, z Matrix[T]
	width        int
	storage      []T
}

func (q *extendedQL[T]) solve(e *Engine[T], d, off []T, z Matrix[T]) bool {
	n, epsilon := len(d), e.Epsilon()
	z.Clear()
	for i := range n {
		z.Set(i, i, e.One)
	}
	// The last ε lets entries far below the norm, which is near 1, count as zero.
	coupled := func(i int) bool {
		size := e.Add(e.Add(e.Abs(d[i]), e.Abs(d[i+1])), epsilon)
		return e.Less(e.Mul(epsilon, size), e.Abs(off[i]))
	}
	for top := range n {
		for sweeps := 0; ; sweeps++ {
			end := top
			for end < n-1 && coupled(end) {
				end++
			}
			if end == top {
				break
			}
			// Within a cluster convergence can be linear, so the bound grows with the precision.
			if sweeps == qlSweeps+e.Bits() {
				return false
			}
			e.Poll()
			q.rotations = GrowMatrix(&q.storage, end-top, 4)
			first := q.sweep(e, d[top:end+1], off[top:end])
			q.rotations, q.z = q.rotations.RowRange(first, end-top), z.RowRange(top+first, end+1)
			shares := e.Shares(rotationEntries*q.rotations.Rows*n, ParallelEntries)
			q.width = roundUp(ceilDiv(n, shares), lineEntries)
			e.Parallel(ceilDiv(n, q.width), q)
		}
	}
	sortEigenpairs(d, z, e.Less)
	return true
}

// sweep is qlSweep, but records its rotations. It returns the first row that they touch.
func (q *extendedQL[T]) sweep(e *Engine[T], d, off []T) int {
	last := len(off)
	slope := e.Div(e.Sub(d[1], d[0]), e.Add(off[0], off[0]))
	root := e.Sqrt(e.Add(e.One, e.Mul(slope, slope)))
	if e.Less(slope, e.Zero) {
		root = e.Neg(root)
	}
	shift := e.Sub(d[0], e.Div(off[0], e.Add(slope, root)))
	pivot, sin, cos, moved := e.Sub(d[last], shift), e.One, e.One, e.Zero
	for i := last - 1; i >= 0; i-- {
		bulge, kept := e.Mul(sin, off[i]), e.Mul(cos, off[i])
		below := e.Sub(d[i+1], moved)
		var length T
		switch size := e.Abs(bulge); {
		case e.Less(size, e.Abs(pivot)):
			cos, sin, length = direction(e, pivot, bulge)
		case e.Less(e.Zero, size):
			sin, cos, length = direction(e, bulge, pivot)
		default:
			// The bulge has underflowed, and the matrix splits here.
			d[i+1], off[min(i+1, last-1)] = below, e.Zero
			return i + 1
		}
		if i+1 < last {
			off[i+1] = length
		}
		turned := e.Mul(cos, kept)
		mixed := e.Add(e.Mul(e.Sub(d[i], below), sin), e.Add(turned, turned))
		moved = e.Mul(sin, mixed)
		d[i+1], pivot = e.Add(below, moved), e.Sub(e.Mul(cos, mixed), kept)
		copy(q.rotations.Row(i), []T{cos, e.Neg(sin), sin, cos})
	}
	d[0], off[0] = e.Sub(d[0], moved), pivot
	return 0
}

// direction writes (long, short) as length·(x, y), for a unit vector, without squaring either.
func direction[T any](e *Engine[T], long, short T) (x, y, length T) {
	ratio := e.Div(short, long)
	stretch := e.Sqrt(e.Add(e.One, e.Mul(ratio, ratio)))
	x = e.Div(e.One, stretch)
	return x, e.Mul(ratio, x), e.Mul(long, stretch)
}

// Run applies the sweep's rotations to some columns.
func (q *extendedQL[T]) Run(e *Engine[T], task int) {
	z := q.z.ColRange(Span(task, q.width, q.z.Cols))
	mixed := GrowMatrix(&e.scratch, 2, z.Cols)
	for i := q.rotations.Rows - 1; i >= 0; i-- {
		rotation, rows := q.rotations.Row(i), z.RowRange(i, i+2)
		e.RowSum(mixed.Row(0), e.Zero, e.One, rows, rotation, 1)
		e.RowSum(mixed.Row(1), e.Zero, e.One, rows, rotation[2:], 1)
		rows.CopyFrom(mixed)
	}
}
