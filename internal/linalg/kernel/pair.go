package kernel

import "math"

// Pair is the unevaluated sum Hi + Lo. It is normal when Hi is that sum, rounded.
//
// Every product here is converted explicitly, which forbids the compiler to
// fuse it with a later addition and so to change the error that is recovered.
type Pair struct{ Hi, Lo float64 }

// TwoSum returns a + b exactly, as a normal pair (Knuth).
func TwoSum(a, b float64) Pair {
	sum := a + b
	part := sum - a
	return Pair{sum, (a - (sum - part)) + (b - part)}
}

// Normal returns the same number as a normal pair.
func (p Pair) Normal() Pair { return TwoSum(p.Hi, p.Lo) }

// Times returns the product of normal pairs, not normalised.
func (p Pair) Times(q Pair) Pair {
	hi := float64(p.Hi * q.Hi)
	return Pair{hi, math.FMA(p.Lo, q.Hi, math.FMA(p.Hi, q.Lo, math.FMA(p.Hi, q.Hi, -hi)))}
}

// Plus returns the sum, not normalised, with an error near 2⁻¹⁰⁶·(|p| + |q|).
func (p Pair) Plus(q Pair) Pair {
	sum := p.Hi + q.Hi
	part := sum - p.Hi
	return Pair{sum, p.Lo + (q.Lo + ((p.Hi - (sum - part)) + (q.Hi - part)))}
}

// Blend returns alpha·p + beta·old, normalised. A zero beta discards even a NaN.
func (p Pair) Blend(alpha, beta, old Pair) Pair {
	p = p.Normal().Times(alpha)
	if beta.Hi != 0 {
		p = p.Plus(beta.Times(old))
	}
	return p.Normal()
}
