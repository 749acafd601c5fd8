// Package grid is what the solver asks of the processes that share a matrix.
//
// The first process leads: it alone runs the solver, so no two can take different branches. The others await its orders.
// Every call that moves data is collective, which means that all processes must make it, in the same order.
package grid

// BlockSize is the order of the blocks that a matrix is dealt out in.
const BlockSize = 128

// Grid is one process's view of them all.
type Grid interface {
	// Rank numbers the processes from 0, the leader, to Size less one.
	Rank() int
	Size() int

	// Announce is the leader's call, and Await that of the others. Await reports false once the leader has ended.
	Announce(Order)
	Await() (Order, bool)

	// Share copies the leader's value to the others, given a pointer to it. Broadcast does so for numbers.
	Share(pointer any)
	Broadcast(x []float64)
	// Sum replaces x with its sum over the processes.
	Sum(x []float64)

	// SetThreads says how many each of this process's factorisations may use.
	SetThreads(threads int)
	// Entries returns how many the largest share of a matrix of that order has.
	Entries(order int) int64
	// NewMatrix allocates this process's share of one, whose first rows, so many of them, make a definite corner. It is not collective.
	NewMatrix(order, definite int) Matrix
}

// Order tells the other processes what to do next. Its meaning is the caller's.
type Order struct{ Code, Argument int }

// Matrix is a square matrix of which each process holds some blocks.
type Matrix interface {
	// Place stores rows from first on, from the column of firstColumn on. Each process brings the
	// next height of them, in the order of their ranks, at full length and a stride apart.
	Place(rows []float64, stride, height, first, firstColumn int)

	// Holds reports whether this process has a part of a row. Get copies that part into
	// a row of full length, and Set copies it back. These three are not collective.
	Holds(row int) bool
	Get(row int, whole []float64)
	Set(row int, whole []float64)
	// SetDiagonal takes the entries that this process holds. It is not collective either.
	SetDiagonal(diagonal []float64)

	// Cholesky replaces the upper triangle with the U of Uᵀ·S·U, where S is I in the definite
	// corner and −I beyond. LU factors the transpose. They report whether every pivot allowed it.
	// They call poll as they wait. If it panics, that leaves the matrix of no further use.
	Cholesky(poll func()) bool
	LU(poll func()) bool

	// These replace the leader's x with U⁻ᵀ·x, with U⁻¹·x, and with the solution of the system that LU factored.
	Forward(x []float64)
	Backward(x []float64)
	SolveLU(x []float64)
}
