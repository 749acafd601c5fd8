package solver

import (
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
)

func TestDecide(t *testing.T) {
	stuck, crawling := method.Signs{Stuck: true}, method.Signs{Crawling: true}
	after := func(i iteration) observation { return observation{last: i} }
	for _, c := range []struct {
		name string
		seen observation
		want decision
	}{
		{"a fresh start", observation{}, decision{stepOn, Inaccurate}},
		{"a good step", after(iteration{fall: 2, mayRestart: true}), decision{stepOn, Inaccurate}},
		{"a solution beats every limit", observation{solved: true, outOfIterations: true}, decision{stop, Optimal}},
		{"so does a proof", observation{proven: true, last: iteration{signs: stuck}}, decision{stop, Inaccurate}},
		{"no iterations left", observation{outOfIterations: true, doubtful: true}, decision{stop, IterationLimit}},
		{"the short cut needs none", observation{outOfIterations: true, last: iteration{signs: stuck}}, decision{riseSpoiled, Inaccurate}},
		{"rounding hides the errors", observation{doubtful: true, atHorizon: true}, decision{riseSpoiled, Inaccurate}},
		{"the horizon is reached", observation{atHorizon: true}, decision{riseOutgrown, Inaccurate}},
		{"a step would cross it", after(iteration{outcome: method.Outgrown}), decision{riseOutgrown, Inaccurate}},

		{"a small start with brisk steps", after(iteration{size: 10, fall: 2, mayRestart: true}), decision{stepOn, Inaccurate}},
		{"a small start with slow steps", after(iteration{size: 10, fall: 0.5, mayRestart: true}), decision{restartLarger, Inaccurate}},
		{"a small start that is stuck", after(iteration{size: 10, fall: 2, signs: stuck, mayRestart: true}), decision{restartLarger, Inaccurate}},
		{"a small start and no restart left", after(iteration{size: 10, fall: 0.5, canRebalance: true}), decision{stepOn, Inaccurate}},
		{"slow steps from a start that will do", after(iteration{size: 2, fall: 0.5, mayRestart: true, canRebalance: true}), decision{stepOn, Inaccurate}},
		{"a small start on unbalanced rows", after(iteration{size: 10, mayRestart: true, canRebalance: true}), decision{restartBalanced, Inaccurate}},
		{"slow steps near a solution, from a given point", after(iteration{fall: 0.5, warm: true, near: true, canHomogenise: true}), decision{homogenise, Inaccurate}},
		{"slow steps on the self-dual model", after(iteration{signs: method.Signs{Slow: true}, selfDual: true, mayRestart: true, canRebalance: true}), decision{restartBalanced, Inaccurate}},
		{"a small start on the self-dual model", after(iteration{size: 10, selfDual: true, mayRestart: true, canRebalance: true}), decision{stepOn, Inaccurate}},
		{"a crawl on unbalanced rows", after(iteration{signs: crawling, mayRestart: true, canRebalance: true}), decision{restartBalanced, Inaccurate}},

		{"slow steps of the paper's method", after(iteration{signs: method.Signs{Slow: true}}), decision{stepOn, Inaccurate}},
		{"… when another may take over", after(iteration{signs: method.Signs{Slow: true}, canHandOver: true}), decision{handOver, Inaccurate}},
		{"… once the start is not to blame", after(iteration{signs: crawling, size: 2, canHandOver: true, canHomogenise: true}), decision{homogenise, Inaccurate}},
		{"rounding is no reason to hand over", after(iteration{signs: stuck, canHandOver: true}), decision{riseSpoiled, Inaccurate}},

		{"a start to outgrow in place", after(iteration{size: 2, fall: 0.5, canHomogenise: true, mayRestart: true}), decision{homogenise, Inaccurate}},
		{"… but not while the steps are brisk", after(iteration{size: 10, fall: 2, canHomogenise: true}), decision{stepOn, Inaccurate}},
		{"… unless they are stuck", after(iteration{size: 10, fall: 2, signs: stuck, canHomogenise: true}), decision{homogenise, Inaccurate}},
		{"τ vanishes", after(iteration{vanishing: true, signs: stuck, canHold: true}), decision{stop, Inaccurate}},
		{"small residuals and slow steps", after(iteration{canHold: true, size: 10, fall: 0.5, canHomogenise: true}), decision{hold, Inaccurate}},
		{"small residuals and brisk steps", after(iteration{canHold: true, fall: 2}), decision{stepOn, Inaccurate}},
		{"a hold that is spent", after(iteration{held: true, holdSpent: true, fall: 2}), decision{release, Inaccurate}},
		{"a hold that crawls", after(iteration{held: true, signs: crawling}), decision{release, Inaccurate}},
		{"faces that cannot be undone", observation{unliftable: true, doubtful: true}, decision{stop, Inaccurate}},

		{"a spoiled step", after(iteration{outcome: method.Spoiled, mayRestart: true}), decision{riseSpoiled, Inaccurate}},
		{"… with another direction to try", after(iteration{outcome: method.Spoiled, signs: method.Signs{CanVary: true}}), decision{vary, Inaccurate}},
		{"… that costs more than digits do", after(iteration{outcome: method.Spoiled, signs: method.Signs{CanVary: true}, prefersRise: true}), decision{riseSpoiled, Inaccurate}},
		{"a laboured step", after(iteration{laboured: true, mayRestart: true}), decision{riseSpoiled, Inaccurate}},
		{"… with a cheaper direction to try", after(iteration{laboured: true, signs: method.Signs{CanVary: true}}), decision{vary, Inaccurate}},
		{"another direction, and no need", after(iteration{signs: method.Signs{CanVary: true}}), decision{stepOn, Inaccurate}},
		{"a crawl", after(iteration{signs: crawling, mayRestart: true}), decision{stop, Inaccurate}},
		{"a crawl that rounding explains", after(iteration{signs: crawling, roundingShows: true}), decision{riseSpoiled, Inaccurate}},

		{"a given point that crawls", after(iteration{warm: true, near: true, signs: crawling, mayRestart: true}), decision{restartCold, Inaccurate}},
		{"a given point, stuck far away", after(iteration{warm: true, signs: stuck, mayRestart: true}), decision{restartCold, Inaccurate}},
		{"a given point, stuck nearby", after(iteration{warm: true, near: true, signs: stuck, mayRestart: true}), decision{riseSpoiled, Inaccurate}},
	} {
		if got := decide(c.seen); got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestWhatFollowsASweep(t *testing.T) {
	for name, c := range map[string]struct {
		seen sweepsSeen
		want decision
	}{
		"nothing new":         {sweepsSeen{onTrial: true}, decision{stepOn, Inaccurate}},
		"solved at the limit": {sweepsSeen{solved: true, onTrial: true, trialOver: true}, decision{stop, Optimal}},
		"at the limit":        {sweepsSeen{onTrial: true, trialOver: true}, decision{yield, Inaccurate}},
		"spent on trial":      {sweepsSeen{onTrial: true, spent: true}, decision{yield, Inaccurate}},
		"spent alone":         {sweepsSeen{spent: true}, decision{riseSpoiled, Inaccurate}},
		"unliftable alone":    {sweepsSeen{unliftable: true}, decision{stop, Inaccurate}},
		"out of iterations":   {sweepsSeen{outOfIterations: true, spent: true}, decision{stop, IterationLimit}},
	} {
		if got := c.seen.decide(); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
