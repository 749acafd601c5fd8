//go:build !amd64 || purego

package kernel

func fastest() Set { return Portable }

// The functions below let the dispatch compile. No available Set reaches them.

const unreachable = "kernel: instruction set not available"

func tileAVX2(_ *tile)                                                    { panic(unreachable) }
func tileAVX512(_ *tile)                                                  { panic(unreachable) }
func combineAVX2(_ *combination)                                          { panic(unreachable) }
func combineAVX512(_ *combination)                                        { panic(unreachable) }
func packAVX2(_ *float64, _ int, _ *float64, _, _, _ int)                 { panic(unreachable) }
func packAVX512(_ *float64, _ int, _ *float64, _, _, _ int)               { panic(unreachable) }
func transposeAVX2(_ *float64, _ int, _ *float64, _, _ int, _, _ float64) { panic(unreachable) }
func dotAVX2(_, _ *float64, _ int) float64                                { panic(unreachable) }
func dotAVX512(_, _ *float64, _ int) float64                              { panic(unreachable) }
func axpyAVX2(_ *float64, _ float64, _ *float64, _ int)                   { panic(unreachable) }
func axpyAVX512(_ *float64, _ float64, _ *float64, _ int)                 { panic(unreachable) }
func mulEachAVX2(_, _, _ *float64, _ int)                                 { panic(unreachable) }
func mulEachAVX512(_, _, _ *float64, _ int)                               { panic(unreachable) }
func dotRowsAVX2(_ *[4]float64, _ *float64, _ int, _ *float64, _ int)     { panic(unreachable) }
func dotRowsAVX512(_ *[4]float64, _ *float64, _ int, _ *float64, _ int)   { panic(unreachable) }
func symmetricRowsAVX2(_ *[4]float64, _ *float64, _ int, _ *float64, _ int, _ *float64) {
	panic(unreachable)
}
func symmetricRowsAVX512(_ *[4]float64, _ *float64, _ int, _ *float64, _ int, _ *float64) {
	panic(unreachable)
}
func polesAVX2(_, _ *float64, _ int, _ float64) (_, _ float64)   { panic(unreachable) }
func polesAVX512(_, _ *float64, _ int, _ float64) (_, _ float64) { panic(unreachable) }
func combinePairsAVX2(_ *pairCombination)                        { panic(unreachable) }
func combinePairsAVX512(_ *pairCombination)                      { panic(unreachable) }
func dotPairsAVX2(_ *[pairLanes]Pair, _, _ *Pair, _ int)         { panic(unreachable) }
func dotPairsAVX512(_ *[pairLanes]Pair, _, _ *Pair, _ int)       { panic(unreachable) }
func mulEachPairAVX2(_, _, _ *Pair, _ int)                       { panic(unreachable) }
func mulEachPairAVX512(_, _, _ *Pair, _ int)                     { panic(unreachable) }
