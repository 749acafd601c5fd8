package sdlcpsolve_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/sdlcpsolve/sdlcpsolve"
)

// The largest eigenvalue of A = [2 1; 1 0] is the least x with xI − A ⪰ 0.
// The dual Y is vvᵀ, for its eigenvector v.
func Example() {
	type entry = sdlcpsolve.Entry[float64]
	a := []entry{{Row: 0, Col: 0, Value: 2}, {Row: 0, Col: 1, Value: 1}}
	identity := []entry{{Row: 0, Col: 0, Value: 1}, {Row: 1, Col: 1, Value: 1}}
	problem, err := sdlcpsolve.NewSDP(sdlcpsolve.SDP[float64]{
		Blocks: []sdlcpsolve.Block{{Size: 2}}, Cost: []float64{1}, F: [][]entry{a, identity},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := sdlcpsolve.Solve(context.Background(), problem, sdlcpsolve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status)
	fmt.Printf("x = %.6f\n", result.Solution.Variables()[0].Float64())
	fmt.Printf("Y = %.3f\n", result.Solution.Y().Dense()[0])
	// Output:
	// optimal
	// x = 2.414214
	// Y = [0.854 0.354 0.354 0.146]
}

// Data as text are exact. This minimises x subject to 3x ≥ 1.000000000000000000000000000003.
func ExampleNewSDP_exact() {
	problem, err := sdlcpsolve.NewSDP(sdlcpsolve.SDP[string]{
		Blocks: []sdlcpsolve.Block{{Cone: sdlcpsolve.Nonnegative, Size: 1}},
		Cost:   []string{"1"},
		F:      [][]sdlcpsolve.Entry[string]{{{Value: "1.000000000000000000000000000003"}}, {{Value: "3"}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := sdlcpsolve.Solve(context.Background(), problem, sdlcpsolve.Options{Tolerance: sdlcpsolve.Float(1e-40)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Solution.Variables()[0].Big().Text('f', 35))
	// Output: optimal 0.33333333333333333333333333333433333
}

// A linear complementarity problem: x, y ≥ 0 with x·y = 0, y_0 = 2x_0 + x_1 − 2 and y_1 = 2x_1 − x_0 + 4.
func ExampleNewSDLCP() {
	type diagonal = []sdlcpsolve.Entry[float64]
	problem, err := sdlcpsolve.NewSDLCP(sdlcpsolve.SDLCP[float64]{
		Blocks: []sdlcpsolve.Block{{Cone: sdlcpsolve.Nonnegative, Size: 2}},
		Equations: []sdlcpsolve.Equation[float64]{
			{P: diagonal{{Value: -2}, {Row: 1, Col: 1, Value: -1}}, Q: diagonal{{Value: 1}}, R: -2},
			{P: diagonal{{Value: 1}, {Row: 1, Col: 1, Value: -2}}, Q: diagonal{{Row: 1, Col: 1, Value: 1}}, R: 4},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := sdlcpsolve.Solve(context.Background(), problem, sdlcpsolve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: x = %.4f, y = %.4f\n", result.Status, result.Solution.X().Dense()[0], result.Solution.Y().Dense()[0])
	// Output: optimal: x = [1.0000 0.0000], y = [0.0000 3.0000]
}

// This follows a run, stops it, and goes on from its point. The Lovász number of the pentagon is √5.
func ExampleSolve_resume() {
	problem, err := sdlcpsolve.ReadProblemFile("examples/pentagon.dat-s", sdlcpsolve.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	first, err := sdlcpsolve.Solve(ctx, problem, sdlcpsolve.Options{OnIteration: func(r sdlcpsolve.Record) {
		fmt.Println("iteration", r.Iteration)
		if r.Iteration == 2 {
			stop()
		}
	}})
	stop()
	if err != nil {
		log.Fatal(err)
	}
	second, err := sdlcpsolve.Solve(context.Background(), problem, sdlcpsolve.Options{Start: first.Solution})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, then %s at %.6f\n", first.Status, second.Status, second.PrimalObjective.Float64())
	// Output:
	// iteration 1
	// iteration 2
	// interrupted, then optimal at 2.236068
}

// A solution is written, read back, and held to two tolerances.
func ExampleCheck() {
	problem, err := sdlcpsolve.ReadProblemFile("examples/pentagon.dat-s", sdlcpsolve.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := sdlcpsolve.Solve(context.Background(), problem, sdlcpsolve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := result.Solution.Write(&file); err != nil {
		log.Fatal(err)
	}
	solution, err := sdlcpsolve.ReadSolution(&file, "pentagon.sol", problem, sdlcpsolve.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, tolerance := range []float64{1e-8, 1e-30} {
		verdict, err := sdlcpsolve.Check(problem, solution, sdlcpsolve.Options{Tolerance: sdlcpsolve.Float(tolerance)})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(tolerance, verdict.Status)
	}
	// Output:
	// 1e-08 optimal
	// 1e-30 inaccurate
}

// The distance from the origin to the line 3u + 4v = 10 is the least t with t ≥ ‖(u, v)‖ on that line.
func ExampleNewConic() {
	type place = sdlcpsolve.Place
	t, u, v := place{Row: 0}, place{Row: 1}, place{Row: 2}
	line := place{Row: 0}
	problem, err := sdlcpsolve.NewConic(sdlcpsolve.Conic[float64]{
		Variables:   []sdlcpsolve.Block{{Cone: sdlcpsolve.SecondOrder, Size: 3}},
		Constraints: []sdlcpsolve.Block{{Cone: sdlcpsolve.Zero, Size: 1}},
		Cost:        []sdlcpsolve.Term[float64]{{Place: t, Value: 1}},
		Matrix: []sdlcpsolve.Coefficient[float64]{
			{Constraint: line, Variable: u, Value: 3},
			{Constraint: line, Variable: v, Value: 4},
		},
		Constant: []sdlcpsolve.Term[float64]{{Place: line, Value: -10}},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := sdlcpsolve.Solve(context.Background(), problem, sdlcpsolve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	point := result.Solution.Conic()
	fmt.Printf("%s x = %.4f y = %.4f\n", result.Status, point.X[0].Floats(), point.Y[0].Floats())
	// Output: optimal x = [2.0000 1.2000 1.6000] y = [0.2000]
}

func ExampleCertify() {
	problem, _ := sdlcpsolve.ReadProblemFile("examples/mantel.dat-s", sdlcpsolve.ReadOptions{})
	bounds, _ := sdlcpsolve.Certify(context.Background(), problem, sdlcpsolve.CertifyOptions{})
	fmt.Println(bounds.Status, bounds.Lower, bounds.Upper)
	// Output: optimal 1/2 1/2
}
