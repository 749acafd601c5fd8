package linalg

// Span returns part task of 0 ≤ i < total, cut into parts of the given length.
func Span(task, length, total int) (begin, end int) {
	return min(total, task*length), min(total, (task+1)*length)
}

// evenPart returns the multiple of unit that cuts total most evenly into the fewest parts of at most limit.
func evenPart(total, limit, unit int) int {
	return roundUp(ceilDiv(total, ceilDiv(total, limit)), unit)
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
func roundUp(a, b int) int { return ceilDiv(a, b) * b }
