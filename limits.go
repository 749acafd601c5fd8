package sdlcpsolve

// The limits on a problem that is built are those on one that is read, which a test checks.
const (
	maxVariables  = 50_000_000
	maxBlocks     = 10_000_000
	maxDenseOrder = 100_000
	// maxOrder bounds the sum of the block sizes, and keeps every index within an int32.
	maxOrder = 1_000_000_000
	// maxNumberBytes bounds the cost of exact arithmetic on one number.
	maxNumberBytes = 100_000
	// maxLongNumbers keeps the name of every stored text within an sdlcp.Decimal.
	maxLongNumbers = 2_000_000_000
)
