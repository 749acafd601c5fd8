package presolve

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// constantParts examines the parts of X that no variable enters. Such a part
// is −F_0 for good: if that is in its cone, Y = 0 is optimal there, and if
// not, an eigenvector proves the problem infeasible.
type constantParts[T any] struct {
	e      *linalg.Engine[T]
	layout *sdlcp.Layout
	// varies has a mark for each row of the layout's vector, and then for each component.
	varies []bool
	// x is −F_0, whose eigenvalues may be as low as allowed.
	x       []T
	allowed T
	dropped *rowSet
	// ray is the Y of a proof, once a part has been found outside its cone.
	ray []T
}

func (r *Reduction[T]) dropConstantRows() {
	e, p, l := r.e, r.Reduced, r.Layout
	varies := varyingParts(p, l)
	if !slices.Contains(varies, false) || isPlaceholder(e, p) {
		return
	}
	c := &constantParts[T]{
		e: e, layout: l, varies: varies, x: memory.Make[T](l.Size), dropped: newRowSet(p.Blocks),
		allowed: e.Neg(e.Mul(r.negligible, e.From(r.Original.Scales(e).Constant))),
	}
	p.F[0].AddTo(e, l, c.x, e.MinusOne)
	inside := c.dropLoneRows() && c.dropCones() && c.dropComponents()
	switch {
	case !inside:
		r.Suspect, r.Notes = sdlcp.NewPoint[T](l, p.M()), append(r.Notes, Note{Code: FoundIndefiniteConstant})
		r.Suspect.Y = c.ray
	case c.dropped.count > 0:
		step, reduced := dropRows(e, p, allBut(p.M(), nil), c.dropped)
		r.record(step, reduced, counted(DroppedRows, c.dropped.count))
	}
}

// varyingParts marks the parts that a variable enters. A cone's rows are all marked, or none.
func varyingParts[T any](p *sdlcp.ConicOf[T], l *sdlcp.Layout) []bool {
	varies := memory.Make[bool](l.Diagonal + len(l.Components))
	unseen := len(varies)
	for _, f := range p.F[1:] {
		for k := 0; k < len(f) && unseen > 0; k++ {
			where := l.Place(f[k].Block, f[k].Row)
			at := int(where.Index)
			if where.Component != sdlcp.InDiagonal {
				at = l.Diagonal + int(where.Component)
			}
			if varies[at] {
				continue
			}
			part := varies[at : at+1]
			if p.Blocks[f[k].Block].Cone.IsCurved() {
				part = coneOf(l, f[k].Block, varies)
			}
			fill(part, true)
			unseen -= len(part)
		}
	}
	return varies
}

// The next three mark the constant parts of their kind as dropped. At one outside its cone they set the ray, and report false.

func (c *constantParts[T]) dropLoneRows() bool {
	for lone := range c.layout.Lone {
		switch {
		case c.varies[lone.At]:
		case c.e.Less(c.x[lone.At], c.allowed):
			c.newRay()[lone.At] = c.e.One
			return false
		case lone.At < c.layout.Zero && c.e.Less(c.e.Neg(c.x[lone.At]), c.allowed):
			c.newRay()[lone.At] = c.e.MinusOne
			return false
		default:
			c.dropped.add(lone.Block, lone.Row)
		}
	}
	return true
}

// dropCones uses that for a self-dual cone and its nearest point Π(x), Π(x) − x lies in the cone and has a negative product with x.
func (c *constantParts[T]) dropCones() bool {
	e, l := c.e, c.layout
	gap := slices.Clone(c.x[:l.Diagonal])
	for _, kind := range cone.Having[cone.Projector[T]](cone.Of[T](l)) {
		kind.Project(e, gap, c.x)
	}
	e.Axpy(gap, e.MinusOne, c.x)
	for b, shape := range l.Structure() {
		block := int32(b)
		if !shape.Cone.IsCurved() || coneOf(l, block, c.varies)[0] {
			continue
		}
		if distance := e.Norm(coneOf(l, block, gap)); e.Less(e.Neg(distance), c.allowed) {
			e.Scale(coneOf(l, block, c.newRay()), e.Div(e.One, distance), coneOf(l, block, gap))
			return false
		}
		for row := range int32(shape.Size) {
			c.dropped.add(block, row)
		}
	}
	return true
}

func (c *constantParts[T]) dropComponents() bool {
	e, l := c.e, c.layout
	var values []T
	for i := range l.Components {
		e.Poll()
		part := &l.Components[i]
		vectors := sdlcp.MatrixOf(part, c.x)
		if c.varies[l.Diagonal+i] || !e.Eigen(e, vectors, memory.Grow(&values, part.N)) {
			continue
		}
		if least := vectors.RowRange(0, 1); e.Less(values[0], c.allowed) {
			e.Multiply(sdlcp.MatrixOf(part, c.newRay()), 0, 1, least, least, linalg.TransposeA)
			return false
		}
		for _, row := range part.Rows {
			c.dropped.add(part.Block, row)
		}
	}
	return true
}

func (c *constantParts[T]) newRay() []T {
	c.ray = memory.Make[T](c.layout.Size)
	return c.ray
}

// isPlaceholder reports whether the only constraint is a constant that is positive.
func isPlaceholder[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T]) bool {
	return p.N() == 1 && len(p.F[0]) == 1 && e.Less(p.F[0][0].Value, e.Zero)
}
