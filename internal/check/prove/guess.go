package prove

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

const (
	// The rank is guessed where one pivot is leastGap times the next, at the mostFaces widest such gaps.
	leastGap, mostFaces = 100, 3
	// The rest of a matrix perturbs its range by up to about the root of that gap, and rangeSlack times that is allowed for.
	rangeSlack = 2
	// Any number lies within δ of a fraction whose denominator q has q²·δ near 1, so such a fraction may be chance.
	// A face is believed if the share of its fractions with q²·δ above doubtful is at most mostDoubtful.
	doubtful, mostDoubtful = 0.1, 0.3
	// A guess is given up once it has enoughDoubts beyond that share.
	enoughDoubts = 500
)

// Faces yields a matrix's support, and then the guesses of GuessFaces.
func Faces(team *parallel.Team, blocks []proof.Block, matrix iter.Seq[entry], logSize float64) iter.Seq[Face] {
	return func(yield func(Face) bool) {
		if yield(support(blocks, matrix)) {
			slices.Values(GuessFaces(team, blocks, matrix, logSize))(yield)
		}
	}
}

// GuessFaces returns the faces with a basis of simple fractions that a finite matrix seems to lie inside, the largest first.
// It leaves out the support. The whole matrix may be taken for zero if it is much smaller than exp(logSize).
func GuessFaces(team *parallel.Team, blocks []proof.Block, matrix iter.Seq[entry], logSize float64) []Face {
	point := sdlcp.OnlyVariables(nil)
	point.Y = matrix
	spectra := precision.Generic[[]spectrum]{
		Float64:      spectraIn[float64](team, blocks, point, logSize),
		DoubleDouble: spectraIn[doubledouble.Float](team, blocks, point, logSize),
		Big:          spectraIn[bigfloat.Float](team, blocks, point, logSize),
	}.Call(point.Precision())
	var faces []Face
	for _, gap := range widestGaps(spectra) {
		g := guess{level: (gap.above + gap.below) / 2}
		g.tolerance, _ = number.Exp(math.Log(rangeSlack) + (gap.below-gap.above)/2).Big().Rat(nil)
		for _, s := range spectra {
			s.cut(&g)
		}
		if len(g.ties) > 0 && g.doubts <= 0 {
			faces = append(faces, newFace(blocks, g.ties))
		}
	}
	slices.SortStableFunc(faces, func(a, b Face) int { return len(a.ties) - len(b.ties) })
	return faces
}

// spectrum describes a part of a matrix that can have a face of its own.
type spectrum struct {
	// levels has the logarithms of its pivots or eigenvalues, and noise that of by how much it lies outside its cone.
	levels []float64
	noise  float64
	// cut adds the ties that take the levels below a guess's for zero.
	cut func(*guess)
}

func spectraIn[T any](team *parallel.Team, blocks []proof.Block, point sdlcp.Solution, logSize float64) func(linalg.Arithmetic[T]) []spectrum {
	return func(a linalg.Arithmetic[T]) []spectrum {
		// A vector is laid out as a diagonal matrix.
		shapes := make([]sdlcp.Block, len(blocks))
		for b, block := range blocks {
			shapes[b] = sdlcp.Signed(block.Size)
		}
		e, l := linalg.NewEngine(a, team), sdlcp.NewLayout(shapes, []sdlcp.SparseOf[number.Number]{slices.Collect(point.Y)})
		y := sdlcp.Gather(e, l, point).Y
		// The size of the whole is a level too, and its rounding is noise.
		logSize = max(logSize, e.Log(e.Abs(y[e.Pivot(y)])))
		spectra := []spectrum{{[]float64{logSize}, logSize + e.Log(e.Epsilon()), func(*guess) {}}}
		for c := range l.Parts() {
			if block := blocks[c.Block]; block.Cone == proof.Semidefinite || block.Cone == proof.Nonnegative {
				spectra = append(spectra, pivotSpectrum(e, c, y))
			} else if c.Rows[0] == 0 {
				spectra = append(spectra, vectorSpectrum(e, c.Block, y[c.At:][:block.Size]))
			}
		}
		return spectra
	}
}

// pivotSpectrum measures a component by a Cholesky factorisation that takes the largest diagonal entry first.
func pivotSpectrum[T any](e *linalg.Engine[T], c *sdlcp.Component, all []T) (s spectrum) {
	// Row k of u belongs to the pivot order[k].
	a, u, order := sdlcp.MatrixOf(c, all), linalg.NewMatrix[T](c.N, c.N), []int(nil)
	diagonal, squares := make([]T, c.N), make([]T, c.N)
	for i := range diagonal {
		diagonal[i] = a.At(i, i)
	}
	for k := range c.N {
		e.Poll()
		// What is left is noise once it is as negative as it is positive.
		pivot := e.Pivot(diagonal)
		if !e.Less(e.Max(e.Zero, e.Neg(e.Least(diagonal))), diagonal[pivot]) {
			break
		}
		row := u.Row(k)
		copy(row, a.Row(pivot))
		e.RowSum(row, e.One, e.MinusOne, u.RowRange(0, k), u.From(0, pivot), u.Stride)
		e.Scale(row, e.Div(e.One, e.Sqrt(diagonal[pivot])), row)
		for _, earlier := range order {
			row[earlier] = e.Zero
		}
		order, s.levels = append(order, pivot), append(s.levels, e.Log(diagonal[pivot]))
		e.MulEach(squares, row, row)
		e.Axpy(diagonal, e.MinusOne, squares)
		diagonal[pivot] = e.Zero
	}
	s.noise = e.Log(e.Abs(diagonal[e.Pivot(diagonal)]))
	s.cut = func(g *guess) {
		rank := 0
		for rank < len(order) && s.levels[rank] > g.level {
			rank++
		}
		tieRows(e, c, u, order[:rank], g)
	}
	return s
}

// tieRows ties each other row of a component to the kept ones, which are the first pivots of its factor u.
func tieRows[T any](e *linalg.Engine[T], c *sdlcp.Component, u linalg.Matrix[T], kept []int, g *guess) {
	triangle, weights := linalg.NewMatrix[T](len(kept), len(kept)), make([]T, len(kept))
	for k := range kept {
		for j := k; j < len(kept); j++ {
			triangle.Set(k, j, u.At(k, kept[j]))
		}
	}
	for i := 0; i < c.N && g.doubts <= enoughDoubts; i++ {
		e.Poll()
		if slices.Contains(kept, i) {
			continue
		}
		for k := range weights {
			weights[k] = u.At(k, i)
		}
		e.SolveTriangularVec(triangle, linalg.Upper, weights)
		tie := proof.Tie{Block: c.Block, Row: c.Rows[i]}
		for k, weight := range weights {
			g.addTerm(&tie, c.Rows[kept[k]], e.Export(weight))
		}
		g.ties = append(g.ties, tie)
	}
}

// gap lies between two levels.
type gap struct{ above, below float64 }

func widestGaps(spectra []spectrum) (gaps []gap) {
	levels, noise := []float64(nil), math.Inf(-1)
	for _, s := range spectra {
		levels, noise = append(levels, s.levels...), max(noise, s.noise)
	}
	levels = append(slices.DeleteFunc(levels, func(level float64) bool { return !(level > noise) }), noise)
	slices.Sort(levels)
	for k := 1; k < len(levels); k++ {
		if width := levels[k] - levels[k-1]; width > math.Log(leastGap) && !math.IsInf(width, 0) {
			gaps = append(gaps, gap{levels[k], levels[k-1]})
		}
	}
	slices.SortFunc(gaps, func(a, b gap) int { return cmp.Compare(b.above-b.below, a.above-a.below) })
	return gaps[:min(len(gaps), mostFaces)]
}

// guess is a face in the making.
type guess struct {
	level float64
	// tolerance is how far its fractions may lie from what was measured.
	tolerance *big.Rat
	ties      []proof.Tie
	// doubts counts the doubtful fractions, less the share of all that may be so.
	doubts float64
}

// addTerm rounds a measured weight of a row to a simple fraction, and adds that to a tie.
func (g *guess) addTerm(tie *proof.Tie, on int32, weight number.Number) {
	if weight.IsZero() || !isFinite(weight) || g.doubts > enoughDoubts {
		return
	}
	exact, _ := weight.Big().Rat(nil)
	simple := Simplest(exact, g.tolerance)
	if simple.Sign() == 0 {
		return
	}
	tie.Terms = append(tie.Terms, proof.Term{Row: on, Factor: proof.FromRat(simple)})
	logTolerance := g.tolerance.Num().BitLen() - g.tolerance.Denom().BitLen()
	if !simple.IsInt() && float64(2*simple.Denom().BitLen()-1+logTolerance) > math.Log2(doubtful) {
		g.doubts++
	}
	g.doubts -= mostDoubtful
}

func isFinite(x number.Number) bool { return x.Log() < math.Inf(1) }
