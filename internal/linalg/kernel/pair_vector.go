package kernel

const (
	// PairRun is the most terms added up before a sum is normalised. Its low part,
	// and so the rounding error of each addition, grows until then.
	PairRun = len(consecutive)
	// pairLanes is the most pairs that two vectors hold.
	pairLanes = 8
)

// pairCombination is the assembly's view of one weighted sum of rows of pairs.
type pairCombination struct {
	dst, src, weight                *Pair
	index                           *int32
	cols, srcRow, weightStep, count int
	alpha, beta                     Pair
}

// CombinePairs is Combine for pairs.
func (s Set) CombinePairs(dst []Pair, beta, alpha Pair, src []Pair, srcRow int, weight []Pair, weightStep, count int) {
	for ; count > PairRun; count -= PairRun {
		s.GatherPairs(dst, beta, alpha, src, srcRow, PairRun, consecutive[:], weight, weightStep)
		src, weight, beta = src[PairRun*srcRow:], weight[PairRun*weightStep:], Pair{Hi: 1}
	}
	s.GatherPairs(dst, beta, alpha, src, srcRow, count, consecutive[:count], weight, weightStep)
}

// GatherPairs sets dst to beta·dst + alpha·Σ weight[k·weightStep]·(row index[k] of src).
// The caller vouches that index stays below rows. dst may be a row of src.
func (s Set) GatherPairs(dst []Pair, beta, alpha Pair, src []Pair, srcRow, rows int, index []int32, weight []Pair, weightStep int) {
	if !s.isAVX() || len(dst) <= 1 {
		for j := range dst {
			var sum Pair
			for k, row := range index {
				sum = sum.Plus(weight[k*weightStep].Times(src[int(row)*srcRow+j]))
			}
			dst[j] = sum.Blend(alpha, beta, dst[j])
		}
		return
	}
	var c pairCombination
	c.dst, c.cols, c.srcRow, c.weightStep, c.count, c.alpha, c.beta = &dst[0], len(dst), srcRow, weightStep, len(index), alpha, beta
	if len(index) > 0 {
		_, _ = src[(rows-1)*srcRow+len(dst)-1], weight[(len(index)-1)*weightStep]
		c.src, c.weight, c.index = &src[0], &weight[0], &index[0]
	}
	if s == AVX512 {
		combinePairsAVX512(&c)
	} else {
		combinePairsAVX2(&c)
	}
}

// DotPairs returns x·y.
func (s Set) DotPairs(x, y []Pair) (sum Pair) {
	y = y[:len(x)]
	for len(x) > 0 {
		n := min(len(x), PairRun*pairLanes)
		var lanes [pairLanes]Pair
		switch {
		case !s.isAVX() || n <= pairLanes:
			n = min(n, PairRun)
			for i, v := range x[:n] {
				sum = sum.Plus(v.Times(y[i]))
			}
			sum = sum.Normal()
			x, y = x[n:], y[n:]
			continue
		case s == AVX512:
			dotPairsAVX512(&lanes, &x[0], &y[0], n)
			for i := range pairLanes / 2 {
				lanes[i] = lanes[i].Plus(lanes[i+pairLanes/2])
			}
		default:
			dotPairsAVX2(&lanes, &x[0], &y[0], n)
		}
		sum = sum.Plus(lanes[0].Plus(lanes[1]).Plus(lanes[2].Plus(lanes[3]))).Normal()
		x, y = x[n:], y[n:]
	}
	return sum
}

// MulEachPair sets dst[i] to x[i]·y[i].
func (s Set) MulEachPair(dst, x, y []Pair) {
	x, y = x[:len(dst)], y[:len(dst)]
	switch {
	case !s.isAVX() || len(x) < shortVector:
		for i, v := range x {
			dst[i] = v.Times(y[i]).Normal()
		}
	case s == AVX512:
		mulEachPairAVX512(&dst[0], &x[0], &y[0], len(x))
	default:
		mulEachPairAVX2(&dst[0], &x[0], &y[0], len(x))
	}
}
