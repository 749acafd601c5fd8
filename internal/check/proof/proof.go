// Package proof states, stores and verifies proofs about the pair of problems
//
//	minimise c·x    with X = Σ x_i F_i − F_0 in the cones
//	maximise F_0•Y  with F_i•Y = c_i, and Y in the cones.
//
// A feasible x bounds both optima from above, and a feasible Y from below, since c·x − F_0•Y = X•Y ≥ 0.
// The package uses whole numbers alone, and imports only the standard library. docs/certify.md describes the file.
package proof

// Cone is the set that a block lies in.
type Cone int

// The cones. A Problem has the first three, and a Model any. A vector is stored as a diagonal matrix.
const (
	Semidefinite Cone = iota
	Nonnegative
	SecondOrder
	Rotated
	Hermitian
	Nonpositive
	Free
	Zero
)

// Block is one diagonal block of X and Y.
type Block struct {
	Cone Cone
	Size int
}

// Entry is an entry of some F_i, and its mirror image. Indices start at zero, and Row ≤ Col.
type Entry struct {
	Block, Row, Col int32
	Value           Number
}

// Weight is the entry's coefficient in an inner product, where one off the diagonal counts twice.
func (e Entry) Weight() Number {
	if e.Row == e.Col {
		return e.Value
	}
	return e.Value.Mul(Integer(2))
}

// Problem is the exact data. F holds F_0 to F_m, and Cost[i-1] belongs to F[i].
type Problem struct {
	Blocks []Block
	Cost   []Number
	F      [][]Entry
}

// Homogeneous returns the problem whose feasible points on one side are that side's rays. The objective stays.
func (p *Problem) Homogeneous(side Side) *Problem {
	if side == Y {
		return &Problem{p.Blocks, make([]Number, len(p.Cost)), p.F}
	}
	return &Problem{p.Blocks, p.Cost, append([][]Entry{nil}, p.F[1:]...)}
}

// Side names one of the two problems by its unknown.
type Side int

// The sides.
const (
	X Side = iota
	Y
)

func (s Side) String() string { return [...]string{"x", "Y"}[s] }

// Tie says that a row of a block is a combination of rows that are not tied. With no terms it is zero.
// Ties describe the face of the cone that a singular matrix lies on.
type Tie struct {
	Block, Row int32
	Terms      []Term
}

// Term is a multiple of a row.
type Term struct {
	Row    int32
	Factor Number
}

// Witness is a feasible point of one side, or a ray that shows the other side infeasible.
type Witness struct {
	Ray bool
	// Variables is x, on that side, and Blocks is Y on the other.
	Variables []Number
	Blocks    []Matrix
	// Ties are those of the semidefinite blocks of X, or of Y. What they leave must be positive definite.
	Ties []Tie
	// Bits is enough precision to show that.
	Bits int
}

// Proof has a witness for either side or both.
type Proof struct {
	// Problem is the fingerprint of the data that it is about.
	Problem uint64
	// Cones lists the second-order blocks, for a checker that gets them as arrow matrices.
	Cones     []int
	Witnesses [2]*Witness
}

// New returns a proof about a problem, as yet of nothing.
func New(p *Problem) *Proof {
	proof := &Proof{Problem: p.fingerprint()}
	for i, b := range p.Blocks {
		if b.Cone == SecondOrder {
			proof.Cones = append(proof.Cones, i)
		}
	}
	return proof
}
