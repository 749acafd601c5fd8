package sdlcp

// The limits on a problem, whether it is read or built. They lie far above what one machine can solve.
const (
	MaxVariables = 50_000_000
	MaxBlocks    = 10_000_000
	// One matrix of this order takes 80 GB.
	MaxDenseOrder = 100_000
	// MaxOrder bounds the sum of the block sizes, and keeps every index within an int32.
	MaxOrder = 1_000_000_000
	// MaxNumberBytes bounds the cost of exact arithmetic on one number.
	MaxNumberBytes = 100_000
	// MaxLongNumbers keeps the name of every stored text within a Decimal.
	MaxLongNumbers = 2_000_000_000
)

// MostCompleted is the largest order of a connected block whose Y is listed in full. Its entries take about 6 GB as text.
// In a larger one, an entry that Y does not list is left open, and is not zero.
const MostCompleted = 20_000
