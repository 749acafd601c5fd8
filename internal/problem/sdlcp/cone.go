package sdlcp

// Cone is a kind of cone. The public API has these values, so new ones go at the end.
type Cone int

// The cones.
const (
	// Semidefinite is a symmetric matrix with no negative eigenvalue.
	Semidefinite Cone = iota
	// Nonnegative is a vector with no negative entry.
	Nonnegative
	// Nonpositive is a vector with no positive entry.
	Nonpositive
	// Free is any vector.
	Free
	// Zero is a vector of zeros.
	Zero
	// SecondOrder is a vector with v_0 ≥ ‖(v_1, v_2, …)‖.
	SecondOrder
	// Rotated is a vector with 2·v_0·v_1 ≥ ‖(v_2, v_3, …)‖² and v_0, v_1 ≥ 0.
	Rotated
	// Hermitian is a complex Hermitian matrix with no negative eigenvalue.
	Hermitian
)

// Block is one cone of a product: a vector of Size entries, or a matrix of that order.
type Block struct {
	Cone Cone
	Size int
}

// IsVector reports whether the block has no entries off its diagonal.
func (b Block) IsVector() bool { return b.Cone != Semidefinite && b.Cone != Hermitian }

// Signed returns the block that a size stands for in an SDPA file, where a negative one is diagonal.
func Signed(size int) Block {
	if size < 0 {
		return Block{Nonnegative, -size}
	}
	return Block{Semidefinite, size}
}
