package certify

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/prove"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// enclosing certifies a problem, has the proof checked again, and looks for the optimum between its bounds.
func enclosing(t *testing.T, p *sdlcp.Conic, optimum float64) {
	t.Helper()
	const tolerance = 1e-8
	outcome, err := Certify(t.Context(), p, Options{Solver: solver.Options{Tolerance: number.Of(tolerance)}}, nil)
	if err != nil || outcome.Lower == nil || outcome.Upper == nil {
		t.Fatal(err, outcome.LowerReason, outcome.UpperReason)
	}
	objectives, err := outcome.Proof.Check(t.Context(), prove.Exact(p, nil))
	if err != nil {
		t.Fatal(err)
	}
	// The planted optimum is that of data before their rounding.
	lower, _ := objectives[proof.Y].Rat().Float64()
	upper, _ := objectives[proof.X].Rat().Float64()
	slack := 1e-11 * max(1, math.Abs(optimum))
	if lower > optimum+slack || upper < optimum-slack || upper-lower > 1.01*tolerance*max(1, math.Abs(optimum)) {
		t.Errorf("bounds %v and %v on %v", lower, upper, optimum)
	}
}

func TestPlantedOptimaAreEnclosed(t *testing.T) {
	for name, recipe := range sdptest.Recipes() {
		t.Run(name, func(t *testing.T) {
			p, optimum := recipe.Planted(rand.New(rand.NewPCG(5, 6)))
			enclosing(t, p, optimum)
		})
	}
}

func TestFacesAreFound(t *testing.T) {
	for name, c := range map[string]struct {
		text    string
		optimum float64
	}{
		// The sum of Y's entries is zero, and its diagonal is (1, 1, 2).
		"a dense constraint": {"4\n1\n3\n1 1 2 0\n0 1 1 3 1\n1 1 1 1 1\n2 1 2 2 1\n3 1 3 3 1\n4 1 1 1 1\n4 1 2 2 1\n4 1 3 3 1\n4 1 1 2 1\n4 1 1 3 1\n4 1 2 3 1\n", -2},
		// 3·x_1 = 7·x_2, with x_1·x_2 ≥ 1.
		"an equality in x": {"2\n2\n2 -2\n1 0\n0 1 1 2 1\n1 1 1 1 1\n2 1 2 2 1\n1 2 1 1 3\n1 2 2 2 -3\n2 2 1 1 -7\n2 2 2 2 7\n", math.Sqrt(7.0 / 3)},
		// Y_11 = 0 forces Y_22 = −2·Y_13 = 0. What is left is the largest eigenvalue of [1 1; 1 0].
		"a chain of zero rows": {"3\n1\n4\n0 0 1\n0 1 3 3 1\n0 1 3 4 1\n1 1 1 1 1\n2 1 2 2 1\n2 1 1 3 1\n3 1 3 3 1\n3 1 4 4 1\n", math.Phi},
	} {
		t.Run(name, func(t *testing.T) {
			p, err := readSDP(c.text)
			if err != nil {
				t.Fatal(err)
			}
			enclosing(t, p, c.optimum)
		})
	}
}

func TestTheSieveFollowsAChain(t *testing.T) {
	at := func(i, j int32, value int64) proof.Entry {
		return proof.Entry{Row: i, Col: j, Value: proof.Integer(value)}
	}
	p := &proof.Problem{Blocks: []proof.Block{{Size: 5}}, Cost: make([]proof.Number, 4), F: [][]proof.Entry{
		nil, {at(0, 2, 1), at(1, 1, -1)}, {at(0, 0, 2)}, {at(2, 2, 1), at(3, 3, -1)}, {at(3, 4, 1), at(4, 4, 1)},
	}}
	if got := newSieve(p); len(got) != 2 || !got[row{0, 0}] || !got[row{0, 1}] {
		t.Error(got)
	}
}

func readSDP(text string) (*sdlcp.Conic, error) {
	problem, err := format.ReadProblem(strings.NewReader(text), "test", textfile.Options{})
	sdp, _ := problem.(*sdlcp.Conic)
	return sdp, err
}
