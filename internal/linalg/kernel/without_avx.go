//go:build !amd64 || purego

package kernel

// The functions below let the dispatch compile. No available Set reaches them.

const noAVX = "kernel: AVX is not available"

func tileAVX2(_ *tile)                                                    { panic(noAVX) }
func tileAVX512(_ *tile)                                                  { panic(noAVX) }
func combineAVX2(_ *combination)                                          { panic(noAVX) }
func combineAVX512(_ *combination)                                        { panic(noAVX) }
func packAVX2(_ *float64, _ int, _ *float64, _, _, _ int)                 { panic(noAVX) }
func packAVX512(_ *float64, _ int, _ *float64, _, _, _ int)               { panic(noAVX) }
func transposeAVX2(_ *float64, _ int, _ *float64, _, _ int, _, _ float64) { panic(noAVX) }
func dotAVX2(_, _ *float64, _ int) float64                                { panic(noAVX) }
func dotAVX512(_, _ *float64, _ int) float64                              { panic(noAVX) }
func axpyAVX2(_ *float64, _ float64, _ *float64, _ int)                   { panic(noAVX) }
func axpyAVX512(_ *float64, _ float64, _ *float64, _ int)                 { panic(noAVX) }
func mulEachAVX2(_, _, _ *float64, _ int)                                 { panic(noAVX) }
func mulEachAVX512(_, _, _ *float64, _ int)                               { panic(noAVX) }
func dotRowsAVX2(_ *[4]float64, _ *float64, _ int, _ *float64, _ int)     { panic(noAVX) }
func dotRowsAVX512(_ *[4]float64, _ *float64, _ int, _ *float64, _ int)   { panic(noAVX) }
func symmetricRowsAVX2(_ *[4]float64, _ *float64, _ int, _ *float64, _ int, _ *float64) {
	panic(noAVX)
}
func symmetricRowsAVX512(_ *[4]float64, _ *float64, _ int, _ *float64, _ int, _ *float64) {
	panic(noAVX)
}
func polesAVX2(_, _ *float64, _ int, _ float64) (_, _ float64)   { panic(noAVX) }
func polesAVX512(_, _ *float64, _ int, _ float64) (_, _ float64) { panic(noAVX) }
func combinePairsAVX2(_ *pairCombination)                        { panic(noAVX) }
func combinePairsAVX512(_ *pairCombination)                      { panic(noAVX) }
func dotPairsAVX2(_ *[pairLanes]Pair, _, _ *Pair, _ int)         { panic(noAVX) }
func dotPairsAVX512(_ *[pairLanes]Pair, _, _ *Pair, _ int)       { panic(noAVX) }
func mulEachPairAVX2(_, _, _ *Pair, _ int)                       { panic(noAVX) }
func mulEachPairAVX512(_, _, _ *Pair, _ int)                     { panic(noAVX) }
