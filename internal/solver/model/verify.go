package model

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// Verdict is the quality of a point on the problem as it was given.
type Verdict struct {
	Quality
	// Doubt estimates by how much rounding, in the sums and in the decimal
	// forms of the data and the point, may have changed each error.
	Doubt sdlcp.DIMACS
}

// Within reports whether all six errors are within the tolerance, beyond doubt.
func (v Verdict) Within(tolerance float64) bool {
	for i, err := range v.Errors {
		if !(math.Abs(err)+v.Doubt[i] <= tolerance) {
			return false
		}
	}
	return true
}

// Verify measures p from the problem's own entries, trusting nothing that the
// model derived from them. It overwrites work, in the full layout.
func (m *Model[T]) Verify(p Point[T], work []T) Verdict {
	e := m.Engine
	// work becomes X − Σ x_i F_i + F_0, above the diagonal.
	m.expandAll(work, p.X)
	complementarity := e.Dot(work, p.Y)
	var dual, dualSquares T
	var primalTerms, dualTerms, gapTerms float64
	for i, f := range m.problem.F {
		weight := e.One
		if i > 0 {
			weight = e.Neg(p.Variables[i-1])
		}
		var inner T
		var entrySquares, termSquares float64
		for _, entry := range f {
			at, value, copies := m.offset(entry), e.From(entry.Value), 1.0
			work[at] = e.Add(work[at], e.Mul(weight, value))
			term := e.Mul(value, p.Y[at])
			if entry.Row != entry.Col {
				term, copies = e.Add(term, term), 2
			}
			inner = e.Add(inner, term)
			entrySquares += copies * entry.Value * entry.Value
			termSquares += square(e.Float(term))
		}
		primalTerms += square(e.Float(weight)) * entrySquares
		if i == 0 {
			dual, gapTerms = inner, termSquares
			continue
		}
		excess := e.Sub(inner, m.Cost[i-1])
		dualSquares = e.Add(dualSquares, e.Mul(excess, excess))
		dualTerms += termSquares
		gapTerms += square(e.Float(e.Mul(weight, m.Cost[i-1])))
	}
	for i := range m.Blocks {
		e.Mirror(m.Blocks[i].Matrix(work))
	}
	v := Verdict{Quality: m.quality(e.Dot(m.Cost, p.Variables), dual, complementarity, e.Norm(work), e.Sqrt(dualSquares))}

	// Independent roundings, each of about ε/4 of its term, add in squares.
	doubt := func(squares float64) float64 { return e.Float(e.Epsilon()) / 2 * math.Sqrt(squares) }
	gapScale := 1 + math.Abs(v.PrimalObjective) + math.Abs(v.DualObjective)
	m.expandAll(work, p.X)
	e.MulEach(work, work, p.Y)
	v.Doubt[sdlcp.Complementarity] = doubt(e.Float(e.Dot(work, work))) / gapScale
	v.Doubt[sdlcp.ObjectiveGap] = doubt(gapTerms) / gapScale
	v.Doubt[sdlcp.PrimalEquations] = doubt(primalTerms) / m.ConstantScale
	v.Doubt[sdlcp.DualEquations] = doubt(dualTerms) / m.CostScale
	return v
}

func square(x float64) float64 { return x * x }

// offset returns the place of an entry of the problem in the full layout.
func (m *Model[T]) offset(entry sdlcp.Entry) int {
	row := m.places.of(entry.Block, entry.Row)
	if row.block == inDiagonal {
		return int(row.index)
	}
	b := &m.Blocks[row.block]
	return b.fullAt + int(row.index)*b.stride + int(m.places.of(entry.Block, entry.Col).index)
}

// expandAll sets dst, in the full layout, to the exactly symmetric matrix with the given coordinates.
func (m *Model[T]) expandAll(dst, coordinates []T) {
	copy(dst[:m.Diagonal], coordinates)
	for i := range m.Blocks {
		b := &m.Blocks[i]
		if b.Expand(m.Engine, b.Matrix(dst), b.Coordinates(coordinates)); b.Vectors.Rows > 0 {
			m.Engine.Mirror(b.Matrix(dst))
		}
	}
}
