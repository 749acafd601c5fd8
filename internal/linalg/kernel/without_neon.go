//go:build !arm64 || purego

package kernel

// The functions below let the dispatch compile. No available Set reaches them.

const noNEON = "kernel: NEON is not available"

func tileNEON(_ *tile)                                    { panic(noNEON) }
func combineNEON(_ *combination)                          { panic(noNEON) }
func dotNEON(_ *[neonWidth]float64, _, _ *float64, _ int) { panic(noNEON) }
func axpyNEON(_ *float64, _ float64, _ *float64, _ int)   { panic(noNEON) }
