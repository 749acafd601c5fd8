package schur

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// congruence is the scaling D(F·Y) = W·F·W of a fixed W, which is the HKM scaling at X⁻¹ = Y = W.
type congruence struct{ w []float64 }

func (c congruence) Factors(b *model.Block[float64]) (left, right linalg.Matrix[float64]) {
	return b.Matrix(c.w), b.Matrix(c.w)
}

func (congruence) Column(e *linalg.Engine[float64], b *model.Block[float64], dst []float64, product linalg.Matrix[float64]) {
	b.ConstrainedTraces(e, dst, product, linalg.NewMatrix[float64](b.Vectors.Rows, b.N))
}

func (c congruence) Arrays() [][]float64 { return [][]float64{c.w} }

// coneMaps scales each second-order cone by a matrix.
type coneMaps struct {
	scalar   int
	cones    linalg.Segments
	matrices [][]float64
}

func (c coneMaps) ApplyOne(_ *linalg.Engine[float64], k int, dst, change []float64) {
	dst, change = dst[c.scalar:][c.cones[k]:c.cones[k+1]], change[c.scalar:][c.cones[k]:c.cones[k+1]]
	mat.NewVecDense(len(dst), dst).MulVec(mat.NewDense(len(dst), len(dst), c.matrices[k]), mat.NewVecDense(len(change), change))
}

func (c coneMaps) Arrays() [][]float64 { return c.matrices }

// chain has F_i in blocks i and i + 1 and in one lone row, so that its Schur matrix is banded.
func chain(m int32) *sdlcp.Conic {
	p := &sdlcp.Conic{Cost: make([]float64, m), F: make([]sdlcp.Sparse, m+1), Blocks: slices.Repeat(sdptest.Blocks(2), int(m)+1)}
	p.Blocks = append(p.Blocks, sdlcp.Block{Cone: sdlcp.Nonnegative, Size: int(m)})
	for i := range m {
		p.F[i+1] = sdlcp.Sparse{{Block: i, Col: 1, Value: 1}, {Block: i + 1, Value: 2}, {Block: m + 1, Row: i, Col: i, Value: float64(1 + i%3)}}
	}
	return p
}

// withEqualities adds one for every fifth variable, which also takes in two of its neighbours.
func withEqualities(p *sdlcp.Conic) *sdlcp.Conic {
	p.Blocks = slices.Insert(p.Blocks, 0, sdlcp.Block{Cone: sdlcp.Zero, Size: (p.M() + 4) / 5})
	for i, f := range p.F[1:] {
		for k := range f {
			f[k].Block++
		}
		if row := int32(i / 5); i%5 < 3 {
			p.F[i+1] = slices.Insert(f, 0, sdlcp.Entry{Row: row, Col: row, Value: float64(2*(i%5) - 1)})
		}
	}
	return p
}

// withDenseRows adds two inequalities that every variable enters.
func withDenseRows(p *sdlcp.Conic) *sdlcp.Conic {
	block := int32(len(p.Blocks))
	p.Blocks = append(p.Blocks, sdlcp.Block{Cone: sdlcp.Nonnegative, Size: 2})
	for i := 1; i < len(p.F); i++ {
		p.F[i] = append(p.F[i], sdlcp.Entry{Block: block, Value: 1}, sdlcp.Entry{Block: block, Row: 1, Col: 1, Value: float64(i%4) - 1.5})
	}
	return p
}

// withWideCone adds a second-order cone with a row for each variable, and the first and the last in its head.
func withWideCone(p *sdlcp.Conic) *sdlcp.Conic {
	block := int32(len(p.Blocks))
	p.Blocks = append(p.Blocks, sdptest.SecondOrder(len(p.F))...)
	for i := 1; i < len(p.F); i++ {
		if i == 1 || i == p.M() {
			p.F[i] = append(p.F[i], sdlcp.Entry{Block: block, Value: 3})
		}
		p.F[i] = append(p.F[i], sdlcp.Entry{Block: block, Row: int32(i), Col: int32(i), Value: float64(i%4) - 1.5})
	}
	return p
}

// bordered turns M·dx into the product of [M Aᵀ; A 0] with all the unknowns.
func bordered(p *sdlcp.Conic, image, unknowns []float64) []float64 {
	m := p.M()
	image = append(image, make([]float64, len(unknowns)-m)...)
	for i, f := range p.F[1:] {
		if len(f) > 0 && p.Blocks[f[0].Block].Cone == sdlcp.Zero {
			image[i] += f[0].Value * unknowns[m+int(f[0].Row)]
			image[m+int(f[0].Row)] += f[0].Value * unknowns[i]
		}
	}
	return image
}

func everyStructure(rng *rand.Rand) map[string]*sdlcp.Conic {
	problems := map[string]*sdlcp.Conic{"chain": chain(250), "bordered chain": withEqualities(chain(250)), "bordered": withEqualities(chain(20))}
	problems["dense rows on a chain"], problems["dense rows on a bordered chain"] = withDenseRows(chain(520)), withEqualities(withDenseRows(chain(520)))
	problems["a wide cone on a chain"], problems["a wide cone on a bordered chain"] = withWideCone(chain(520)), withEqualities(withWideCone(chain(520)))
	recipes := sdptest.Recipes()
	for _, name := range slices.Sorted(maps.Keys(recipes)) {
		problems[name] = recipes[name].Constraints(rng)
	}
	return problems
}

func newModel(t *testing.T, problem *sdlcp.Conic) *model.Model[float64] {
	t.Helper()
	team := parallel.NewTeam(2)
	t.Cleanup(team.Close)
	return model.New(linalg.NewEngine(linalg.Float64(kernel.Default()), team), problem, sdlcp.NewLayout(problem.Blocks, problem.F))
}

func TestBackEndsInvertTheSchurMatrix(t *testing.T) {
	for name, problem := range everyStructure(rand.New(rand.NewPCG(1, 2))) {
		t.Run(name, func(t *testing.T) {
			m := newModel(t, problem)
			plan := Choose(m, problem, nil)
			if sparse := plan.Storage() == Sparse; sparse != strings.HasSuffix(name, "chain") {
				t.Errorf("the plan is sparse: %v", sparse)
			}
			checkInversion(t, problem, m, plan)
		})
	}
}

// checkInversion has a back end undo x ↦ F_i•(W·Σ x_j F_j·W), which it forms from whole matrices.
func checkInversion(t *testing.T, problem *sdlcp.Conic, m *model.Model[float64], plan Plan[float64]) {
	t.Helper()
	rng := rand.New(rand.NewPCG(3, 4))
	scaling, w := randomScaling(rng, m, problem)
	x := make([]float64, m.Unknowns())
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	image := bordered(problem, naiveProduct(problem, w, x[:m.M]), x)
	addCones(rng, m, problem, &scaling, image, x[:m.M])
	symmetric := NewSymmetric(m, plan)
	unsymmetric := NewUnsymmetric(symmetric)
	check := func(kind string, factored bool, solve func([]float64)) {
		got := slices.Clone(image)
		solve(got)
		if miss := floats.Distance(got, x, 2); !factored || !(miss < 1e-7) {
			t.Errorf("%s: factored %v, and x is off by %g", kind, factored, miss)
		}
	}
	// The second round meets what the first has left in the storage.
	for range 2 {
		check("Cholesky", symmetric.Factor(scaling), func(x []float64) { symmetric.Left(x); symmetric.Right(x) })
		check("LU", unsymmetric.Factor(scaling), unsymmetric.Solve)
	}
}

func randomScaling(rng *rand.Rand, m *model.Model[float64], problem *sdlcp.Conic) (Scaling[float64], *mat.Dense) {
	at := sdlcp.NewPoint[float64](m.Layout, 0)
	for offset, row := range m.Diagonals() {
		for k := offset; k < row.End; k++ {
			at.Y[k] = rng.Float64() / float64(row.End-row.Begin)
		}
		at.Y[offset]++
	}
	clear(at.Y[:m.Zero])
	clear(at.Y[m.Scalar:m.Diagonal])
	sdlcp.Mirror(m.Engine, m.Layout, at.Y)
	hessian := cone.NewHessian[float64](m.Layout)
	floats.MulTo(hessian.Diagonal, at.Y[:m.Diagonal], at.Y[:m.Diagonal])
	return Scaling[float64]{Hessian: hessian, Blocks: congruence{at.Y}}, sdptest.PointOf(problem, at.Solution(m.Engine)).Y
}

// addCones scales each second-order cone by a random 2·b·w·wᵀ − b·J, and adds what that makes of x to the image.
func addCones(rng *rand.Rand, m *model.Model[float64], problem *sdlcp.Conic, scaling *Scaling[float64], image, x []float64) {
	cones := coneMaps{scalar: m.Scalar, cones: m.Cones}
	for block, shape := range problem.Blocks {
		if shape.Cone != sdlcp.SecondOrder {
			continue
		}
		w, b, rows := make([]float64, shape.Size), 1+rng.Float64(), mat.NewDense(shape.Size, len(x), nil)
		for i := range w[1:] {
			w[i+1] = rng.NormFloat64() / 4
		}
		w[0] = math.Hypot(1, floats.Norm(w, 2))
		square := mat.DenseCopyOf(sdptest.Identity(shape.Size))
		square.Set(0, 0, -1)
		square.RankOne(square, 2, mat.NewVecDense(len(w), w), mat.NewVecDense(len(w), w))
		square.Scale(b, square)
		for i, f := range problem.F[1:] {
			for _, entry := range f {
				if int(entry.Block) == block {
					rows.Set(int(entry.Row), i, entry.Value)
				}
			}
		}
		floats.Add(image[:len(x)], sdptest.Times(rows.T(), square, rows, mat.NewDense(len(x), 1, x)).RawMatrix().Data)
		at := m.Offset(int32(block), 0, 0)
		copy(scaling.Diagonal[at:], slices.Repeat([]float64{b}, len(w)))
		copy(scaling.Vectors[at:], w)
		scaling.Diagonal[at], scaling.Weights[len(cones.matrices)] = -b, 2*b
		cones.matrices = append(cones.matrices, square.RawMatrix().Data)
	}
	scaling.Unsymmetric = []cone.Unsymmetric[float64]{cones}
}

func naiveProduct(problem *sdlcp.Conic, w *mat.Dense, x []float64) []float64 {
	sum, image := mat.NewDense(problem.N(), problem.N(), nil), make([]float64, len(x))
	visit := func(i int, f func(entry sdlcp.Entry, block *mat.Dense), whole *mat.Dense) {
		for _, entry := range problem.F[i+1] {
			block := sdptest.View(problem, whole, int(entry.Block))
			f(entry, block)
			if entry.Row != entry.Col {
				entry.Row, entry.Col = entry.Col, entry.Row
				f(entry, block)
			}
		}
	}
	for i := range x {
		visit(i, func(e sdlcp.Entry, b *mat.Dense) {
			b.Set(int(e.Row), int(e.Col), b.At(int(e.Row), int(e.Col))+x[i]*e.Value)
		}, sum)
	}
	scaled := sdptest.Times(w, sum, w)
	for i := range x {
		visit(i, func(e sdlcp.Entry, b *mat.Dense) { image[i] += e.Value * b.At(int(e.Row), int(e.Col)) }, scaled)
	}
	return image
}
