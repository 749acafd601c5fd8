package presolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// dropConstantRows removes the parts of X that no variable enters. Such a part
// is −F_0 for good: if that is semidefinite, Y = 0 is optimal there, and if
// not, an eigenvector proves the problem infeasible.
func (r *Reduction[T]) dropConstantRows() {
	e, p, l := r.e, r.Reduced, r.Layout
	// The rows on their own come first, and then the components.
	slot := func(where sdlcp.Place) int {
		if where.Component == sdlcp.InDiagonal {
			return int(where.Index)
		}
		return l.Diagonal + int(where.Component)
	}
	varies := memory.Make[bool](l.Diagonal + len(l.Components))
	unseen := len(varies)
	for _, f := range p.F[1:] {
		for k := 0; k < len(f) && unseen > 0; k++ {
			if at := slot(l.Place(f[k].Block, f[k].Row)); !varies[at] {
				varies[at] = true
				unseen--
			}
		}
	}
	if unseen == 0 || isPlaceholder(e, p) {
		return
	}
	x := sdlcp.NewPoint[T](l, p.M())
	p.F[0].AddTo(e, l, x.X, e.MinusOne)
	allowed := e.Neg(e.Mul(r.negligible, e.From(r.Original.Scales(e).Constant)))
	var excluded []blockVector[T]
	for c := range l.Parts() {
		if varies[slot(l.Place(c.Block, c.Rows[0]))] {
			continue
		}
		vectors, values := sdlcp.MatrixOf(c, x.X), make([]T, c.N)
		if !e.Eigen(e, vectors, values) {
			continue
		}
		if least := vectors.RowRange(0, 1); e.Less(values[0], allowed) {
			e.Multiply(sdlcp.MatrixOf(c, x.Y), 0, 1, least, least, linalg.TransposeA)
			r.Suspect = x
			r.Notes = append(r.Notes, Note{Code: FoundIndefiniteConstant})
			return
		}
		for k := range c.Rows {
			excluded = append(excluded, blockVector[T]{c.Block, vector[T]{c.Rows[k : k+1], []T{e.One}}})
		}
	}
	if len(excluded) > 0 {
		step, reduced := restrict(e, p, allBut(p.M(), nil), excluded)
		r.record(step, reduced, counted(DroppedRows, len(excluded)))
	}
}

// isPlaceholder reports whether the only constraint is a constant that is positive.
func isPlaceholder[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T]) bool {
	return p.N() == 1 && len(p.F[0]) == 1 && e.Less(p.F[0][0].Value, e.Zero)
}
