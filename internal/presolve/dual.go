package presolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// The dual form must have at most dualUnknownShare of the unknowns, and its iterations cost at most dualFlopShare.
	dualUnknownShare, dualFlopShare = 0.9, 0.8
	// To save under leastDualSaving flops of each is not worth the iteration or two that another start can add.
	leastDualSaving = 5e6
)

// dual lets X and Y change places. The equations F_i•Y = c_i are solved for some entries of Y, which leaves
//
//	Y = Σ z_j N_j − N_0
//
// with the other entries as the variables z. That is the new X, and −F_0•Y is the new objective. The multipliers
// of equalities are among the z, and each equation that was not solved is a new equality, whose multiplier is −x_i.
type dual[T any] struct {
	positions []position
	// solved are in an order in which no equation has the pivot of an earlier one.
	solved   []pivot
	unsolved []int
	// free has the position of each z_j.
	free []int32
	// firstCone and newFirstCone are 1 where a block of equalities comes first, and otherwise 0.
	firstCone, newFirstCone int32
}

// dualise comes after joinOpposites, since it needs the equalities gathered.
func (r *Reduction[T]) dualise() {
	p, l := r.Reduced, r.Layout
	mostUnknowns := int(dualUnknownShare * float64(p.M()+l.Zero))
	if countPositions(l)-p.M() > mostUnknowns {
		return
	}
	stated := IterationFlops(p, l)
	if stated < leastDualSaving {
		return
	}
	entries := solveForEntries(r.e, p, l)
	d := newDual(entries)
	if len(d.free)+len(d.unsolved) > mostUnknowns {
		return
	}
	restated, ok := d.restate(r.e, p, entries)
	if !ok {
		return
	}
	layout := sdlcp.NewLayout(restated.Blocks, restated.F)
	flops := IterationFlops(restated, layout)
	if flops <= min(dualFlopShare*stated, stated-leastDualSaving) {
		r.recordIn(layout, d, restated, counted(Dualised, restated.M()))
	}
}

func newDual[T any](entries *entryForms[T]) *dual[T] {
	d := &dual[T]{positions: entries.positions, solved: entries.solved, unsolved: entries.unsolved}
	d.free = memory.Make[int32](len(d.positions) - len(d.solved))[:0]
	for q := range int32(len(d.positions)) {
		if entries.forms[q] == nil {
			d.free = append(d.free, q)
		}
	}
	if entries.layout.Zero > 0 {
		d.firstCone = 1
	}
	if len(d.unsolved) > 0 {
		d.newFirstCone = 1
	}
	return d
}

// restate returns the dual form. It fails if an equality or a variable is empty there, which only a dependence that was missed can cause.
func (d *dual[T]) restate(e *linalg.Engine[T], p *sdlcp.ConicOf[T], entries *entryForms[T]) (restated *sdlcp.ConicOf[T], ok bool) {
	restated = &sdlcp.ConicOf[T]{Cost: memory.Make[T](len(d.free))}
	if len(d.unsolved) > 0 {
		restated.Blocks = []sdlcp.Block{{Cone: sdlcp.Zero, Size: len(d.unsolved)}}
	}
	restated.Blocks = append(restated.Blocks, p.Blocks[d.firstCone:]...)
	// matrixOf has the number of the matrix that a form's key stands for. The constant's is 0.
	matrixOf := memory.Make[int32](len(d.positions) + 1)
	for j, q := range d.free {
		matrixOf[q] = int32(j + 1)
	}
	all := newEntryList[T](p.Nonzeros() + len(d.free))
	for k, i := range d.unsolved {
		form := entries.inner(p.F[i+1], p.Cost[i], noPosition)
		if len(form) == 0 || matrixOf[form[0].key] == 0 {
			return nil, false
		}
		for _, t := range form {
			all.add(matrixOf[t.key], position{0, int32(k), int32(k)}, t.value)
		}
	}
	for q, at := range d.positions {
		if at.block < d.firstCone {
			continue
		}
		if entries.forms[q] == nil {
			all.add(matrixOf[q], d.moved(at), e.One)
		}
		for _, t := range entries.forms[q] {
			all.add(matrixOf[t.key], d.moved(at), t.value)
		}
	}
	for _, t := range entries.inner(p.F[0], e.Neg(p.Offset), noPosition) {
		if matrixOf[t.key] == 0 {
			restated.Offset = t.value
		} else {
			restated.Cost[matrixOf[t.key]-1] = e.Neg(t.value)
		}
	}
	restated.F = all.matrices(len(d.free) + 1)
	for _, f := range restated.F[1:] {
		if len(f) == 0 {
			return nil, false
		}
	}
	return restated, true
}

// moved returns where a position outside the equalities lies in the dual form.
func (d *dual[T]) moved(at position) position {
	at.block += d.newFirstCone - d.firstCone
	return at
}
