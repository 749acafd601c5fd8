package path

import "math"

// StepOf returns the α of a reach, which is −log(1 − α).
func StepOf(reach float64) float64 { return -math.Expm1(-reach) }

// Curve is a path out of the iterate, with a neighbourhood to stay in.
type Curve interface {
	// Excursion says how much of the room in the neighbourhood the point at a
	// reach uses up: near 0 at the iterate, 1 on the boundary, more outside.
	Excursion(reach float64) float64
}

// Search finds the longest step that stays in the neighbourhood.
//
// A series of order p leaves its path by about C·α^{p+1}, against a gap of
// 1 − α. So the logarithm of the excursion is nearly linear, with slope 1, in
// z = (p+1)·log α − log(1 − α), and secant steps in z need few trials.
type Search struct {
	Order int
	// The step lies between Floor, known to be inside, and Ceiling. The first trial is at Guess.
	Floor, Guess, Ceiling float64
	// The search ends at an excursion of at least CloseEnough, or when it has
	// the reach to within the relative Precision.
	CloseEnough, Precision float64
}

const (
	// searchTrials bounds the trials of one search. Three to five are usual.
	searchTrials = 60
	// Without a bracket, a trial moves z by at most firstLeap, and each later one by leapGrowth times more.
	firstLeap, leapGrowth = 2.0, 1.5
	// Beyond longReach a reach is found to an absolute precision, since it is a logarithm.
	longReach = 10
	// inversionSteps of Newton's method give a reach to all its digits.
	inversionSteps = 20
)

// trial is a point of the search: its reach, and the logarithm of its excursion.
type trial struct{ reach, height float64 }

// Longest returns the reach found, which is Floor if no trial was inside.
func (s Search) Longest(c Curve) float64 {
	inside, outside := trial{s.Floor, math.Inf(-1)}, trial{math.Inf(1), math.Inf(1)}
	reach, leap := min(s.Ceiling, max(s.Guess, s.justBeyond(s.Floor))), firstLeap
	for range searchTrials {
		height := math.Log(max(0, c.Excursion(reach)))
		switch {
		case height <= 0:
			inside = trial{reach, height}
		case math.IsNaN(height):
			outside = trial{reach, math.Inf(1)}
		default:
			outside = trial{reach, height}
		}
		if inside.height >= math.Log(s.CloseEnough) || inside.reach >= s.Ceiling || outside.reach <= s.justBeyond(inside.reach) {
			break
		}
		reach, leap = min(s.Ceiling, s.reachAt(s.nextZ(inside, outside, leap))), leapGrowth*leap
	}
	return inside.reach
}

// justBeyond returns the next reach that the search tells apart from the given one.
func (s Search) justBeyond(reach float64) float64 { return reach + s.Precision*min(reach, longReach) }

// nextZ aims between CloseEnough and the boundary. Without a bracket it moves by at most leap.
func (s Search) nextZ(inside, outside trial, leap float64) float64 {
	// Each trial in a bracket takes at least this share off it.
	const progress = 0.15
	aim, low, high := math.Log(s.CloseEnough)/2, s.z(inside.reach), s.z(outside.reach)
	z := (low + high) / 2
	knownLow, knownHigh := !math.IsInf(inside.height, 0), !math.IsInf(outside.height, 0)
	switch {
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

func (s Search) z(reach float64) float64 {
	return float64(s.Order+1)*math.Log(StepOf(reach)) + reach
}

// reachAt inverts z. From below, Newton's method converges monotonically, since z is concave.
func (s Search) reachAt(z float64) float64 {
	power := float64(s.Order + 1)
	reach := max(z, math.Exp(min(0, z-1)/power))
	reach = min(reach, max(z, math.Exp((z-reach)/power)))
	for range inversionSteps {
		reach += (z - s.z(reach)) / (1 + power/math.Expm1(reach))
	}
	return reach
}
