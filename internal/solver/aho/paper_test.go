package aho

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
)

// These tests assert the claims of Shida's paper, with plain dense matrices.

// jordan returns A·B + B·A for symmetric A and B.
func jordan(a, b mat.Matrix) *mat.Dense {
	return sdptest.Sum(term(1, sdptest.Times(a, b)), term(1, sdptest.Times(b, a)))
}

func term(weight float64, a mat.Matrix) sdptest.Term { return sdptest.Term{Weight: weight, Matrix: a} }

// leastGamma returns the least γ with the point in N(γ,θ), for θ·μ0 = mu, leaving F(θ) aside.
func leastGamma(p sdptest.Point, mu, zeta float64) float64 {
	if !(sdptest.LeastEigenvalue(p.X) > 0 && sdptest.LeastEigenvalue(p.Y) > 0) {
		return math.Inf(1)
	}
	n, _ := p.X.Dims()
	return max(1-sdptest.LeastEigenvalue(jordan(p.X, p.Y))/(2*mu), (sdptest.Inner(p.X, p.Y)/(float64(n)*mu)-1)/zeta)
}

func along(p sdptest.Point, terms []sdptest.Point, alpha float64) sdptest.Point {
	for k, t := range terms {
		weight := math.Pow(alpha, float64(k+1))
		p.X, p.Y = sdptest.Sum(term(1, p.X), term(weight, t.X)), sdptest.Sum(term(1, p.Y), term(weight, t.Y))
	}
	return p
}

func delta(d sdptest.Point, mu float64) float64 { return mat.Norm(d.X, 2) * mat.Norm(d.Y, 2) / mu }

// rounding is what the comparisons of γ allow, down to θ·μ0 near 1e-7.
const rounding = 1e-5

func TestInvariantsHoldAtEveryIterate(t *testing.T) {
	for _, recipe := range []string{"small dense", "linear", "mixed blocks", "sparse"} {
		for _, parameters := range []Parameters{{Order: 1}, {Order: 4}, {Order: 3, ThetaStar: 1e-3, Gamma: 0.5, Zeta: 1}, {Order: 16, Gamma: 0.9}} {
			t.Run(fmt.Sprint(recipe, "/order ", parameters.Order), func(t *testing.T) {
				checkInvariants(t, newOpenRun(t, recipe, 7, parameters))
			})
		}
	}
}

func checkInvariants(t *testing.T, r *openRun) {
	t.Helper()
	seen, o, mu0, iterations := r.seen, r.parameters, r.path.Position().Origin.Mu(), 0
	firstPrimal, firstDual := sdptest.Residuals(r.problem, r.whole(r.path.Iterate()))
	requireIn := func(what string, p sdptest.Point, gamma, theta float64) {
		t.Helper()
		if least := leastGamma(p, theta*mu0, o.Zeta); !(least <= gamma+rounding) {
			t.Fatalf("iteration %d: %s needs γ = %g, above %g", iterations, what, least, gamma)
		}
		primal, dual := sdptest.Residuals(r.problem, p)
		floats.AddScaled(dual, -theta, firstDual)
		drift := sdptest.Distance(primal, sdptest.Sum(term(theta, firstPrimal))) + floats.Norm(dual, 2)
		if size := mat.Norm(firstPrimal, 2) + floats.Norm(firstDual, 2); !(drift <= (1e-3*theta+1e-12)*size) {
			t.Fatalf("iteration %d: %s is %g off F(θ), at θ = %g", iterations, what, drift, theta)
		}
	}
	for ; ; iterations++ {
		theta, gammaK := math.Exp(r.path.Position().LogTheta), r.gammaK
		seen.points, seen.directions = nil, nil
		step := r.Step()
		if step.Outcome != method.Stepped || iterations > 100 {
			t.Fatalf("stopped at iteration %d", iterations)
		}
		if r.Solved() {
			return
		}
		next, alpha := math.Exp(r.path.Position().LogTheta), step.AlphaPredictor
		if !(next < theta && r.gammaK >= 0 && r.gammaK < o.Gamma) {
			t.Fatalf("θ went from %g to %g, with γ^k = %g", theta, next, r.gammaK)
		}
		requireIn("the predicted point", seen.points[1], o.Gamma, next)
		requireIn("the corrected point", r.whole(r.path.Iterate()), r.gammaK, next)

		wantTerms := o.Order
		if theta > o.ThetaStar {
			wantTerms = 1
		}
		if len(seen.points) != 2 || len(seen.directions[0]) != wantTerms {
			t.Fatalf("at θ = %g: %d factorisations, the first with %d terms", theta, len(seen.points), len(seen.directions[0]))
		}

		// α̂ ≤ α̌, and the step taken is no shorter than α̂.
		floor := 2 / (math.Sqrt(1+4*delta(seen.directions[0][0], theta*mu0)/(o.Gamma-gammaK)) + 1)
		for _, a := range []float64{floor / 4, floor / 2, 0.9 * floor, floor} {
			if least := leastGamma(along(seen.points[0], seen.directions[0][:1], a), (1-a)*theta*mu0, o.Zeta); !(least <= o.Gamma+rounding) {
				t.Fatalf("α = %g is below α̂ = %g, but needs γ = %g", a, floor, least)
			}
		}
		if alpha < floor*(1-1e-9) {
			t.Fatalf("the step %g is below α̂ = %g", alpha, floor)
		}

		// (13): γ^{k+1} ≤ γ̌^{k+1}.
		bound := delta(seen.directions[1][0], next*mu0)
		if o.Gamma <= 2*bound {
			bound = o.Gamma * (1 - o.Gamma/(4*bound))
		}
		if r.gammaK > bound+rounding {
			t.Fatalf("γ^k = %g is above γ̌ = %g", r.gammaK, bound)
		}
	}
}

func TestTheSelfDualIteratesStayInTheNeighbourhood(t *testing.T) {
	r := newOpenRun(t, "mixed blocks", 3, Parameters{})
	_, first := sdptest.Residuals(r.problem, r.whole(r.path.Iterate()))
	r.path.Homogenise()
	r.Adopt()
	for iteration := 0; ; iteration++ {
		if r.Step().Outcome != method.Stepped || iteration > 30 {
			t.Fatalf("stopped at iteration %d", iteration)
		}
		if r.Solved() {
			return
		}
		// The iterate is kept divided by τ.
		at, point := r.path.Position(), r.whole(r.path.Iterate())
		theta, tau := math.Exp(at.LogTheta), math.Exp(at.LogTau)
		least := min(at.Kappa, sdptest.LeastEigenvalue(jordan(point.X, point.Y))*tau*tau/(2*theta*at.Origin.Mu()))
		_, dual := sdptest.Residuals(r.problem, point)
		floats.AddScaled(dual, -theta/tau, first)
		if !(least >= 1-r.gammaK-rounding) || !(floats.Norm(dual, 2) <= (1e-3*theta/tau+1e-12)*floats.Norm(first, 2)) {
			t.Fatalf("iteration %d: centrality %g for γ^k = %g, and %g off F(θ)", iteration, least, r.gammaK, floats.Norm(dual, 2))
		}
	}
}

// seriesMidway returns an iterate at which X and Y do not commute, and its Taylor coefficients.
func seriesMidway(t *testing.T, order int) (sdptest.Point, []sdptest.Point) {
	t.Helper()
	r := newOpenRun(t, "small dense", 5, Parameters{Order: order})
	for range 3 {
		r.Step()
	}
	return r.seen.points[4], r.seen.directions[4]
}

func TestDerivativesSolveThePrintedEquations(t *testing.T) {
	at, terms := seriesMidway(t, 4)
	dX, dY, factorial := []mat.Matrix{at.X}, []mat.Matrix{at.Y}, 1.0
	for k, coefficient := range terms {
		factorial *= float64(k + 1)
		dX, dY = append(dX, sdptest.Sum(term(factorial, coefficient.X))), append(dY, sdptest.Sum(term(factorial, coefficient.Y)))
	}
	printed := []*mat.Dense{
		1: jordan(at.X, at.Y),
		2: sdptest.Sum(term(2, jordan(dX[1], dY[1]))),
		3: sdptest.Sum(term(3, jordan(dX[2], dY[1])), term(3, jordan(dX[1], dY[2]))),
		4: sdptest.Sum(term(6, jordan(dX[2], dY[2])), term(4, jordan(dX[3], dY[1])), term(4, jordan(dX[1], dY[3]))),
	}
	for p := 1; p <= 4; p++ {
		minusLeft := sdptest.Sum(term(-1, jordan(at.X, dY[p])), term(-1, jordan(dX[p], at.Y)))
		if distance := sdptest.Distance(minusLeft, printed[p]); !(distance <= 1e-9*mat.Norm(printed[p], 2)) {
			t.Errorf("order %d misses −R_%[1]d by %g", p, distance)
		}
	}
}

func TestRemainderHasOrderPPlusOne(t *testing.T) {
	at, terms := seriesMidway(t, 6)
	for p := 1; p <= 6; p++ {
		remainder := func(alpha float64) float64 {
			point := along(at, terms[:p], alpha)
			return sdptest.Distance(jordan(point.X, point.Y), sdptest.Sum(term(1-alpha, jordan(at.X, at.Y))))
		}
		if observed := math.Log2(remainder(0.06) / remainder(0.03)); !(math.Abs(observed-float64(p+1)) < 0.1) {
			t.Errorf("the remainder of order %d falls with order %.2f", p, observed)
		}
	}
}

func TestGuaranteedReachKeepsItsDigits(t *testing.T) {
	// For tiny δ, 1 − α̂ = δ/(γ − γ^k) to first order.
	if got, want := guaranteedReach(-1400, 0.5), 1400+math.Log(0.5); math.Abs(got-want) > 1e-9 {
		t.Errorf("the reach is %g, want %g", got, want)
	}
}
