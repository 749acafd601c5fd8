package main

import (
	"math"
	"math/rand/v2"
	"slices"
)

// source is what a family draws a problem from.
type source struct {
	*rand.Rand
	scale float64
}

// size scales a natural size, to no less than the least that makes sense.
func (s source) size(natural, least int) int {
	return max(least, int(math.Round(s.scale*float64(natural))))
}

// level is size for a family that grows by powers: it adds one to the natural level for each doubling of the scale.
func (s source) level(natural, least int) int {
	return max(least, natural+int(math.Round(math.Log2(s.scale))))
}

func (s source) normals(count int) []float64 {
	v := make([]float64, count)
	for i := range v {
		v[i] = s.NormFloat64()
	}
	return v
}

// vectors returns so many of the given length.
func (s source) vectors(count, length int) [][]float64 {
	return slices.Collect(slices.Chunk(s.normals(count*length), length))
}
