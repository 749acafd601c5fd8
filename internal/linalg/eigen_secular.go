package linalg

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// secularSteps bounds the search for a root. It allows for pure bisection; four steps are usual.
	secularSteps = 200
	// rootsPerTask makes a task a few microseconds long.
	rootsPerTask = 32
)

// secularEquation is 1/ρ + Σ z_i²/(d_i − λ) = 0, whose roots are the
// eigenvalues of diag(d) + ρ·z·zᵀ. The poles d increase strictly, and ρ > 0.
type secularEquation struct {
	set  kernel.Set
	rho  float64
	d, z []float64
	// Root j is origin[j] + offset[j], with the nearer pole as its origin, so
	// that its distance from every pole is known to full relative accuracy.
	origin, offset []float64
	// column[i] is the place of entry i in an eigenvector. poles and weights are d and z in that order.
	column         []int
	poles, weights []float64
	vectors        Matrix[float64]
	stage          func(s *secularEquation, j int)

	vectorStorage, storage []float64
}

func (s *secularEquation) reset(set kernel.Set, k int, rho float64) {
	all := GrowMatrix(&s.storage, 6, k)
	s.d, s.z, s.origin, s.offset, s.poles, s.weights = all.Row(0), all.Row(1), all.Row(2), all.Row(3), all.Row(4), all.Row(5)
	s.column = memory.Grow(&s.column, max(k, len(s.column)))
	s.set, s.rho = set, rho
	s.vectors = GrowMatrix(&s.vectorStorage, k, k)
}

func (s *secularEquation) setPole(i int, d, z float64, column int) {
	s.d[i], s.z[i], s.column[i], s.poles[column] = d, z, column, d
}

func (s *secularEquation) root(j int) float64 { return s.origin[j] + s.offset[j] }

// solve finds the roots, and returns the eigenvectors as rows.
func (s *secularEquation) solve(e *Engine[float64]) Matrix[float64] {
	for _, stage := range [...]func(*secularEquation, int){
		(*secularEquation).findRoot, (*secularEquation).refitWeight, (*secularEquation).formVector,
	} {
		s.stage = stage
		e.Parallel(ceilDiv(len(s.d), rootsPerTask), s)
	}
	return s.vectors
}

// Run does the current stage for some of the roots.
func (s *secularEquation) Run(_ *Engine[float64], task int) {
	for j, end := Span(task, rootsPerTask, len(s.d)); j < end; j++ {
		s.stage(s, j)
	}
}

// findRoot finds the root above pole j. Each step models the sums on either
// side by one pole each, matching value and slope; a bracket guards it.
func (s *secularEquation) findRoot(j int) {
	k, shifted := len(s.d), s.vectors.Row(j)
	last, origin := j == k-1, s.d[j]
	low, high := 0.0, s.rho*(1+8*epsilon)
	if !last {
		high = (s.d[j+1] - origin) / 2
	}
	offset := high
	subtract(shifted, s.d, origin)
	for step := range secularSteps {
		below, belowSlope := s.set.Poles(shifted[:j+1], s.z, offset)
		above, aboveSlope := s.set.Poles(shifted[j+1:], s.z[j+1:], offset)
		f := 1/s.rho + below + above
		if math.Abs(f) <= epsilon*(1/s.rho+4*(above-below)+math.Abs(offset)*(belowSlope+aboveSlope)) {
			break
		}
		if step == 0 && f < 0 && !last {
			origin, offset, high = s.d[j+1], -offset, 0
			subtract(shifted, s.d, origin)
		}
		if f < 0 {
			low = offset
		} else {
			high = offset
		}
		left := shifted[j] - offset
		next := offset + left*f/(f-left*belowSlope)
		if !last {
			right := shifted[j+1] - offset
			if step == 0 {
				// Far from the root, the two nearest poles' true weights make the better model.
				belowSlope, aboveSlope = s.z[j]*s.z[j]/(left*left), s.z[j+1]*s.z[j+1]/(right*right)
			}
			next = twoPoleRoot(f-left*belowSlope-right*aboveSlope, shifted[j], left*left*belowSlope, shifted[j+1], right*right*aboveSlope)
		}
		if next == offset {
			break
		}
		offset = next
		if !(low < next && next < high) {
			offset = (low + high) / 2
		}
	}
	s.origin[j], s.offset[j] = origin, offset
}

// twoPoleRoot solves constant + u/(p − x) + v/(q − x) = 0 for p < x < q, where p or q is zero.
func twoPoleRoot(constant, p, u, q, v float64) float64 {
	a, b := constant*(p+q)+u+v, u*q+v*p
	root := math.Sqrt(math.Abs(a*a - 4*b*constant))
	if a > 0 {
		return 2 * b / (a + root)
	}
	return (a - root) / (2 * constant)
}

func subtract(dst, x []float64, shift float64) {
	for i, v := range x[:len(dst)] {
		dst[i] = v - shift
	}
}

// refitWeight finds the z_i for which the computed roots are exact (Löwner's
// formula), which makes the eigenvectors orthogonal, as Gu and Eisenstat showed.
func (s *secularEquation) refitWeight(i int) {
	pole, origin, offset := s.d[i], s.origin[:len(s.d)], s.offset[:len(s.d)]
	square := offset[i] + (origin[i] - pole)
	for j, other := range s.d {
		if j != i {
			square *= (offset[j] + (origin[j] - pole)) / (other - pole)
		}
	}
	s.weights[s.column[i]] = math.Copysign(math.Sqrt(math.Abs(square)/s.rho), s.z[i])
}

func (s *secularEquation) formVector(j int) {
	vector, origin, offset := s.vectors.Row(j), s.origin[j], s.offset[j]
	weights := s.weights[:len(vector)]
	for i, pole := range s.poles[:len(vector)] {
		vector[i] = weights[i] / (pole - origin - offset)
	}
	s.set.Scale(vector, 1/math.Sqrt(s.set.Dot(vector, vector)), vector)
}
