// Package premise checks that a general SDLCP's equations describe a maximal monotone subspace.
package premise

import (
	"fmt"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// Error refuses a problem.
type Error struct {
	// Cause is a sentence without its full stop.
	Cause string
	// Direction, for a subspace that is not monotone, solves the equations with r = 0 and has X•Y < 0.
	Direction *sdlcp.Solution
}

func (e *Error) Error() string { return e.Cause }

// checker numbers the unknowns: first the independent entries of X, which also stand for those of Y, then the z_j.
type checker struct {
	e       *linalg.Engine[float64]
	team    *parallel.Team
	problem *sdlcp.General
	admit   func(numbers int) error
	// positions has the entry of each number, and first the first number of each block.
	positions []sdlcp.Entry
	first     []int
	// local is an unknown's place within its group.
	local []int32
	// scratch is reused from one group to the next.
	scratch [4][]float64
}

// group is equations that share no unknown with any others. The subspace is the product of its groups'.
type group struct{ equations, entries, free []int32 }

// Check returns an *Error if the premise fails. Before it allocates so many numbers it asks admit, whose error ends it.
func Check(team *parallel.Team, p *sdlcp.General, admit func(numbers int) error) error {
	if dimension := sdlcp.Dimension(p.Blocks); p.K()-p.Free != dimension {
		return &Error{Cause: fmt.Sprintf("%d equations less %d free variables must equal the %d independent entries of X", p.K(), p.Free, dimension)}
	}
	e := linalg.NewEngine(linalg.Float64(kernel.Default()), team)
	c := &checker{e: e, team: team, problem: p, admit: admit, positions: sdlcp.AllEntries[float64](p.Blocks), local: memory.Make[int32](p.K())}
	for k, at := range c.positions {
		if at.Row == 0 && at.Col == 0 {
			c.first = append(c.first, k)
		}
	}
	for k := range p.K() {
		if len(p.P[k])+len(p.Q[k])+len(p.B[k]) == 0 {
			return &Error{Cause: fmt.Sprintf("the equations have a rank defect: equation %d has no entries", k+1)}
		}
	}
	groups := c.groups()
	// The totals agree, so if any group has too many equations then another has too few.
	for _, g := range groups {
		if unknowns := append(slices.Clip(g.entries), g.free...); len(g.equations) < len(unknowns) {
			return &Error{Cause: fmt.Sprintf("the equations have a rank defect: %s and the unknowns tied to it need %d equations, but appear in %d",
				c.name(unknowns[0]), len(unknowns), len(g.equations))}
		}
	}
	for _, g := range groups {
		e.Poll()
		if err := c.check(g); err != nil {
			return err
		}
	}
	return nil
}

// check tests one group, by the cheapest test that its form allows.
func (c *checker) check(g group) error {
	p := c.problem
	switch {
	case c.isExplicit(g, p.Q):
		return c.checkExplicit(g, p.P, p.Q, false)
	case c.isExplicit(g, p.P):
		return c.checkExplicit(g, p.Q, p.P, true)
	default:
		return c.checkImplicit(g)
	}
}

// number returns the unknown that an entry stands for.
func (c *checker) number(entry *sdlcp.Entry) int32 {
	return int32(c.first[entry.Block] + sdlcp.RankByRows(c.problem.Blocks[entry.Block], int(entry.Row), int(entry.Col)))
}

func (c *checker) name(unknown int32) string {
	if int(unknown) >= len(c.positions) {
		return fmt.Sprintf("z_%d", int(unknown)-len(c.positions)+1)
	}
	at := c.positions[unknown]
	return fmt.Sprintf("entry (%d,%d) of block %d", at.Row+1, at.Col+1, at.Block+1)
}

func (c *checker) groups() (groups []group) {
	p, size := c.problem, int32(c.problem.K())
	// The unknowns come first among the members, and then the equations.
	sets := sdlcp.NewForest(2 * p.K())
	for k := range size {
		for _, side := range [...]sdlcp.Sparse{p.P[k], p.Q[k]} {
			for t := range side {
				sets.Join(c.number(&side[t]), size+k)
			}
		}
		for _, entry := range p.B[k] {
			sets.Join(int32(len(c.positions))+entry.Col, size+k)
		}
	}
	groupOf := memory.Make[int](2 * p.K())
	for member := range 2 * size {
		if sets.Root(member) == member {
			groupOf[member] = len(groups)
			groups = append(groups, group{})
		}
		switch g := &groups[groupOf[sets.Root(member)]]; {
		case member >= size:
			g.equations = append(g.equations, member-size)
		case int(member) < len(c.positions):
			c.local[member] = int32(len(g.entries))
			g.entries = append(g.entries, member)
		default:
			c.local[member] = int32(len(g.entries) + len(g.free))
			g.free = append(g.free, member)
		}
	}
	return groups
}

// weight scales an entry so that X•Y is the plain dot product of the scaled entries.
func weight(entry sdlcp.Entry) float64 {
	if entry.Row == entry.Col {
		return 1
	}
	return math.Sqrt2
}

// notMonotone returns the error for a direction of one group, given in scaled entries.
func (c *checker) notMonotone(g group, x, y, z []float64) error {
	norm := math.Sqrt(c.e.Dot(x, x) + c.e.Dot(y, y))
	matrix := func(values []float64) (entries []sdlcp.EntryOf[number.Number]) {
		for k, unknown := range g.entries {
			if at := c.positions[unknown]; values[k] != 0 {
				entries = append(entries, sdlcp.EntryOf[number.Number]{Block: at.Block, Row: at.Row, Col: at.Col, Value: number.Of(values[k] / weight(at) / norm)})
			}
		}
		return entries
	}
	direction := &sdlcp.Solution{Variables: make([]number.Number, c.problem.Free), X: slices.Values(matrix(x)), Y: slices.Values(matrix(y))}
	for k, unknown := range g.free {
		direction.Variables[int(unknown)-len(c.positions)] = number.Of(z[k] / norm)
	}
	return &Error{fmt.Sprintf("the subspace is not monotone: a direction of norm 1 in it has X•Y = %.3g", c.e.Dot(x, y)/norm/norm), direction}
}
