package sdlcpsolve

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

const coneCount = int(Hermitian) + 1

// space lists the real numbers in a product of cones. Its vectors hold small integers, so all sums are exact.
type space struct {
	blocks []Block
	places []Place
}

func newSpace(blocks []Block) space {
	s := space{blocks: blocks}
	for i, b := range blocks {
		for row := range b.Size {
			s.places = append(s.places, Place{Block: i, Row: row, Col: row})
			for col := row + 1; col < b.Size && b.Cone.IsMatrix(); col++ {
				s.places = append(s.places, Place{Block: i, Row: row, Col: col})
				if b.Cone == Hermitian {
					s.places = append(s.places, Place{Block: i, Row: row, Col: col, Imaginary: true})
				}
			}
		}
	}
	return s
}

func weight(p Place) int {
	if p.Row != p.Col {
		return 2
	}
	return 1
}

func (s space) inner(a, b []int) (sum int) {
	for k, p := range s.places {
		sum += weight(p) * a[k] * b[k]
	}
	return sum
}

type planter struct{ *rand.Rand }

func (r planter) small() int { return r.IntN(7) - 3 }

// space has up to three cones, of any kind, after a nonnegative number.
func (r planter) space() space {
	blocks := []Block{{Cone: Nonnegative, Size: 1}}
	for range 1 + r.IntN(3) {
		b := Block{Cone: Cone(r.IntN(coneCount)), Size: 1 + r.IntN(3)}
		if b.Cone == Rotated {
			b.Size++
		}
		blocks = append(blocks, b)
	}
	return newSpace(blocks)
}

// pair returns v in the cones and w in their duals, with ⟨v, w⟩ = 0 and v + w inside both.
func (r planter) pair(s space) (v, w []int) {
	for i, b := range s.blocks {
		var p, q []int
		switch b.Cone {
		case Semidefinite, Hermitian:
			p, q = r.matrixPair(s, i)
		case SecondOrder, Rotated:
			p, q = r.lorentzPair(b)
		default:
			p, q = r.linearPair(b)
		}
		if b.Cone != Free && b.Cone != Zero && r.IntN(2) == 0 {
			p, q = q, p
		}
		v, w = append(v, p...), append(w, q...)
	}
	return v, w
}

func (r planter) linearPair(b Block) (v, w []int) {
	v, w = make([]int, b.Size), make([]int, b.Size)
	for k := range v {
		switch b.Cone {
		case Free:
			v[k] = r.small()
		case Zero:
			w[k] = r.small()
		case Nonpositive:
			[][]int{v, w}[r.IntN(2)][k] = -1 - r.IntN(3)
		default:
			[][]int{v, w}[r.IntN(2)][k] = 1 + r.IntN(3)
		}
	}
	return v, w
}

// lorentzPair rests on (1 + t²)² = (1 − t²)² + (2t)².
func (r planter) lorentzPair(b Block) (v, w []int) {
	if b.Size == 1 {
		return []int{1}, []int{0}
	}
	v, w = make([]int, b.Size), make([]int, b.Size)
	squares := 0
	for k := 2; k < b.Size; k++ {
		t := r.small()
		v[k], w[k], squares = 2*t, -2*t, squares+t*t
	}
	v[0], v[1], w[0], w[1] = 1+squares, 1-squares, 1+squares, squares-1
	if b.Cone == Rotated {
		v[0], v[1], w[0], w[1] = 2, squares, squares, 2
	}
	return v, w
}

// matrixPair returns u·u* and ‖u‖²·I − u·u*.
func (r planter) matrixPair(s space, block int) (v, w []int) {
	u, squares := make([]complex128, s.blocks[block].Size), 0
	for k := range u {
		re, im := 1+r.IntN(2), 0
		if s.blocks[block].Cone == Hermitian {
			im = r.small()
		}
		u[k], squares = complex(float64(re), float64(im)), squares+re*re+im*im
	}
	for _, p := range s.places {
		if p.Block != block {
			continue
		}
		entry := u[p.Row] * complex(real(u[p.Col]), -imag(u[p.Col]))
		value, diagonal := int(real(entry)), 0
		if p.Imaginary {
			value = int(imag(entry))
		} else if p.Row == p.Col {
			diagonal = squares
		}
		v, w = append(v, value), append(w, diagonal-value)
	}
	return v, w
}

// inside returns a point inside the cones, and one inside their duals. Both begin with 1.
func (r planter) inside(s space) (v, w []int) {
	v, w = r.pair(s)
	for k, p := range s.places {
		if cone := s.blocks[p.Block].Cone; cone != Free && cone != Zero {
			v[k], w[k] = v[k]+w[k], v[k]+w[k]
		}
	}
	v[0], w[0] = 1, 1
	return v, w
}

// planted is a minimisation with a known verdict. Its model has a tenth of these data, which no binary number holds.
type planted struct {
	variables, constraints space
	rows                   [][]int
	b, c                   []int
	offset, optimum        int
}

func plant(seed uint64, verdict Status) planted {
	r := planter{rand.New(rand.NewPCG(seed, 0))}
	p := planted{variables: r.space(), constraints: r.space(), offset: r.small()}
	for range p.constraints.places {
		row := make([]int, len(p.variables.places))
		for k := range row {
			row[k] = r.small()
		}
		p.rows = append(p.rows, row)
	}
	x, z := r.pair(p.variables)
	s, y := r.pair(p.constraints)
	if verdict != Optimal {
		x, z = r.inside(p.variables)
		s, y = r.inside(p.constraints)
	}
	// The first row, or column, is bent to make a ray of y, or of x.
	switch verdict {
	case PrimalInfeasible:
		for k := range z {
			p.rows[0][k] -= z[k] + p.constraints.inner(p.column(k), y)
		}
	case DualInfeasible:
		for k := range s {
			p.rows[k][0] += s[k] - p.variables.inner(p.rows[k], x)
		}
	default:
	}
	p.complete(x, z, s, y)
	p.optimum = p.variables.inner(p.c, x) + p.offset
	switch verdict {
	case PrimalInfeasible:
		p.b[0] -= 1 + p.constraints.inner(p.b, y)
		p.c = z
	case DualInfeasible:
		p.c[0] -= 1 + p.variables.inner(p.c, x)
		p.b = s
	default:
	}
	return p
}

// complete chooses b and c to make a point feasible.
func (p *planted) complete(x, z, s, y []int) {
	p.b, p.c = slices.Clone(s), slices.Clone(z)
	for k, row := range p.rows {
		p.b[k] -= p.variables.inner(row, x)
	}
	for k := range p.c {
		p.c[k] += p.constraints.inner(p.column(k), y)
	}
}

func (p planted) column(k int) (column []int) {
	for _, row := range p.rows {
		column = append(column, row[k])
	}
	return column
}

// model states the problem as it is for the sense 1, and as the maximum of minus its objective for −1.
func (p planted) model(sense int) Conic[string] {
	tenth := func(n int) string { return fmt.Sprintf("%de-1", n) }
	m := Conic[string]{Maximise: sense < 0, Variables: p.variables.blocks, Constraints: p.constraints.blocks, Offset: tenth(sense * p.offset)}
	for k, variable := range p.variables.places {
		m.Cost = append(m.Cost, Term[string]{variable, tenth(sense * p.c[k])})
	}
	for q, constraint := range p.constraints.places {
		m.Constant = append(m.Constant, Term[string]{constraint, tenth(p.b[q])})
		for k, variable := range p.variables.places {
			m.Matrix = append(m.Matrix, Coefficient[string]{constraint, variable, tenth(p.rows[q][k])})
		}
	}
	return m
}

// exactly returns the members' numbers, in the order of the places.
func (s space) exactly(members []Member) (v []*big.Rat) {
	for _, p := range s.places {
		numbers, at := members[p.Block].Real, p.Row
		if p.Imaginary {
			numbers = members[p.Block].Imaginary
		}
		if b := s.blocks[p.Block]; b.Cone.IsMatrix() {
			at = p.Row*b.Size + p.Col
		}
		exact, _ := numbers[at].Big().Rat(nil)
		v = append(v, exact)
	}
	return v
}

// affine returns (constant + ⟨data, v⟩)/10.
func (s space) affine(constant int, data []int, v []*big.Rat) *big.Rat {
	sum := big.NewRat(int64(constant), 10)
	for k, p := range s.places {
		term := big.NewRat(int64(weight(p)*data[k]), 10)
		sum.Add(sum, term.Mul(term, v[k]))
	}
	return sum
}

// isIn tests a member against the definition of its cone, with some slack.
func isIn(b Block, m Member, slack float64) bool {
	v := m.Floats()
	norm := func(of []float64) (n float64) {
		for _, x := range of {
			n = math.Hypot(n, x)
		}
		return n
	}
	switch b.Cone {
	case Free:
		return true
	case Zero:
		return norm(v) == 0
	case Nonnegative:
		return slices.Min(v) >= -slack
	case Nonpositive:
		return slices.Max(v) <= slack
	case SecondOrder:
		return v[0]+slack >= norm(v[1:])
	case Rotated:
		return min(v[0], v[1]) >= -slack && math.Sqrt(2*(v[0]+slack)*(v[1]+slack)) >= norm(v[2:])
	default:
		return isSemidefinite(m.Complexes(), b.Size, slack)
	}
}

// isSemidefinite wants an exactly Hermitian matrix, and positive pivots once the slack is on its diagonal.
func isSemidefinite(a []complex128, n int, slack float64) bool {
	for at, entry := range a {
		if entry != cmplx.Conj(a[at%n*n+at/n]) {
			return false
		}
	}
	for k := range n {
		pivot := a[k*n+k] + complex(slack, 0)
		if real(pivot) <= 0 {
			return false
		}
		for i := k + 1; i < n; i++ {
			for j := k + 1; j < n; j++ {
				a[i*n+j] -= a[i*n+k] * a[k*n+j] / pivot
			}
		}
	}
	return true
}

func (s space) checkCones(t *testing.T, values, multipliers []Member) {
	t.Helper()
	const slack = 1e-6
	for i, b := range s.blocks {
		dual := b
		if other, differs := map[Cone]Cone{Free: Zero, Zero: Free}[b.Cone]; differs {
			dual.Cone = other
		}
		if !isIn(b, values[i], slack) || !isIn(dual, multipliers[i], slack) {
			t.Errorf("%v and %v are not in the %v cone and its dual", values[i], multipliers[i], sdlcp.ConeName(b.Cone))
		}
	}
}

// check holds a result to the definitions, in rational arithmetic.
func (p planted) check(t *testing.T, r Result, sense int, tolerance float64) {
	t.Helper()
	// The tolerance is relative to data that reach some hundreds.
	const scale = 1e3
	equal := func(what string, got, want *big.Rat) {
		if miss, _ := new(big.Rat).Sub(got, want).Float64(); !(math.Abs(miss) <= scale*tolerance) {
			t.Errorf("%s is off by %g", what, miss)
		}
	}
	point := r.Solution.Conic()
	p.variables.checkCones(t, point.X, point.Z)
	p.constraints.checkCones(t, point.S, point.Y)
	x, z, s, y := p.variables.exactly(point.X), p.variables.exactly(point.Z), p.constraints.exactly(point.S), p.constraints.exactly(point.Y)
	constant := 0
	if r.Status == Optimal {
		constant = 1
	}
	for q, row := range p.rows {
		equal("s", s[q], p.variables.affine(constant*p.b[q], row, x))
	}
	for k := range z {
		equal("z", z[k].Neg(z[k]), p.constraints.affine(-constant*p.c[k], p.column(k), y))
	}
	switch r.Status {
	case PrimalInfeasible:
		equal("⟨b, y⟩", p.constraints.affine(0, p.b, y), big.NewRat(-1, 1))
	case DualInfeasible:
		equal("⟨c, x⟩", p.variables.affine(0, p.c, x), big.NewRat(-1, 1))
	default:
		equal("⟨c, x⟩", p.variables.affine(p.offset, p.c, x), big.NewRat(int64(p.optimum), 10))
		equal("⟨b, y⟩", p.constraints.affine(-p.offset, p.b, y), big.NewRat(int64(-p.optimum), 10))
		for _, objective := range []Number{r.PrimalObjective, r.DualObjective} {
			reported, _ := objective.Big().Rat(nil)
			equal("an objective", reported, big.NewRat(int64(sense*p.optimum), 10))
		}
	}
}

// checkAsDelivered judges the point that the caller gets, and what is left of it after a trip through its SDPA form.
func checkAsDelivered(problem *Problem, solution *Solution, tolerance float64) (results []Result) {
	for _, s := range []*Solution{solution, problem.solution(problem.form.Lift(problem.form.Push(solution.point)))} {
		results = append(results, must(Check(problem, s, Options{Tolerance: Float(tolerance), Threads: 1})))
	}
	return results
}

// role is one way in which a cone can occur.
type role struct {
	cone                 Cone
	isVariable, dualised bool
}

func TestPlantedConicModels(t *testing.T) {
	const seeds = 40
	for _, verdict := range []Status{Optimal, PrimalInfeasible, DualInfeasible} {
		for _, options := range []Options{
			{Method: Fast, Tolerance: Float(1e-8)}, {Method: AHO, Tolerance: Float(1e-8)}, {Method: Auto, Tolerance: Float(1e-30)},
		} {
			options.Threads = 1
			roles := map[role]bool{}
			for seed := range uint64(seeds) {
				p, sense := plant(seed, verdict), 1-2*int(seed%2)
				problem := must(NewConic(p.model(sense)))
				for side, s := range []space{p.variables, p.constraints} {
					for _, b := range s.blocks {
						roles[role{b.Cone, side == 0, restate.ForSolver(problem.data).Dualised()}] = true
					}
				}
				t.Run(fmt.Sprint(verdict, "/", options.Method, "/", seed), func(t *testing.T) {
					result := must(Solve(t.Context(), problem, options))
					if result.Status != verdict {
						t.Fatalf("%s, with x in %v and s in %v", result.Status, p.variables.blocks, p.constraints.blocks)
					}
					tolerance := options.Tolerance.Float64()
					if verdict != Optimal {
						// A ray is given in the precision that found it, however many digits were asked for.
						tolerance = 1e-8
					}
					p.check(t, result, sense, tolerance)
					for trips, again := range checkAsDelivered(problem, result.Solution, tolerance) {
						if again.Status != verdict {
							t.Errorf("after %d trips the model's point is %s, with errors %v", trips, again.Status, again.DIMACS)
						}
					}
				})
			}
			if len(roles) != 4*coneCount {
				t.Fatalf("the seeds give only %d roles of cones", len(roles))
			}
		}
	}
}

func TestPlantedModelsAreCertified(t *testing.T) {
	const seeds = 60
	for _, verdict := range []Status{Optimal, PrimalInfeasible, DualInfeasible} {
		proven := 0
		for seed := range uint64(seeds) {
			p, sense := plant(seed, verdict), 1-2*int(seed%2)
			problem, options := must(NewConic(p.model(sense))), Options{Threads: 1}
			found := must(Certify(t.Context(), problem, CertifyOptions{Solve: options}))
			optimum := big.NewRat(int64(sense*p.optimum), 10)
			isOutside := found.Lower != nil && found.Lower.Cmp(optimum) > 0 || found.Upper != nil && found.Upper.Cmp(optimum) < 0
			if verdict == Optimal && isOutside || found.Status != verdict && found.Status != Inaccurate {
				t.Fatalf("%s, seed %d: %s, with %v and %v about %v", verdict, seed, found.Status, found.Lower, found.Upper, optimum)
			}
			if found.Status != verdict {
				t.Log(verdict, seed, found.LowerReason, found.UpperReason)
				continue
			}
			proven++
			var file bytes.Buffer
			if err := found.Proof.Write(&file); err != nil {
				t.Fatal(err)
			}
			again := must(CheckProof(t.Context(), problem, must(ReadProof(&file, "proof")), options))
			if fmt.Sprint(again.Status, again.Lower, again.Upper) != fmt.Sprint(found.Status, found.Lower, found.Upper) {
				t.Errorf("%s, seed %d: found %+v, and checked %+v", verdict, seed, found, again)
			}
		}
		if proven < seeds {
			t.Errorf("%s: %d of %d are proven", verdict, proven, seeds)
		}
	}
}
