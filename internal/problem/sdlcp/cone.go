package sdlcp

import "slices"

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
func (b Block) IsVector() bool { return !b.Cone.IsMatrix() }

// Signed returns the block that a size stands for in an SDPA file, where a negative one is diagonal.
func Signed(size int) Block {
	if size < 0 {
		return Block{Nonnegative, -size}
	}
	return Block{Semidefinite, size}
}

var coneNames = [...]string{
	Semidefinite: "semidefinite", Nonnegative: "nonnegative", Nonpositive: "nonpositive", Free: "free", Zero: "zero",
	SecondOrder: "second-order", Rotated: "rotated", Hermitian: "Hermitian",
}

// ConeName returns a cone's name in English, or "" for a value that is no cone.
func ConeName(c Cone) string {
	if c < 0 || int(c) >= len(coneNames) {
		return ""
	}
	return coneNames[c]
}

// IsMatrix reports whether the cone's members are matrices, and not vectors.
func (c Cone) IsMatrix() bool { return c == Semidefinite || c == Hermitian }

// IsLinear reports whether the cone is a product of intervals, so that each entry is a constraint of its own.
func (c Cone) IsLinear() bool { return c == Nonnegative || c == Nonpositive || c == Free || c == Zero }

// IsCurved reports whether the cone ties the entries of a vector together. They can only be kept, dropped and scaled as one.
func (c Cone) IsCurved() bool { return !c.IsMatrix() && !c.IsLinear() }

// Dual returns the dual cone.
func (c Cone) Dual() Cone {
	switch c {
	case Free:
		return Zero
	case Zero:
		return Free
	default:
		return c
	}
}

// Duals returns the blocks' dual cones.
func Duals(blocks []Block) []Block {
	blocks = slices.Clone(blocks)
	for i := range blocks {
		blocks[i].Cone = blocks[i].Cone.Dual()
	}
	return blocks
}
