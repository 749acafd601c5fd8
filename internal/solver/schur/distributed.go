package schur

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
)

// ScaLAPACK gives up at a pivot that rounding has made negative, where the other back ends drop its unknown.
// So the matrix is assembled again, with a lift of its diagonal that begins at firstLift and grows by liftStep.
const firstLift, liftStep, mostLift = 3, 2, 11

// distributedPlan has the costs of a dense one, so that a run takes the same steps on any number of processes.
type distributedPlan struct {
	densePlan[float64]
	problem *sdlcp.Conic
	grid    grid.Grid
}

func (p distributedPlan) Numbers() int64 {
	// Placing a panel takes a copy to send, and one to receive.
	const panelCopies = 3
	n := p.model.Unknowns()
	return p.grid.Entries(n) + int64(panelCopies*panelRows(p.model.Engine.Threads())*n)
}

func (distributedPlan) Storage() Storage { return Distributed }

func (p distributedPlan) allocate(from *parts[float64]) backEnd[float64] {
	d := &distributed{newShare(p.grid, from)}
	p.grid.Announce(grid.Order{Code: orderJob})
	p.grid.Share(newJob(p.problem, p.model, from.order))
	return d
}

// distributed is the leader's side of a dense matrix that several processes share.
type distributed struct{ share *share }

// command has every process obey an order. The leader may stop only between two orders.
func (d *distributed) command(code, argument int) bool {
	d.share.e.Poll()
	order := grid.Order{Code: code, Argument: argument}
	d.share.grid.Announce(order)
	return d.share.obey(order)
}

func (d *distributed) assemble(code int, scaling Scaling[float64], part extent) {
	d.share.e.Poll()
	d.share.grid.Announce(grid.Order{Code: code})
	d.share.receive(scaling, part)
	for round := 0; round < d.share.order(); round += d.share.roundRows() {
		d.command(orderAssemble, round)
		d.command(orderPlace, round)
	}
}

func (d *distributed) factor(scaling Scaling[float64]) bool {
	for lift := 0; lift <= mostLift; lift = max(firstLift, lift+liftStep) {
		d.assemble(orderSymmetric, scaling, upperTriangle)
		if d.command(orderCholesky, lift) {
			// ScaLAPACK accepts a pivot that is not a number.
			return !slices.ContainsFunc(d.share.diagonals, isNotFinite)
		}
	}
	return false
}

func (d *distributed) solve(code int, x []float64) {
	copy(d.share.x, x)
	d.command(code, 0)
	copy(x, d.share.x)
}

func (d *distributed) forward(x []float64) { d.solve(orderForward, x) }

func (d *distributed) backward(x []float64) {
	equalities := x[d.share.parts.assembler.model.M:]
	d.share.e.Scale(equalities, -1, equalities)
	d.solve(orderBackward, x)
}

func (d *distributed) flops() (factor, solve float64) { return denseCosts(d.share.order()) }
func (d *distributed) linearFlops() float64           { return d.share.full.linearFlops() }

func (d *distributed) unsymmetric() luBackEnd[float64] { return distributedLU{d} }

// distributedLU takes turns with its storage.
type distributedLU struct{ leader *distributed }

func (l distributedLU) factor(scaling Scaling[float64]) bool {
	l.leader.assemble(orderUnsymmetric, scaling, bothTriangles)
	return l.leader.command(orderLU, 0)
}

func (l distributedLU) solve(x []float64) {
	share := l.leader.share
	share.e.MulEach(x, x, share.parts.floor)
	l.leader.solve(orderSolveLU, x)
}
