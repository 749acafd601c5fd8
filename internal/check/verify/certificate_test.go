package verify_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func TestACertificateHasTheDigitsOfTheTolerance(t *testing.T) {
	// 0.3·x ≥ 7 and −0.7·x ≥ 0 have the certificate (1/7, 3/49), which float64 cannot give to 60 digits.
	p, err := readSDP("1\n1\n-2\n0\n0 1 1 1 7\n1 1 1 1 0.3\n1 1 2 2 -0.7\n")
	if err != nil {
		t.Fatal(err)
	}
	team, point := newTeam(t), sdlcp.NewPoint[float64](sdlcp.NewLayout(p.Blocks, p.F), p.M())
	copy(point.Y, []float64{7.1, 3})
	e := linalg.NewEngine(linalg.Float64(kernel.Default()), team)
	ray := verify.Prove(e, verify.NewProver(t.Context(), p, number.Of(1e-60), team), p, verify.Primal, verify.Dense(point))
	if ray == nil || ray.Error.Float64() > 1e-60 || ray.Point.Precision() < 200 {
		t.Errorf("the certificate is %+v", ray)
	}
}

func TestCheckSaysByHowMuchACertificateMisses(t *testing.T) {
	// x ≥ 1 and x ≤ 0, with Y = diag(1, 1 + miss).
	p, err := readSDP("1\n1\n-2\n0\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1\n")
	if err != nil {
		t.Fatal(err)
	}
	team := newTeam(t)
	for miss, proven := range map[float64]bool{0x1p-40: true, 0x1p-20: false, 0.5: false} {
		y := []sdlcp.EntryOf[number.Number]{{Value: number.Of(1)}, {Row: 1, Col: 1, Value: number.Of(1 + miss)}}
		ray := sdlcp.Solution{Variables: make([]number.Number, 1), X: slices.Values(y[:0]), Y: slices.Values(y)}
		f, err := verify.Check{Problem: p, Solution: ray, Tolerance: number.Of(1e-8), Team: team, Admit: admitAll}.Run()
		if err != nil || f.Ray == nil || f.Proven != proven || math.Abs(f.Ray.Error.Float64()*math.Sqrt2/miss-1) > 1e-6 {
			t.Errorf("a miss of %g gives %+v, proven %v: %v", miss, f.Ray, f.Proven, err)
		}
	}
}

func readSDP(text string) (*sdlcp.Conic, error) {
	problem, err := format.ReadProblem(strings.NewReader(text), "test", textfile.Options{})
	sdp, _ := problem.(*sdlcp.Conic)
	return sdp, err
}
