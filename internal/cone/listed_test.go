package cone_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// listedMatrix is a random matrix on a chordal pattern, with the cliques that the pattern was made from.
type listedMatrix struct {
	block   sdlcp.Block
	entries [][]complex128
	cliques [][]int
}

// newListedMatrix joins each new row to a part of an earlier clique, which keeps the pattern chordal.
func newListedMatrix(rng *rand.Rand, block sdlcp.Block) listedMatrix {
	m := listedMatrix{block, make([][]complex128, block.Size), nil}
	for _, row := range rng.Perm(block.Size) {
		var clique []int
		if len(m.cliques) > 0 {
			clique = slices.DeleteFunc(slices.Clone(m.cliques[rng.IntN(len(m.cliques))]), func(int) bool { return rng.IntN(6) == 0 })
		}
		m.entries[row] = make([]complex128, block.Size)
		m.entries[row][row] = complex(rng.NormFloat64(), 0)
		for _, col := range clique {
			value := complex(rng.NormFloat64(), 0)
			if block.Cone == sdlcp.Hermitian {
				// An entry may list only its real part, or only its imaginary one.
				value *= []complex128{1, 1i, complex(1, rng.NormFloat64())}[rng.IntN(3)]
			}
			m.entries[row][col], m.entries[col][row] = value, cmplx.Conj(value)
		}
		m.cliques = append(m.cliques, append(clique, row))
	}
	return m
}

// leastOn returns the least eigenvalue of the submatrix with the given rows. Each complex entry becomes a real matrix of order 2.
func (m listedMatrix) leastOn(rows []int) float64 {
	a := mat.NewDense(2*len(rows), 2*len(rows), nil)
	a.Apply(func(i, j int, _ float64) float64 {
		z := m.entries[rows[i/2]][rows[j/2]]
		return [2][2]float64{{real(z), -imag(z)}, {imag(z), real(z)}}[i%2][j%2]
	}, a)
	return sdptest.LeastEigenvalue(a)
}

// least returns the least eigenvalue of the matrix with zeros off its pattern, or else of its best completion.
func (m listedMatrix) least(completed bool) float64 {
	if !completed {
		return m.leastOn(slices.Compact(slices.Sorted(slices.Values(slices.Concat(m.cliques...)))))
	}
	least := math.Inf(1)
	for _, clique := range m.cliques {
		least = min(least, m.leastOn(clique))
	}
	return least
}

// listed returns the cone, and the matrix plus shift·I after some numbers that belong to other cones.
func (m listedMatrix) listed(shift float64) (*cone.Listed[float64], []float64) {
	values := []float64{-1e6, -1e6, -1e6}
	c := &cone.Listed[float64]{Block: m.block, At: len(values)}
	for e := range sdlcp.Positions[float64]([]sdlcp.Block{m.block}) {
		value := real(m.entries[e.Row][e.Col])
		if e.Row > e.Col {
			value = imag(m.entries[e.Col][e.Row])
		}
		if e.Row == e.Col {
			value += shift
		}
		if value != 0 || e.Row == e.Col {
			c.Positions, values = append(c.Positions, e.Position()), append(values, value)
		}
	}
	return c, values
}

// inEveryListing gives a test the violation of a matrix whose least eigenvalue it chooses. NaN puts one on the whole diagonal.
func inEveryListing(t *testing.T, test func(t *testing.T, violation func(least, matters float64) float64)) {
	t.Helper()
	team := parallel.NewTeam(1)
	defer team.Close()
	e := linalg.NewEngine(linalg.Float64(kernel.Default()), team)
	for bits := range 16 {
		kind := [...]sdlcp.Cone{sdlcp.Semidefinite, sdlcp.Hermitian}[bits%2]
		open, side, completed := bits/2%2 == 1, cone.Side(bits/4%2), cone.Side(bits/8)
		t.Run(fmt.Sprintf("%s,open=%v,side=%d,completed=%d", sdlcp.ConeName(kind), open, side, completed), func(t *testing.T) {
			m := newListedMatrix(rand.New(rand.NewPCG(uint64(bits), 7)), sdlcp.Block{Cone: kind, Size: 40})
			if m.least(true)-m.least(false) < 0.01 {
				t.Fatal("this matrix does not tell a completion from zeros")
			}
			own := m.least(open && side == completed)
			test(t, func(least, matters float64) float64 {
				c, values := m.listed(least - own)
				c.Open, c.Completed = open, completed
				return c.Violation(e, side, values, nil, matters)
			})
		})
	}
}

func TestAListedViolationIsTheLeastEigenvalue(t *testing.T) {
	inEveryListing(t, func(t *testing.T, violation func(least, matters float64) float64) {
		for _, want := range []float64{100, 1, 1e-9} {
			if got := violation(-want, 1e-12); !(got >= want-1e-13 && got <= 1.002*want) {
				t.Errorf("the violation is %g, want %g", got, want)
			}
		}
		if got := violation(1e-11, 1e-12); got != 0 {
			t.Errorf("just inside the cone the violation is %g", got)
		}
		if got := violation(-1e-9, 1e-6); !(got >= 1e-9 && got < 1e-6) {
			t.Errorf("a violation of 1e-9 is bounded by %g, where 1e-6 matters", got)
		}
	})
}

func TestAListedMatrixThatIsNotANumberIsOutside(t *testing.T) {
	inEveryListing(t, func(t *testing.T, violation func(least, matters float64) float64) {
		if got := violation(math.NaN(), 1e-8); got < math.Inf(1) {
			t.Errorf("the violation is %g", got)
		}
	})
}
