package fast

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
)

const (
	// ahoBelow is the complementarity error below which trouble with rounding calls for the other direction.
	ahoBelow = 1e-5
	// Below a complementarity error of trialBelow, a step shorter than slowReach gives AHO's a trial.
	trialBelow, slowReach = 1e-8, 2.5
)

// directions chooses between the fast method's two search directions. HKM's is
// cheap. Near a solution AHO's often converges faster and suffers less from
// rounding, but not always: it is sensitive to a graded X, and HKM's is not.
type directions[T any] struct {
	systems newton.Systems[T]
	useAHO  bool
	// switched tells that rounding has forced a switch, and tried that slowness has.
	switched, tried bool
	// reach is that of the last step, and hkmReach that of the last on HKM's direction. Zero stands for none.
	reach, hkmReach float64
}

func (d *directions[T]) reset() { *d = directions[T]{systems: d.systems} }

func (d *directions[T]) system() newton.System[T] {
	if d.useAHO {
		return d.systems.AHO()
	}
	return d.systems.Cheap
}

// choose prepares for a step that still has the given reach to go. AHO's direction stays for as long as it does better.
func (d *directions[T]) choose(quality sdlcp.Quality, needed float64) {
	switch {
	case d.switched:
	case d.useAHO:
		d.useAHO = d.reach > d.hkmReach
	case !d.tried && quality.DIMACS[sdlcp.Complementarity].Float64() < trialBelow && d.reach > 0 && d.reach < min(needed/2, slowReach):
		d.useAHO, d.tried = true, true
	}
}

func (d *directions[T]) note(reach float64) {
	d.reach = reach
	if !d.useAHO {
		d.hkmReach = reach
	}
}

// canSwitch allows one switch, for when rounding has spoiled a step near a solution.
func (d *directions[T]) canSwitch(quality sdlcp.Quality) bool {
	return !d.switched && quality.DIMACS[sdlcp.Complementarity].Float64() <= ahoBelow
}

func (d *directions[T]) switchDirection() { d.switched, d.useAHO = true, !d.useAHO }
