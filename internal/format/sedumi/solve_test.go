package sedumi_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/sedumi"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

func problemIn(t *testing.T, content []byte) sdlcp.Problem {
	t.Helper()
	problem, err := format.ReadProblem(bytes.NewReader(content), "f", textfile.Options{Warn: func(w textfile.Warning) { t.Error(w) }})
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func expectOptimum(t *testing.T, label string, want float64, result solver.Result, err error) {
	t.Helper()
	if err != nil || result.Status != solver.Optimal || math.Abs(result.PrimalObjective.Float64()-want) > 1e-6*(1+math.Abs(want)) {
		t.Errorf("%s: got %s with %v, %v; want %v", label, result.Status, result.PrimalObjective, err, want)
	}
}

// Each file is its own solution file too. SciPy's has At, and no z.
func TestPlantedProblemsOfOctaveAndSciPy(t *testing.T) {
	for _, name := range []string{"testdata/octave.mat", "testdata/scipy.mat"} {
		content, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		variables, _ := matfile.Read(bytes.NewReader(content), func(string) bool { return true })
		problem, want := problemIn(t, content), matfile.Find(variables, "optimum").Real[0]
		result, err := solver.Solve(t.Context(), problem, solver.Options{}, nil)
		expectOptimum(t, name, want, result, err)
		planted, err := answer.ReadFile(name, problem, textfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		result, err = solver.Check(problem, planted, solver.Options{})
		expectOptimum(t, name+", as a point", want, result, err)
	}
}

// coordinate is a place with its weight, and its values in a complementary pair.
type coordinate struct {
	sdlcp.Position
	weight, primal, dual float64
}

// plant puts each cone's primal member, or else its dual one, well inside, and leaves the other zero.
func plant(random *rand.Rand, cones []sdlcp.Block) (coordinates []coordinate) {
	for k, cone := range cones {
		isPrimal := cone.Cone == sdlcp.Free || cone.Cone != sdlcp.Zero && random.IntN(2) == 0
		for i := range cone.Size * cone.Size {
			row, col := i/cone.Size, i%cone.Size
			if row != col && !cone.Cone.IsMatrix() || row > col && cone.Cone != sdlcp.Hermitian {
				continue
			}
			c, value := coordinate{Position: sdlcp.Position{Block: int32(k), Row: int32(row), Col: int32(col)}, weight: 1}, 4+random.Float64()
			switch {
			case row < col:
				c.weight, value = 2, -1.5
			case row > col:
				c.weight, value = 2, random.Float64()/4
			case cone.Cone == sdlcp.Nonpositive:
				value = -value
			case cone.Cone == sdlcp.SecondOrder && row > 0:
				value = random.Float64()
			}
			if isPrimal {
				c.primal = value
			} else {
				c.dual = value
			}
			coordinates = append(coordinates, c)
		}
	}
	return coordinates
}

func plantedModel(random *rand.Rand, maximise bool, variableOrder, constraintOrder int) (m *sdlcp.Triplets, optimum float64) {
	cones := func(order int) (list []sdlcp.Block) {
		for _, kind := range random.Perm(int(sdlcp.Hermitian) + 1) {
			list = append(list, sdlcp.Block{Cone: sdlcp.Cone(kind), Size: 3})
		}
		return append(list, sdlcp.Block{Cone: sdlcp.Semidefinite, Size: order})
	}
	m = &sdlcp.Triplets{Maximise: maximise, Variables: cones(variableOrder), Constraints: cones(constraintOrder), Offset: sdlcp.Value{Float: 2.5}}
	variables, constraints := plant(random, m.Variables), plant(random, m.Constraints)
	for _, q := range constraints {
		m.Constant = append(m.Constant, sdlcp.Term{Position: q.Position, Value: sdlcp.Value{Float: q.primal}})
	}
	optimum = m.Offset.Float
	for _, p := range variables {
		cost := p.dual
		for i, q := range constraints {
			a := random.NormFloat64()
			m.Matrix = append(m.Matrix, sdlcp.Coefficient{Constraint: q.Position, Variable: p.Position, Value: sdlcp.Value{Float: a}})
			m.Constant[i].Float -= a * p.weight * p.primal
			cost += a * q.weight * q.dual
		}
		if maximise {
			cost = -cost
		}
		m.Cost = append(m.Cost, sdlcp.Term{Position: p.Position, Value: sdlcp.Value{Float: cost}})
		optimum += cost * p.weight * p.primal
	}
	return m, optimum
}

func TestAWrittenModelKeepsItsOptimumAsItsCaveatsSay(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct{ maximise, dual, negated bool }{{false, false, false}, {true, false, true}, {false, true, true}, {true, true, false}} {
		orders := []int{3, 2}
		if c.dual {
			slices.Reverse(orders)
		}
		m, want := plantedModel(random, c.maximise, orders[0], orders[1])
		caveats := strings.Join(sedumi.Caveats(m), "; ")
		if strings.Contains(caveats, "dual") != c.dual || strings.Contains(caveats, "changes sign") != c.negated {
			t.Errorf("%+v: got caveats %q", c, caveats)
		}
		if c.negated {
			want = -want
		}
		var file bytes.Buffer
		err := sedumi.Write(&file, m)
		if err != nil {
			t.Fatal(err)
		}
		result, err := solver.Solve(t.Context(), problemIn(t, file.Bytes()), solver.Options{}, nil)
		expectOptimum(t, caveats, want, result, err)
	}
}

// A planted model has multipliers to spare, which would hide a slack of the wrong scale.
func TestASlackMatrixIsItsConstraint(t *testing.T) {
	term := func(row, col int32, value float64) sdlcp.Term {
		return sdlcp.Term{Position: sdlcp.Position{Row: row, Col: col}, Value: sdlcp.Value{Float: value}}
	}
	// The least t with [t, 3 + 4i; 3 − 4i, 1] ⪰ 0 is 25. The unused matrix keeps the model primal.
	m := &sdlcp.Triplets{
		Variables: []sdlcp.Block{{Cone: sdlcp.Free, Size: 1}, {Cone: sdlcp.Semidefinite, Size: 2}}, Constraints: []sdlcp.Block{{Cone: sdlcp.Hermitian, Size: 2}},
		Cost: []sdlcp.Term{term(0, 0, 1)}, Constant: []sdlcp.Term{term(0, 1, 3), term(1, 0, 4), term(1, 1, 1)},
		Matrix: []sdlcp.Coefficient{{Value: sdlcp.Value{Float: 1}}},
	}
	var file bytes.Buffer
	err := sedumi.Write(&file, m)
	if err != nil {
		t.Fatal(err)
	}
	result, err := solver.Solve(t.Context(), problemIn(t, file.Bytes()), solver.Options{}, nil)
	expectOptimum(t, "a slack", 25, result, err)
}
