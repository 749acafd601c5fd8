package kernel

// shortVector is the length below which a plain loop beats the call into assembly.
const shortVector = 5

// Dot returns x·y.
func (s Set) Dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	switch n := len(x); {
	case n < shortVector:
	case s == AVX512:
		return dotAVX512(&x[0], &y[0], n)
	case s == AVX2:
		return dotAVX2(&x[0], &y[0], n)
	case s == NEON && n >= neonWidth:
		var lanes [neonWidth]float64
		dotNEON(&lanes, &x[0], &y[0], n/neonWidth)
		sum = (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]) + ((lanes[4] + lanes[5]) + (lanes[6] + lanes[7]))
		x, y = x[n-n%neonWidth:], y[n-n%neonWidth:]
	}
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// Axpy adds alpha·x to y.
func (s Set) Axpy(y []float64, alpha float64, x []float64) {
	x = x[:len(y)]
	switch n := len(x); {
	case n < shortVector:
	case s == AVX512:
		axpyAVX512(&y[0], alpha, &x[0], n)
		return
	case s == AVX2:
		axpyAVX2(&y[0], alpha, &x[0], n)
		return
	case s == NEON && n >= neonWidth:
		axpyNEON(&y[0], alpha, &x[0], n/neonWidth)
		x, y = x[n-n%neonWidth:], y[n-n%neonWidth:]
	}
	for i, v := range x {
		y[i] += alpha * v
	}
}

// Scale sets dst to alpha·x.
func (s Set) Scale(dst []float64, alpha float64, x []float64) {
	if len(dst) < 2*shortVector {
		for i, v := range x[:len(dst)] {
			dst[i] = alpha * v
		}
		return
	}
	s.Combine(dst, 0, 1, x, 0, []float64{alpha}, 0, 1)
}

// MulEach sets dst[i] to x[i]·y[i].
func (s Set) MulEach(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	switch {
	case !s.isAVX() || len(x) < shortVector:
		for i, v := range x {
			dst[i] = v * y[i]
		}
	case s == AVX512:
		mulEachAVX512(&dst[0], &x[0], &y[0], len(x))
	default:
		mulEachAVX2(&dst[0], &x[0], &y[0], len(x))
	}
}

// MulVec sets y to alpha·A·x + beta·y.
func (s Set) MulVec(y []float64, beta, alpha float64, a []float64, aRow int, x []float64) {
	i := 0
	if s.isAVX() && len(x) >= shortVector {
		var sums [4]float64
		for ; i+4 <= len(y); i += 4 {
			rows := a[i*aRow : (i+3)*aRow+len(x)]
			if s == AVX512 {
				dotRowsAVX512(&sums, &rows[0], aRow, &x[0], len(x))
			} else {
				dotRowsAVX2(&sums, &rows[0], aRow, &x[0], len(x))
			}
			for k, sum := range sums {
				y[i+k] = blend(alpha*sum, beta, y[i+k])
			}
		}
	}
	for ; i < len(y); i++ {
		y[i] = blend(alpha*s.Dot(x, a[i*aRow:]), beta, y[i])
	}
}

// AddSymmetric adds to y the share of A·x that comes from the first rows of
// the upper triangle of the symmetric A, and from their mirror images.
func (s Set) AddSymmetric(y, a []float64, aRow, rows int, x []float64) {
	n, i := len(x), 0
	for ; s.isAVX() && i+4 <= rows && i+4 < n; i += 4 {
		strip, head, out := a[i*aRow+i:(i+3)*aRow+n], [4]float64(x[i:]), y[i:n]
		sums := head
		if s == AVX512 {
			symmetricRowsAVX512(&sums, &strip[4], aRow, &x[i+4], n-i-4, &out[4])
		} else {
			symmetricRowsAVX2(&sums, &strip[4], aRow, &x[i+4], n-i-4, &out[4])
		}
		r0, r1, r2, r3 := strip[:4], strip[aRow:][:4], strip[2*aRow:][:4], strip[3*aRow:][:4]
		out[0] += sums[0] + r0[0]*head[0] + r0[1]*head[1] + r0[2]*head[2] + r0[3]*head[3]
		out[1] += sums[1] + r0[1]*head[0] + r1[1]*head[1] + r1[2]*head[2] + r1[3]*head[3]
		out[2] += sums[2] + r0[2]*head[0] + r1[2]*head[1] + r2[2]*head[2] + r2[3]*head[3]
		out[3] += sums[3] + r0[3]*head[0] + r1[3]*head[1] + r2[3]*head[2] + r3[3]*head[3]
	}
	for ; i < rows; i++ {
		row := a[i*aRow+i : i*aRow+n]
		y[i] += s.Dot(row, x[i:])
		s.Axpy(y[i+1:n], x[i], row[1:])
	}
}

// Poles returns Σ z[i]²/(d[i] − shift) and its derivative in shift.
func (s Set) Poles(d, z []float64, shift float64) (value, slope float64) {
	z = z[:len(d)]
	// The assembly takes whole vectors, and no set has more lanes than this.
	const lanes = 8
	whole := len(d) &^ (lanes - 1)
	switch {
	case !s.isAVX() || whole == 0:
		whole = 0
	case s == AVX512:
		value, slope = polesAVX512(&d[0], &z[0], whole, shift)
	default:
		value, slope = polesAVX2(&d[0], &z[0], whole, shift)
	}
	for i := whole; i < len(d); i++ {
		ratio := z[i] / (d[i] - shift)
		value += ratio * z[i]
		slope += ratio * ratio
	}
	return value, slope
}
