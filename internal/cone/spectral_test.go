package cone_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

func random(rng *rand.Rand, n int) *mat.Dense {
	a := mat.NewDense(n, n, nil)
	a.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, a)
	return a
}

// withSpectrum returns a random symmetric matrix with the eigenvalue least, and others up to most.
func withSpectrum(rng *rand.Rand, n int, least, most float64) *mat.Dense {
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(random(rng, n))
	qr.QTo(&q)
	values := []float64{least}
	for range n - 1 {
		values = append(values, least+(most-least)*rng.Float64())
	}
	return sdptest.Symmetric(sdptest.Times(&q, mat.NewDiagDense(n, values), q.T()))
}

func fromDense(a *mat.Dense) linalg.Matrix[float64] {
	m := linalg.NewMatrix[float64](a.Dims())
	for i := range m.Rows {
		copy(m.Row(i), a.RawRowView(i))
	}
	return m
}

func toDense(m linalg.Matrix[float64]) *mat.Dense {
	a := mat.NewDense(m.Rows, m.Cols, nil)
	for i := range m.Rows {
		a.SetRow(i, m.Row(i))
	}
	return a
}

func TestLyapunovSolvesItsEquation(t *testing.T) {
	e, rng := newEngine(t, linalg.Float64(kernel.Default())), rand.New(rand.NewPCG(1, 2))
	layout := fullLayout(2, -1, 7, 27, 50)
	storage, known := cone.NewLyapunovs[float64](layout), []*mat.Dense{}
	// Factoring all before solving any shows that the blocks' storage is apart.
	for i, c := range layout.Components {
		S, l, values := withSpectrum(rng, c.N, 0.01, 5), storage.Of(&layout.Components[i]), make([]float64, c.N)
		l.QTransposed.CopyFrom(fromDense(S))
		if !l.Factor(e, values) || !(math.Abs(values[0]-0.01) < 1e-12) {
			t.Fatalf("order %d: the least eigenvalue is %g, want 0.01", c.N, values[0])
		}
		known = append(known, S)
	}
	for i, S := range known {
		n, l := layout.Components[i].N, storage.Of(&layout.Components[i])
		A, old, work := random(rng, n), sdptest.Symmetric(random(rng, n)), linalg.NewMatrix[float64](n, n)
		solved, rotated, blended := fromDense(A), fromDense(A), fromDense(old)
		l.Rotate(e, solved, work)
		l.Solve(e, solved, 0, 1, solved, work)
		D := toDense(solved)
		if miss := sdptest.Distance(sdptest.Symmetric(sdptest.Times(S, D)), sdptest.Symmetric(A)); !(miss < 1e-10) || !mat.Equal(D, D.T()) {
			t.Errorf("order %d: D is not symmetric, or misses the equation by %g", n, miss)
		}
		l.Rotate(e, rotated, work)
		l.Solve(e, blended, 2, -3, rotated, work)
		want := sdptest.Sum(sdptest.Term{Weight: 2, Matrix: old}, sdptest.Term{Weight: -3, Matrix: D})
		if miss := sdptest.Distance(toDense(blended), want); !(miss < 1e-10) {
			t.Errorf("order %d: the update is off by %g", n, miss)
		}
		l.QTransposed.CopyFrom(fromDense(withSpectrum(rng, n, -1e-6, 5)))
		if l.Factor(e, make([]float64, n)) {
			t.Errorf("order %d: an indefinite matrix was factored", n)
		}
	}
}

func TestLowerBoundIsBelowTheLeastEigenvalueAndClose(t *testing.T) {
	e, rng := newEngine(t, linalg.Float64(kernel.Default())), rand.New(rand.NewPCG(3, 4))
	const accuracy = 1e-3
	var s cone.Spectrum[float64]
	for _, n := range []int{2, 9, 40, 100} {
		work := linalg.NewMatrix[float64](n, n)
		for _, mu := range []float64{1, 1e-9} {
			for _, least := range []float64{0.05, 0.5, 0.9, 1 - 1e-6} {
				// The eigenvalues of a/μ average about 1.
				a := fromDense(withSpectrum(rng, n, least*mu, (2-least)*mu))
				got := s.LowerBound(e, a, work, mu, 1, accuracy)
				// Near the centre the bound must still show the size of the distance to it.
				if allowed := min(20*accuracy, 4*(1-least)); !(least-allowed < got && got < least) {
					t.Errorf("order %d, μ = %g: the bound on %.9g is %.9g", n, mu, least, got)
				}
				if got := s.LowerBound(e, a, work, mu, least/2, accuracy); got != least/2 {
					t.Errorf("order %d, μ = %g: the lesser bound %g became %g", n, mu, least/2, got)
				}
				if got := s.LowerBound(e, a, work, mu, (1+least)/2, 1e-2); !(got < least) {
					t.Errorf("order %d, μ = %g: the rough bound on %.9g is %.9g", n, mu, least, got)
				}
			}
		}
		outside := fromDense(withSpectrum(rng, n, -1e-5, 2))
		if got := s.LowerBound(e, outside, work, 1, 1, accuracy); !(got <= 0) {
			t.Errorf("order %d: an indefinite matrix has the bound %g", n, got)
		}
		outside.Set(0, 0, math.NaN())
		if got := s.LowerBound(e, outside, work, 1, 1, accuracy); !math.IsInf(got, -1) {
			t.Errorf("order %d: a matrix with a NaN has the bound %g", n, got)
		}
	}
}

// With close eigenvalues just above the least, the estimate stops too high, and only the proof corrects it.
func TestLowerBoundSurvivesAPoorEstimate(t *testing.T) {
	const n, least, accuracy = 200, 0.5, 1e-6
	e, a, work := newEngine(t, linalg.Float64(kernel.Default())), linalg.NewMatrix[float64](n, n), linalg.NewMatrix[float64](n, n)
	for i := range n {
		a.Set(i, i, least+100*math.Pow(float64(i)/n, 3))
	}
	var s cone.Spectrum[float64]
	if got := s.LowerBound(e, a, work, 1, 1, accuracy); !(0.9*least < got && got < least) {
		t.Errorf("the bound on %g is %.9g", least, got)
	}
}
