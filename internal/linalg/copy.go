package linalg

// Copy is the built-in copy, shared among threads.
func (e *Engine[T]) Copy(dst, src []T) {
	shares := e.movingShares(len(src), 2*ParallelEntries)
	e.copying = copyJob[T]{dst, src, roundUp(ceilDiv(len(src), shares), lineEntries)}
	e.Parallel(shares, &e.copying)
}

type copyJob[T any] struct {
	dst, src []T
	part     int
}

func (c *copyJob[T]) Run(_ *Engine[T], share int) {
	begin, end := Span(share, c.part, len(c.src))
	copy(c.dst[begin:end], c.src[begin:])
}
