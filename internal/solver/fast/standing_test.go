package fast

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// neverContent is a judge that lets a test go on.
type neverContent struct{}

func (neverContent) Offer(model.Point[float64], sdlcp.Quality) {}
func (neverContent) Solved() bool                              { return false }
func (neverContent) LogTarget() float64                        { return math.Log(1e-8) }

// ringCut is the max-cut relaxation of a weighted ring, whose X has a sparse factor.
func ringCut(n int32) *sdlcp.Conic {
	p := &sdlcp.Conic{Blocks: sdptest.Blocks(int(n)), F: make([]sdlcp.Sparse, 1)}
	for i := range n {
		p.Cost, p.F = append(p.Cost, 1), append(p.F, sdlcp.Sparse{{Row: i, Col: i, Value: 1}})
		if i < n-1 {
			p.F[0] = append(p.F[0], sdlcp.Entry{Row: i, Col: i + 1, Value: float64(1 + i%5)})
		}
		if i == 0 {
			p.F[0] = append(p.F[0], sdlcp.Entry{Col: n - 1, Value: -3})
		}
	}
	return p
}

// A centring step solves on the factors that were made before the predictor's trials.
func TestTrialsLeaveTheNewtonSystemAlone(t *testing.T) {
	f := formOf(t, ringCut(200))
	m, plan := f.Model(), Plan[float64]{Parameters{Order: 4}.WithDefaults()}
	if m.FactorSize() == 0 {
		t.Fatal("X has no sparse factor")
	}
	scratch := m.NewScratch()
	systems := f.Systems(scratch.First)
	p := path.New(path.Config[float64]{Model: m, Subspace: f, Judge: neverContent{}, Scratch: scratch, Order: 4})
	s := plan.New(p, systems, nil).(*stepper[float64])
	p.MoveToOrigin(plan.Origin(f.Sizes(), m))
	s.Adopt()
	s.Step()
	s.Step()

	centring := func() []float64 {
		p.BeginSeries(systems.Cheap, newton.Equations[float64]{Product: -1, Identity: p.Mu(0), Slack: math.Inf(1)})
		return slices.Clone(p.Series.Term(1).Y)
	}
	p.Factor(systems.Cheap)
	before := centring()
	if s.predict(systems.Cheap, 20) == 0 {
		t.Fatal("there was no step")
	}
	if after := centring(); !slices.Equal(before, after) {
		t.Errorf("the trials changed dY by %g of itself", floats.Distance(before, after, 2)/floats.Norm(before, 2))
	}
}
