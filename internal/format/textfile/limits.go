package textfile

// With the limits on a problem, these turn a corrupt header or an endless input into a prompt
// message. Nothing is allocated on a header's word: memory grows only with the data that arrive.
const (
	// The whole cost vector, or a whole dense matrix, may stand on one line.
	maxLineBytes     = 1 << 30
	MaxUnpackedBytes = 64 << 30
)
