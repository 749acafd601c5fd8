package sdpa

// The limits lie far above what one machine can solve. They turn a corrupt
// header or an endless input into a prompt message. Nothing is allocated on a
// header's word: memory grows only with the data that arrive.
const (
	maxVariables = 50_000_000
	maxBlocks    = 10_000_000
	// One matrix of this order takes 80 GB.
	maxDenseOrder = 100_000
	// maxOrder bounds the sum of the block sizes, and keeps every index within an int32.
	maxOrder = 1_000_000_000
	// The whole cost vector, or a whole dense matrix, may stand on one line.
	maxLineBytes     = 1 << 30
	maxUnpackedBytes = 64 << 30
	// maxNumberBytes bounds the cost of exact arithmetic on one number.
	maxNumberBytes = 100_000
	// maxLongNumbers keeps the name of every stored text within an sdlcp.Decimal.
	maxLongNumbers = 2_000_000_000
)
