package presolve_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// draft is a problem's F_1 to F_m, and the solution that F_0 and c will be made to fit.
// Its numbers are small integers times powers of two, so that nothing is rounded.
type draft struct {
	rng    *rand.Rand
	blocks []sdlcp.Block
	F      []sdlcp.Sparse
	x      []float64
	X, Y   sdlcp.Sparse
}

// The first block of X has the range ofX, and that of Y the range ofY, which is orthogonal to it.
var (
	ofX = [][]float64{{1, 1, 1, 1}, {1, -1, 2, -2}}
	ofY = [][]float64{{1, 1, -1, -1}, {2, -2, -1, 1}}
)

// generalVariables is the number of variables that a draft begins with.
const generalVariables = 6

// newDraft returns a problem in which presolve finds nothing.
func newDraft(seed uint64) *draft {
	d := &draft{rng: rand.New(rand.NewPCG(seed, 1)), blocks: sdptest.Blocks(4, -3)}
	d.X = append(squares(1, ofX...), lone(1, 0, 1), lone(1, 2, 2))
	d.Y = append(squares(1, ofY...), lone(1, 1, 3))
	for range generalVariables {
		f := sdlcp.AllEntries[float64](d.blocks)
		for k := range f {
			f[k].Value = d.integer()
		}
		d.addVariable(f)
	}
	return d
}

// integer returns one that is not zero.
func (d *draft) integer() float64 { return float64((1 + d.rng.IntN(9)) * (2*d.rng.IntN(2) - 1)) }

func lone(block, row int32, value float64) sdlcp.Entry {
	return sdlcp.Entry{Block: block, Row: row, Col: row, Value: value}
}

func nonzero(f sdlcp.Sparse) sdlcp.Sparse {
	return slices.DeleteFunc(f, func(entry sdlcp.Entry) bool { return entry.Value == 0 })
}

// squares returns sign·Σ v·vᵀ, in the first block.
func squares(sign float64, vectors ...[]float64) sdlcp.Sparse {
	f := sdlcp.AllEntries[float64](sdptest.Blocks(4))
	for k := range f {
		for _, v := range vectors {
			f[k].Value += sign * v[f[k].Row] * v[f[k].Col]
		}
	}
	return nonzero(f)
}

func (d *draft) addVariable(f sdlcp.Sparse) {
	d.F = append(d.F, f)
	d.x = append(d.x, d.integer())
}

func (d *draft) addBlock(size int) int32 {
	d.blocks = append(d.blocks, sdptest.Blocks(size)...)
	return int32(len(d.blocks) - 1)
}

// addEquality adds the rows a·x − b ≥ 0 and −3·(a·x − b) ≥ 0, with a multiplier on one of them.
func (d *draft) addEquality(a ...float64) (block int32) {
	block = d.addBlock(-2)
	for i, value := range a {
		d.F[i] = nonzero(append(d.F[i], lone(block, 0, value), lone(block, 1, -3*value)))
	}
	d.Y = append(d.Y, lone(block, d.rng.Int32N(2), 2))
	return block
}

// addSplit makes x_1 the difference of itself and a new variable, each bounded below by 2 less than its value.
func (d *draft) addSplit() {
	var opposite sdlcp.Sparse
	for _, entry := range d.F[0] {
		entry.Value = -entry.Value
		opposite = append(opposite, entry)
	}
	block := d.addBlock(-2)
	d.F[0] = append(d.F[0], lone(block, 0, 1))
	d.addVariable(append(opposite, lone(block, 1, 1)))
	d.X = append(d.X, lone(block, 0, 2), lone(block, 1, 2))
}

// addEqualities adds three, of which each shares variables with the others, and a fourth that is a sum of two.
func (d *draft) addEqualities() {
	d.addEquality(1, 2, 0, -3)
	d.addEquality(0, 5, 1, 1)
	d.addEquality(3, 1, -1, 0, 7)
	d.addEquality(1, 7, 1, -2)
}

// addConstant adds the block [2 corner; corner 2] to X, with an empty row after it.
func (d *draft) addConstant(corner float64) {
	block := d.addBlock(3)
	d.X = append(d.X, lone(block, 0, 2), sdlcp.Entry{Block: block, Col: 1, Value: corner}, lone(block, 1, 2))
}

// addCone adds a second-order cone, in which X and Y are the given vectors. Each variable enters it by its own column, if it has one.
func (d *draft) addCone(x, y []float64, columns ...[]float64) (block int32) {
	block = d.addBlock(-len(x))
	d.blocks[block].Cone = sdlcp.SecondOrder
	add := func(f sdlcp.Sparse, v []float64) sdlcp.Sparse {
		for row, value := range v {
			f = append(f, lone(block, int32(row), value))
		}
		return nonzero(f)
	}
	d.X, d.Y = add(d.X, x), add(d.Y, y)
	for i, column := range columns {
		d.F[i] = add(d.F[i], column)
	}
	return block
}

// addActiveCone adds one with X and Y on the boundary. Its rows would pass for a pair of opposites, a constant and a lower bound.
func (d *draft) addActiveCone() {
	d.addCone([]float64{7, 2, -2, -4, 5}, []float64{7, -2, 2, 4, -5}, []float64{1, 1, -1}, []float64{2, 3, -3}, []float64{4: 1})
}

// addDependent adds a variable whose matrix is F_1 − 2·F_3.
func (d *draft) addDependent() {
	frame := &sdlcp.Conic{Blocks: d.blocks}
	term := func(weight float64, f sdlcp.Sparse) sdptest.Term {
		return sdptest.Term{Weight: weight, Matrix: sdptest.Dense(frame, slices.Values(f))}
	}
	d.addVariable(entriesOf(frame, sdptest.Sum(term(1, d.F[0]), term(-2, d.F[2]))))
}

// scaleVariable changes a variable's unit.
func (d *draft) scaleVariable(i int, factor float64) {
	for k := range d.F[i] {
		d.F[i][k].Value *= factor
	}
	d.x[i] /= factor
}

// scaleRow scales a row and column of the first block.
func (d *draft) scaleRow(row int32, factor float64) {
	scale := func(f sdlcp.Sparse, factor float64) {
		for k := range f {
			for _, index := range []int32{f[k].Row, f[k].Col} {
				if f[k].Block == 0 && index == row {
					f[k].Value *= factor
				}
			}
		}
	}
	for _, f := range d.F {
		scale(f, factor)
	}
	scale(d.X, factor)
	scale(d.Y, 1/factor)
}

func (d *draft) finish() (*sdlcp.Conic, sdptest.Point) {
	p := &sdlcp.Conic{Blocks: d.blocks, Cost: make([]float64, len(d.F)), F: append([]sdlcp.Sparse{nil}, d.F...)}
	at := sdptest.Point{Variables: d.x, X: sdptest.Dense(p, slices.Values(d.X)), Y: sdptest.Dense(p, slices.Values(d.Y))}
	constant, minusCost := sdptest.Residuals(p, at)
	p.F[0] = entriesOf(p, constant)
	for i, c := range minusCost {
		p.Cost[i] -= c
	}
	return p, at
}

// addArrow adds the block X = [s uᵀ; u t·I] with its hub in the given row, where u = (2, −4, 4) and s·t = ‖u‖², and the Y of rank one that goes with it.
// The variables enter it as arrows whose corner is their t if X's is.
func (d *draft) addArrow(hub int, s float64) (block int32) {
	block = d.addBlock(4)
	arrow := func(s, t float64, u ...float64) (f sdlcp.Sparse) {
		for row, value := range slices.Insert(u, hub, s) {
			f = append(f, sdlcp.Entry{Block: block, Row: int32(min(row, hub)), Col: int32(max(row, hub)), Value: value})
			if row != hub {
				f = append(f, lone(block, int32(row), t))
			}
		}
		slices.SortFunc(f, func(a, b sdlcp.Entry) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Col, b.Col)) })
		return nonzero(f)
	}
	t := 36 / s
	d.X = append(d.X, arrow(s, t, 2, -4, 4)...)
	null := slices.Insert([]float64{-2, 4, -4}, hub, t)
	for _, entry := range squares(1, null) {
		entry.Block = block
		d.Y = append(d.Y, entry)
	}
	for i := range 3 {
		diagonal, corner := float64(i)*d.integer(), d.integer()
		if s == t {
			corner = diagonal
		}
		d.F[i] = append(d.F[i], arrow(corner, diagonal, d.integer(), float64(i%2), d.integer())...)
	}
	return block
}

// addMatrixVariable adds a block with a variable for each entry, in which X = v·vᵀ and Y = w·wᵀ. The first variable is F[first].
func (d *draft) addMatrixVariable(order int) (first int) {
	block, first := d.addBlock(order), len(d.F)
	v, w := make([]float64, order), make([]float64, order)
	for i := 0; i < order; i += 2 {
		v[i], v[i+1] = d.integer(), d.integer()
		w[i], w[i+1] = v[i+1], -v[i]
	}
	for i := range int32(order) {
		for j := i; int(j) < order; j++ {
			entry := func(value float64) sdlcp.Entry { return sdlcp.Entry{Block: block, Row: i, Col: j, Value: value} }
			d.addVariable(sdlcp.Sparse{entry(math.Ldexp(1, d.rng.IntN(3)))})
			d.X, d.Y = append(d.X, entry(v[i]*v[j])), append(d.Y, entry(w[i]*w[j]))
		}
	}
	return first
}

// addChain adds such a block, where each variable also has the negative of the next one's entry, times a factor.
func (d *draft) addChain(order int, factor float64) {
	first := d.addMatrixVariable(order)
	for i := first; i+1 < len(d.F); i++ {
		d.F[i][0].Value = 1
		next := d.F[i+1][0]
		next.Value = -factor
		d.F[i] = append(d.F[i], next)
	}
}
