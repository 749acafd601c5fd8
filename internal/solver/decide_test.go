package solver

import (
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
)

func TestDecide(t *testing.T) {
	for name, c := range map[string]struct {
		seen observation
		want decision
	}{
		"a good step":                    {observation{}, decision{stepOn, Inaccurate}},
		"a solution beats a limit":       {observation{solved: true, outOfIterations: true, outcome: method.Slow}, decision{stop, Optimal}},
		"so does a proof":                {observation{proven: true, outOfIterations: true, outcome: method.Spoiled}, decision{stop, Inaccurate}},
		"no hope":                        {observation{hopeless: true, imprecise: true}, decision{stop, Inaccurate}},
		"a slow method":                  {observation{outcome: method.Slow, crawling: true, imprecise: true}, decision{handOver, Inaccurate}},
		"unbalanced rows":                {observation{outcome: method.Unbalanced, crawling: true}, decision{restartRescaled, Inaccurate}},
		"a small start that is stuck":    {observation{startTooSmall: true, outcome: method.Spoiled}, decision{restartLarger, Inaccurate}},
		"a step beyond the horizon":      {observation{outcome: method.Outgrown}, decision{riseOutgrown, Inaccurate}},
		"a given point that is stuck":    {observation{badStart: true, outcome: method.Spoiled}, decision{restartCold, Inaccurate}},
		"the short cut needs no steps":   {observation{outcome: method.Spoiled, outOfIterations: true}, decision{riseSpoiled, Inaccurate}},
		"a crawl that rounding explains": {observation{crawling: true, roundingShows: true}, decision{riseSpoiled, Inaccurate}},
		"a crawl":                        {observation{crawling: true}, decision{stop, Inaccurate}},
		"no iterations left":             {observation{outOfIterations: true, imprecise: true}, decision{stop, IterationLimit}},
		"rounding hides the errors":      {observation{imprecise: true, atHorizon: true}, decision{riseSpoiled, Inaccurate}},
		"the horizon is reached":         {observation{atHorizon: true}, decision{riseOutgrown, Inaccurate}},
	} {
		if got := decide(c.seen); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
