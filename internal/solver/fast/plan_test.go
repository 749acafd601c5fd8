package fast

import (
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

func formOf(t *testing.T, p *sdlcp.Conic) form.Form[float64] {
	team := parallel.NewTeam(1)
	t.Cleanup(team.Close)
	return form.New(linalg.NewEngine(linalg.Float64(kernel.Default()), team), p, form.Options{Exact: presolve.Exact{Given: p, Standard: p, Reduced: p}, Presolve: form.Presolve{Off: true}})
}

func TestOnlyRelaxationsStartSmall(t *testing.T) {
	within := func(distance int) func(i, j int) bool { return func(i, j int) bool { return j-i <= distance } }
	for name, c := range map[string]struct {
		problem *sdlcp.Conic
		lean    bool
	}{
		"one variable a row":             {ringCut(40), false},
		"five variables a row":           {sdptest.Lovasz(40, within(5)), true},
		"three a row, in a larger block": {sdptest.Lovasz(500, within(3)), false},
	} {
		f := formOf(t, c.problem)
		m := f.Model()
		if lean := (Plan[float64]{}).Origin(f.Sizes(), m).Mu() < path.Dominating(f.Sizes(), m.N).Mu(); lean != c.lean {
			t.Errorf("%s: lean is %v", name, lean)
		}
	}
}
