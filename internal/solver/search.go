package solver

import "math"

// A step is named by its reach t = −log(1 − α), the logarithm of the factor by
// which it cuts θ. Near a solution 1 − α is far smaller than α's rounding error.

// stepOf returns the α of a reach.
func stepOf(reach float64) float64 { return -math.Expm1(-reach) }

// curve is a path out of the iterate, with a neighbourhood to stay in.
type curve interface {
	// excursion says how much of the room in the neighbourhood the point at a
	// reach uses up: near 0 at the iterate, 1 on the boundary, more outside.
	excursion(reach float64) float64
}

// stepSearch finds the longest step that stays in the neighbourhood.
//
// A series of order p leaves its path by about C·α^{p+1}, against a gap of
// 1 − α. So the logarithm of the excursion is nearly linear, with slope 1, in
// z = (p+1)·log α − log(1 − α), and secant steps in z need few trials.
type stepSearch struct {
	order int
	// The step lies between floor, known to be inside, and ceiling. The first trial is at guess.
	floor, guess, ceiling float64
	// The search ends at an excursion of at least closeEnough, or when it has
	// the reach to within the relative precision.
	closeEnough, precision float64
}

// searchTrials bounds the trials of one search. Three to five are usual.
const searchTrials = 60

// trial is a point of the search: its reach, and the logarithm of its excursion.
type trial struct{ reach, height float64 }

// longest returns the reach found, which is floor if no trial was inside.
func (s stepSearch) longest(c curve) float64 {
	inside, outside := trial{s.floor, math.Inf(-1)}, trial{math.Inf(1), math.Inf(1)}
	reach, leap := min(s.ceiling, max(s.guess, s.justBeyond(s.floor))), 2.0
	for range searchTrials {
		height := math.Log(max(0, c.excursion(reach)))
		if height <= 0 {
			inside = trial{reach, height}
		} else if outside = (trial{reach, height}); math.IsNaN(height) {
			outside.height = math.Inf(1)
		}
		if inside.height >= math.Log(s.closeEnough) || inside.reach >= s.ceiling || outside.reach <= s.justBeyond(inside.reach) {
			break
		}
		reach, leap = min(s.ceiling, s.reachAt(s.nextZ(inside, outside, leap))), 1.5*leap
	}
	return inside.reach
}

// justBeyond returns the next reach that the search tells apart from the given one.
// A long reach gets an absolute precision, since it is a logarithm.
func (s stepSearch) justBeyond(reach float64) float64 { return reach + s.precision*min(reach, 10) }

// nextZ aims between closeEnough and the boundary. Without a bracket it moves by at most leap.
func (s stepSearch) nextZ(inside, outside trial, leap float64) float64 {
	// Each trial in a bracket takes at least this share off it.
	const progress = 0.15
	aim, low, high := math.Log(s.closeEnough)/2, s.z(inside.reach), s.z(outside.reach)
	z := (low + high) / 2
	switch knownLow, knownHigh := !math.IsInf(inside.height, 0), !math.IsInf(outside.height, 0); {
	case math.IsInf(high, 1):
		return low + min(leap, aim-inside.height)
	case knownLow && knownHigh:
		z = low + (high-low)*(aim-inside.height)/(outside.height-inside.height)
	case knownLow:
		z = min(z, low+aim-inside.height)
	case knownHigh:
		z = high + aim - outside.height
	default:
		z = max(z, high-leap)
	}
	if math.IsInf(low, -1) {
		return z
	}
	margin := progress * min(high-low, leap)
	return min(high-margin, max(low+margin, z))
}

func (s stepSearch) z(reach float64) float64 {
	return float64(s.order+1)*math.Log(stepOf(reach)) + reach
}

// reachAt inverts z. From below, Newton's method converges monotonically, since z is concave.
func (s stepSearch) reachAt(z float64) float64 {
	power := float64(s.order + 1)
	reach := max(z, math.Exp(min(0, z-1)/power))
	reach = min(reach, max(z, math.Exp((z-reach)/power)))
	for range 20 {
		reach += (z - s.z(reach)) / (1 + power/math.Expm1(reach))
	}
	return reach
}
