package restate

import "github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"

// site is where a cone lies among the blocks of the standard form. A linear map T takes its members there, so that v is
// in the cone just when X = T·v is in the blocks' cone. Then Tᵀ takes Y to the dual cone, and keeps inner products.
//
//	Zero         (v, −v) ≥ 0, if equalities are pairs
//	Nonpositive  −v ≥ 0
//	Rotated      (v_0 + v_1/2, v_0 − v_1/2, v_2, …), whose first two squares differ by 2·v_0·v_1
//	Hermitian    [Re v, −Im v; Im v, Re v]
type site struct {
	// Block has the simplest cone that describes the set. A Free one takes no rows.
	sdlcp.Block
	block, first int32
	pairs        bool
}

// The first two blocks hold all the equalities, and all the inequalities that stand alone.
const zeroBlock, linearBlock = 0, 1

func simplest(c sdlcp.Block) sdlcp.Block {
	if c.Size == 1 && (c.Cone == sdlcp.SecondOrder || c.Cone.IsMatrix()) || c.Size == 2 && c.Cone == sdlcp.Rotated {
		c.Cone = sdlcp.Nonnegative
	}
	return c
}

// shape returns the rows that the site needs, as a block.
func (s site) shape() sdlcp.Block {
	switch {
	case s.Cone == sdlcp.Free:
		return sdlcp.Block{Cone: sdlcp.Nonnegative}
	case s.Cone == sdlcp.Zero && s.pairs:
		return sdlcp.Block{Cone: sdlcp.Nonnegative, Size: 2 * s.Size}
	case s.Cone == sdlcp.Nonpositive:
		return sdlcp.Block{Cone: sdlcp.Nonnegative, Size: s.Size}
	case s.Cone == sdlcp.Rotated:
		return sdlcp.Block{Cone: sdlcp.SecondOrder, Size: s.Size}
	case s.Cone == sdlcp.Hermitian:
		return sdlcp.Block{Cone: sdlcp.Semidefinite, Size: 2 * s.Size}
	default:
		return s.Block
	}
}

// image is an entry in a column of T.
type image struct {
	row, col int32
	factor   factor
}

// column is the column of T for one position. Any two are orthogonal.
type column struct {
	images [2]image
	count  int
}

func (c *column) all() []image { return c.images[:c.count] }

func single(a image) column  { return column{[2]image{a}, 1} }
func pair(a, b image) column { return column{[2]image{a, b}, 2} }

func (s site) column(p sdlcp.Position) column {
	onDiagonal := func(row int32, by factor) image { return image{s.first + row, s.first + row, by} }
	n := int32(s.Size)
	switch {
	case s.Cone == sdlcp.Free:
		return column{}
	case s.Cone == sdlcp.Zero && s.pairs:
		return pair(onDiagonal(2*p.Row, 1), onDiagonal(2*p.Row+1, -1))
	case s.Cone == sdlcp.Nonpositive:
		return single(onDiagonal(p.Row, -1))
	case s.Cone == sdlcp.Rotated && p.Row == 0:
		return pair(onDiagonal(0, 1), onDiagonal(1, 1))
	case s.Cone == sdlcp.Rotated && p.Row == 1:
		return pair(onDiagonal(0, half), onDiagonal(1, -half))
	case s.Cone == sdlcp.Hermitian && p.Row <= p.Col:
		return pair(image{p.Row, p.Col, 1}, image{n + p.Row, n + p.Col, 1})
	case s.Cone == sdlcp.Hermitian:
		return pair(image{p.Col, n + p.Row, -1}, image{p.Row, n + p.Col, 1})
	default:
		return single(image{s.first + p.Row, s.first + p.Col, 1})
	}
}

// squaredNorm is the column's entry in the diagonal matrix TᵀT.
func (c *column) squaredNorm() (sum factor) {
	for _, at := range c.all() {
		sum += at.factor * at.factor
	}
	return sum
}
