package plot

import (
	"math"
	"slices"
)

// Run is one way of solving one problem.
type Run struct {
	Problem string
	// Variant indexes the names given to Compare.
	Variant int
	Solved  bool
	Seconds float64
	// Log10Theta has a value for each iteration. It is empty when they were not seen.
	Log10Theta []float64
}

// Compare shows how each variant converges and, over several problems, its performance profile.
func Compare(variants []string, runs []Run) Figure {
	best := map[string]float64{}
	for _, r := range runs {
		time, seen := best[r.Problem]
		if !seen || r.time() < time {
			best[r.Problem] = r.time()
		}
	}
	traced := slices.ContainsFunc(runs, func(r Run) bool { return len(r.Log10Theta) > 0 })
	switch {
	case !traced:
		return Figure{"Performance profile", []chart{profile(variants, runs, best)}}
	case len(best) == 1:
		return Figure{"Convergence on " + runs[0].Problem, []chart{convergence(variants, runs)}}
	default:
		return Figure{"Convergence and performance profile", []chart{convergence(variants, runs), profile(variants, runs, best)}}
	}
}

// time is infinite for a run that fell short, and above zero even on a coarse clock.
func (r Run) time() float64 {
	if !r.Solved {
		return math.Inf(1)
	}
	const leastSeconds = 1e-6
	return max(r.Seconds, leastSeconds)
}

func convergence(variants []string, runs []Run) chart {
	// Dots clutter more curves than this.
	const mostDotted = 8
	c := chart{x: axis{label: "iteration", scale: whole}, y: axis{label: "θ", scale: powersOfTen}}
	for _, name := range variants {
		c.series = append(c.series, series{name: name, plain: len(runs) > mostDotted})
	}
	for _, r := range runs {
		curve := []point{{0, 0}} // θ starts at 1
		for i, y := range r.Log10Theta {
			curve = append(curve, point{float64(i + 1), y})
		}
		c.series[r.Variant].curves = append(c.series[r.Variant].curves, curve)
	}
	return c
}

// profile is Dolan and Moré's: the share of the problems that each variant solves within a factor of the best time.
func profile(variants []string, runs []Run, best map[string]float64) chart {
	c := chart{x: axis{label: "time, as a multiple of the best", scale: powersOfTwo}, y: axis{label: "share of problems solved", high: 1}}
	ratios := make([][]float64, len(variants))
	for _, r := range runs {
		if r.Solved {
			ratio := math.Log2(r.time() / best[r.Problem])
			ratios[r.Variant] = append(ratios[r.Variant], ratio)
			c.x.include(ratio)
		}
	}
	end := slices.Max(c.x.ticks())
	for i, name := range variants {
		slices.Sort(ratios[i])
		var curve []point
		share := 0.0
		for solved, ratio := range ratios[i] {
			curve = append(curve, point{ratio, share})
			share = float64(solved+1) / float64(len(best))
			curve = append(curve, point{ratio, share})
		}
		c.series = append(c.series, series{name: name, plain: true, curves: [][]point{slices.Concat([]point{{}}, curve, []point{{end, share}})}})
	}
	return c
}
