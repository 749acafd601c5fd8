package verify

import (
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// coneFace is a face of a second-order cone: all of it, the multiples of one ray, or its tip.
type coneFace struct {
	at, size int
	// kept counts its first rows, which determine the rest: all, one, or none.
	kept int
	// ray has each row divided by the first, if only that one is kept.
	ray []*big.Rat
}

// coneSpectrum is a member of such a cone, with the logarithms of its two eigenvalues. One that is negative has −∞.
type coneSpectrum[T any] struct {
	at           int
	v            []T
	upper, lower float64
	// outside is the logarithm of by how much it lies outside.
	outside float64
}

func coneSpectra[T any](e *linalg.Engine[T], l *sdlcp.Layout, a []T) []coneSpectrum[T] {
	spectra := make([]coneSpectrum[T], l.Cones.Count())
	logOf := func(x T) float64 { return e.Log(e.Max(e.Zero, x)) }
	for k := range spectra {
		at := l.Scalar + int(l.Cones[k])
		v := a[at : l.Scalar+int(l.Cones[k+1])]
		norm := e.Norm(v[1:])
		spectra[k] = coneSpectrum[T]{at, v, logOf(e.Add(v[0], norm)), logOf(e.Sub(v[0], norm)), logOf(e.Sub(norm, v[0]))}
	}
	return spectra
}

// support is the whole cone, unless the member's head is not positive.
func (s coneSpectrum[T]) support(e *linalg.Engine[T]) coneFace {
	f := coneFace{at: s.at, size: len(s.v)}
	if e.Less(e.Zero, s.v[0]) {
		f.kept = f.size
	}
	return f
}

// cut keeps the eigenvalues above a level. A ray is rounded to simple fractions, and serves if those lie in the cone.
func (s coneSpectrum[T]) cut(e *linalg.Engine[T], level float64, tolerance *big.Rat) coneFace {
	f := s.support(e)
	if s.upper <= level {
		f.kept = 0
	}
	if f.kept == 0 || s.lower > level {
		return f
	}
	ray, squares := []*big.Rat{one}, new(big.Rat)
	for _, entry := range s.v[1:] {
		exact := exactly(e, e.Div(entry, s.v[0]))
		if exact == nil {
			return f
		}
		simple := Simplest(exact, tolerance)
		ray = append(ray, simple)
		squares.Add(squares, times(simple, simple))
	}
	if squares.Cmp(one) <= 0 {
		f.kept, f.ray = 1, ray
	}
	return f
}

// row returns a row as a form in those that are kept, which are the unknowns from first on.
func (f coneFace) row(i, first int) linear {
	switch {
	case i < f.kept:
		return linear{{first + i, one}}
	case f.kept == 0 || f.ray[i].Sign() == 0:
		return nil
	default:
		return linear{{first, f.ray[i]}}
	}
}
