package schur

// The orders that make up the work on a distributed matrix. Each is either all communication or
// has none, so a leader that stops or fails between two of them leaves no process waiting in a third.
const (
	// orderJob begins a model.
	orderJob = iota
	// These two pass on a scaling, for the upper triangle or for both.
	orderSymmetric
	orderUnsymmetric
	// The matrix is assembled in rounds: each process makes a panel of rows, and then all put them in their places. The argument is the round's first row.
	orderAssemble
	orderPlace
	// orderCholesky has a lift for its argument.
	orderCholesky
	orderLU
	orderForward
	orderBackward
	orderSolveLU
)
