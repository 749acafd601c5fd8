//go:build arm64 && !purego

package kernel

// Go's arm64 port requires NEON, so there is nothing to detect.
func vectorSets() []Set { return []Set{NEON} }

// tileNEON needs a panel of the full width.
//
//go:noescape
func tileNEON(t *tile)

// combineNEON does the whole groups of neonWidth columns, of which there must be one.
//
//go:noescape
func combineNEON(c *combination)

//go:noescape
func dotNEON(lanes *[neonWidth]float64, x, y *float64, groups int)

//go:noescape
func axpyNEON(y *float64, alpha float64, x *float64, groups int)
