package verify_test

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

func admitAll(int64) error { return nil }

// scalarSolution returns a solution of order one.
func scalarSolution(X, Y number.Number, variables ...number.Number) sdlcp.Solution {
	type entries = []sdlcp.EntryOf[number.Number]
	return sdlcp.Solution{Variables: variables, X: slices.Values(entries{{Value: X}}), Y: slices.Values(entries{{Value: Y}})}
}

// rounded returns a decimal to so many bits.
func rounded(text string, bits uint) number.Number {
	exact, _ := new(big.Rat).SetString(text)
	x := number.OfBig(new(big.Float).SetPrec(bits).SetRat(exact))
	if bits == uint(precision.Float64) {
		return number.Of(x.Float64())
	}
	return x
}

// thirdOfLong is a third of long, which has more digits than float64 holds.
const long, thirdOfLong = "0.300000000000000030000000000003", "0.100000000000000010000000000001"

// decimalProblems returns problems in 0.3 and long, whose solution is x = thirdOfLong, X = 0 and Y = 0.1.
func decimalProblems() []sdlcp.Problem {
	three, approximate := sdlcp.Sparse{{Value: 3}}, rounded(long, 53).Float64()
	p := &sdlcp.Conic{Blocks: sdptest.Blocks(1), Cost: []float64{0.3}}
	p.F = []sdlcp.Sparse{{{Value: approximate, Decimal: p.Decimals.Add([]byte(long))}}, three}
	g := &sdlcp.General{
		Blocks: p.Blocks, Free: 1, RHS: []float64{approximate, 0.3},
		P: []sdlcp.Sparse{{{Value: -1}}, nil}, Q: []sdlcp.Sparse{nil, three}, B: []sdlcp.Sparse{three, nil},
	}
	g.RHSDecimals = []sdlcp.Decimal{g.Decimals.Add([]byte(long)), 0}
	return []sdlcp.Problem{p, g}
}

func TestCheckJudgesAgainstTheExactDecimals(t *testing.T) {
	for _, c := range []struct {
		name          string
		pointBits     uint
		tolerance     float64
		least, most   precision.Bits
		float64Passes bool
	}{
		{"float64", 53, 1e-12, precision.Float64, precision.Float64, true},
		{"double-double", 70, 1e-19, precision.DoubleDouble, precision.DoubleDouble, false},
		{"bigfloat", 200, 1e-55, 200, 320, false},
	} {
		for _, problem := range decimalProblems() {
			run := func(x, Y number.Number) verify.Finding {
				solution := scalarSolution(number.Of(0), Y, x)
				f, err := verify.Check{Problem: problem, Solution: solution, Tolerance: number.Of(c.tolerance), Team: newTeam(t), Admit: admitAll}.Run()
				if err != nil {
					t.Fatal(err)
				}
				return f
			}
			x, Y := rounded(thirdOfLong, c.pointBits), rounded("0.1", c.pointBits)
			if f := run(x, Y); !f.Optimal || f.Bits < c.least || f.Bits > c.most {
				t.Errorf("%s, %T: the solution has errors %v in %d bits", c.name, problem, f.DIMACS, f.Bits)
			}
			if f := run(rounded(thirdOfLong, 53), Y); f.Optimal != c.float64Passes {
				t.Errorf("%s, %T: x rounded to float64 has errors %v", c.name, problem, f.DIMACS)
			}
			// The float64 nearest to 0.1 exceeds it by 2^-55/5.
			const want = 3 * 0x1p-55 / 5 / 1.3
			f := run(x, number.Of(0.1))
			if got := f.DIMACS[sdlcp.DualEquations].Float64(); f.Optimal != c.float64Passes || !c.float64Passes && !(math.Abs(got/want-1) < 1e-6) {
				t.Errorf("%s, %T: Y rounded to float64 has the error %g, want %g", c.name, problem, got, want)
			}
		}
	}
}

// hugeCheck is of a point in float64, which float64 cannot confirm.
func hugeCheck(t *testing.T, problem sdlcp.Problem, miss float64) verify.Check {
	t.Helper()
	solution := scalarSolution(number.Of(0), number.Of(1), number.Of(1e12+1+miss), number.Of(1e12))
	return verify.Check{Problem: problem, Solution: solution, Tolerance: number.Of(tolerance), Team: newTeam(t), Admit: admitAll}
}

func TestCheckTakesMoreDigitsOnlyWhileInDoubt(t *testing.T) {
	for _, problem := range cancelling() {
		for miss, bits := range map[float64]precision.Bits{0: precision.DoubleDouble, 0x1p-13: precision.DoubleDouble, 1: precision.Float64} {
			f, err := hugeCheck(t, problem, miss).Run()
			if err != nil || f.Optimal != (miss == 0) || f.Bits != bits {
				t.Errorf("%T, off by %g: optimal is %v in %d bits, want %d; error %v", problem, miss, f.Optimal, f.Bits, bits, err)
			}
		}
	}
}

func TestCheckStopsWhenItsMemoryIsRefused(t *testing.T) {
	refusal := errors.New("too much")
	for admitted := range 2 {
		var asked []int64
		c := hugeCheck(t, cancelling()[0], 0)
		c.Admit = func(bytes int64) error {
			asked = append(asked, bytes)
			if len(asked) > admitted {
				return refusal
			}
			return nil
		}
		f, err := c.Run()
		if !errors.Is(err, refusal) || f.Optimal || len(asked) != admitted+1 {
			t.Fatalf("after asking for %v bytes, optimal is %v and the error is %v", asked, f.Optimal, err)
		}
		// X, Y and the work take 8 bytes each in float64, and twice that in double-double.
		if asked[0] < 3*8 || asked[admitted] != asked[0]<<admitted {
			t.Errorf("it asked for %v bytes", asked)
		}
	}
}
