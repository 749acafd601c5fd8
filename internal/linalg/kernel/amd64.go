//go:build amd64 && !purego

package kernel

import "golang.org/x/sys/cpu"

func vectorSets() []Set {
	switch x := &cpu.X86; {
	case x.HasAVX512F && x.HasAVX2 && x.HasFMA && x.HasBMI2:
		return []Set{AVX2, AVX512}
	case x.HasAVX2 && x.HasFMA:
		return []Set{AVX2}
	default:
		return nil
	}
}

// laneMasks, read from element k on, selects the first 4 − k lanes of an AVX2 vector.
var laneMasks = [8]int64{-1, -1, -1, -1} //nolint:unused // the assembly reads it

//go:noescape
func tileAVX2(t *tile)

//go:noescape
func tileAVX512(t *tile)

//go:noescape
func combineAVX2(c *combination)

//go:noescape
func combineAVX512(c *combination)

//go:noescape
func packAVX2(dst *float64, dstRow int, src *float64, srcRow, rows, cols int)

//go:noescape
func packAVX512(dst *float64, dstRow int, src *float64, srcRow, rows, cols int)

//go:noescape
func transposeAVX2(dst *float64, dstRow int, src *float64, srcRow, cols int, alpha, beta float64)

//go:noescape
func dotAVX2(x, y *float64, n int) float64

//go:noescape
func dotAVX512(x, y *float64, n int) float64

//go:noescape
func axpyAVX2(y *float64, alpha float64, x *float64, n int)

//go:noescape
func axpyAVX512(y *float64, alpha float64, x *float64, n int)

//go:noescape
func mulEachAVX2(dst, x, y *float64, n int)

//go:noescape
func mulEachAVX512(dst, x, y *float64, n int)

//go:noescape
func dotRowsAVX2(sums *[4]float64, a *float64, aRow int, x *float64, n int)

//go:noescape
func dotRowsAVX512(sums *[4]float64, a *float64, aRow int, x *float64, n int)

//go:noescape
func symmetricRowsAVX2(sums *[4]float64, a *float64, aRow int, x *float64, n int, y *float64)

//go:noescape
func symmetricRowsAVX512(sums *[4]float64, a *float64, aRow int, x *float64, n int, y *float64)

//go:noescape
func polesAVX2(d, z *float64, n int, shift float64) (value, slope float64)

//go:noescape
func polesAVX512(d, z *float64, n int, shift float64) (value, slope float64)

// pairMasks, read from element 8 − k on, selects the first k lanes of two AVX2 vectors.
var pairMasks = [16]int64{-1, -1, -1, -1, -1, -1, -1, -1} //nolint:unused // the assembly reads it

//go:noescape
func combinePairsAVX2(c *pairCombination)

//go:noescape
func combinePairsAVX512(c *pairCombination)

//go:noescape
func dotPairsAVX2(dst *[pairLanes]Pair, x, y *Pair, n int)

//go:noescape
func dotPairsAVX512(dst *[pairLanes]Pair, x, y *Pair, n int)

//go:noescape
func mulEachPairAVX2(dst, x, y *Pair, n int)

//go:noescape
func mulEachPairAVX512(dst, x, y *Pair, n int)
