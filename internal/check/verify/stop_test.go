package verify

import (
	"context"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

func TestAStopKeepsTheProofThatWasBeingMeasured(t *testing.T) {
	p, err := readSDP("1\n1\n2\n0\n0 1 1 1 3\n1 1 1 1 0.3\n1 1 1 2 0.1\n1 1 2 2 -0.7\n")
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	team, halted := parallel.NewTeam(1), parallel.NewTeam(1)
	defer team.Close()
	defer halted.Close()
	defer halted.HaltWhenDone(ctx)()
	// Only the measurement in more digits runs on the halted team.
	prover := NewProver(t.Context(), p, number.Of(1e-60), team)
	prover.team = halted
	point := sdlcp.NewPoint[float64](sdlcp.NewLayout(p.Blocks, p.F), p.M())
	point.Y[point.Offset(0, 0, 0)], point.Y[point.Offset(0, 1, 1)] = 7, 3
	if Prove(linalg.NewEngine(linalg.Float64(kernel.Default()), team), prover, p, Primal, Dense(point)) == nil {
		t.Error("the proof is lost")
	}
}

func readSDP(text string) (*sdlcp.Conic, error) {
	problem, err := format.ReadProblem(strings.NewReader(text), "test", textfile.Options{})
	sdp, _ := problem.(*sdlcp.Conic)
	return sdp, err
}
