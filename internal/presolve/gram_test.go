package presolve_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// link is an entry of the incidence matrix of a network.
type link struct {
	node, edge int32
	value      float64
}

// Each of the networks is a torus with so many nodes a side. Its edges fork, so that an elimination fills in. The rows of each have one dependence.
const networks, side = 2, 40

// incidence returns the entries by edge, with a scale of its own for each node and each edge.
func incidence(rng *rand.Rand) (links []link, nodes, edges int32) {
	nodes = networks * side * side
	scales := make([]float64, nodes)
	for i := range scales {
		scales[i] = 1 + rng.Float64()
	}
	for node := range nodes {
		first, row, col := node/(side*side)*(side*side), node/side%side, node%side
		below, beside := first+(row+1)%side*side+col, first+row*side+(col+1)%side
		for range 2 {
			scale, share := math.Pow(10, 2*rng.Float64()), 0.1+0.8*rng.Float64()
			links = append(links,
				link{node, edges, scale * scales[node]}, link{below, edges, -share * scale * scales[below]}, link{beside, edges, (share - 1) * scale * scales[beside]})
			edges++
		}
	}
	return links, nodes, edges
}

// fitted completes a problem of lone rows so that it has a solution with any x, and the given diagonals of X and Y.
func fitted(rng *rand.Rand, e *linalg.Engine[float64], F []sdlcp.Sparse, X, Y []float64) (*sdlcp.Conic, sdlcp.Point[float64]) {
	p := &sdlcp.Conic{Blocks: sdptest.Blocks(-len(X)), F: append([]sdlcp.Sparse{nil}, F...)}
	at, constant := sdlcp.Point[float64]{Layout: sdlcp.NewLayout(p.Blocks, p.F), X: X, Y: Y}, make([]float64, len(X))
	for _, f := range F {
		x := rng.NormFloat64()
		cost, _ := f.Inner(e, at.Layout, Y)
		at.Variables, p.Cost = append(at.Variables, x), append(p.Cost, cost)
		f.AddTo(e, at.Layout, constant, x)
	}
	for row, value := range constant {
		p.F[0] = append(p.F[0], lone(0, int32(row), value-X[row]))
	}
	return p, at
}

// flowsInY has an F_i for each node, and a row for each edge.
func flowsInY(rng *rand.Rand, e *linalg.Engine[float64]) (*sdlcp.Conic, sdlcp.Point[float64]) {
	links, nodes, edges := incidence(rng)
	F, X, Y := make([]sdlcp.Sparse, nodes), make([]float64, edges), make([]float64, edges)
	for _, l := range links {
		F[l.node], Y[l.edge] = append(F[l.node], lone(0, l.edge, l.value)), 1+rng.Float64()
	}
	return fitted(rng, e, F, X, Y)
}

// flowsInX has a variable with two bounds for each edge, and two opposite rows for each node.
func flowsInX(rng *rand.Rand, e *linalg.Engine[float64]) (*sdlcp.Conic, sdlcp.Point[float64]) {
	links, nodes, edges := incidence(rng)
	F, X, Y := make([]sdlcp.Sparse, edges), make([]float64, 2*(nodes+edges)), make([]float64, 2*(nodes+edges))
	for _, l := range links {
		F[l.edge], Y[2*l.node] = append(F[l.edge], lone(0, 2*l.node, l.value), lone(0, 2*l.node+1, -l.value)), rng.Float64()
	}
	for edge := range edges {
		bounds := 2 * (nodes + edge)
		F[edge], X[bounds], X[bounds+1] = append(F[edge], lone(0, bounds, 1), lone(0, bounds+1, -1)), 1, 1
		slices.SortFunc(F[edge], func(a, b sdlcp.Entry) int { return int(a.Row - b.Row) })
	}
	return fitted(rng, e, F, X, Y)
}

func TestDependenceIsFoundInLargeNetworks(t *testing.T) {
	const nodes = networks * side * side
	e := newEngine(t, linalg.Float64(kernel.Default()))
	for seed := range uint64(3) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p, planted := flowsInY(rng, e)
		r := presolve.Reduce(e, p, tolerance, presolve.AllFaces)
		if want := (notes{note(presolve.DroppedConstraints, networks)}); !slices.Equal(r.Notes, want) {
			t.Fatalf("seed %d: the notes are %v, want %v", seed, r.Notes, want)
		}
		requireSparseRoundTrip(t, e, r, planted)

		p, planted = flowsInX(rng, e)
		r = presolve.Reduce(e, p, tolerance, presolve.AllFaces)
		if r.Layout.Zero != nodes-networks {
			t.Fatalf("seed %d: %d equalities are left of %d, with the notes %v", seed, r.Layout.Zero, nodes, r.Notes)
		}
		requireSparseRoundTrip(t, e, r, planted)
	}
}

func requireSparseRoundTrip(t *testing.T, e *linalg.Engine[float64], r *presolve.Reduction[float64], planted sdlcp.Point[float64]) {
	t.Helper()
	lifted := r.Lift(r.Push(planted.Solution(e)), slack)
	if verdict := verify.Conic(e, r.Original, verify.Dense(lifted), tolerance, make([]float64, lifted.Size)); !(verdict.LogError() < math.Log(tolerance)) {
		t.Errorf("the lifted point has the errors %v", verdict.DIMACS)
	}
}

func TestALargeNetworkKeepsWhatOnlyNearlyFollows(t *testing.T) {
	e := newEngine(t, linalg.Float64(kernel.Default()))
	for name, spoil := range map[string]func(*sdlcp.Conic){
		"an entry": func(p *sdlcp.Conic) { p.F[7][0].Value *= 1 + 1e-6 },
		"a cost":   func(p *sdlcp.Conic) { p.Cost[7] += 1e-2 },
	} {
		p, _ := flowsInY(rand.New(rand.NewPCG(1, 1)), e)
		spoil(p)
		if r := presolve.Reduce(e, p, tolerance, presolve.AllFaces); r.Reduced.M() <= p.M()-networks {
			t.Errorf("with %s changed, the notes are %v", name, r.Notes)
		}
	}
}
