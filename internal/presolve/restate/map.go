// Package restate is the first step of presolve. It puts a conic problem into standard form, in exact arithmetic,
// and carries points between the two.
package restate

import (
	"fmt"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Map says how a problem lies in its standard form. It holds none of the data. A nil Map is that of a problem in standard form.
//
// One side of the problem becomes the primal of that form. Its unknowns u, which are x or y, become the variables,
// and its slacks v, which are s or z, become rows of X. So do those unknowns that lie in a cone. The other side is read off Y.
type Map struct {
	dualised, maximise bool
	// pairs tells that an equality is two opposite inequalities.
	pairs bool
	// blocks and m are those of the standard form.
	blocks []sdlcp.Block
	m      int
	// parts has one for each block of the problem's Structure, of which the first so many are constraints.
	parts       []part
	constraints int
	// freeVector tells that x is one free vector, which the Structure leaves out. It is then the last part.
	freeVector bool
}

// part is a cone of u or of v.
type part struct {
	site
	// cone is the one that u or v lies in.
	cone sdlcp.Cone
	// variable is the first of the variables that hold the part's positions, or noVariable. Each holds its
	// position times that position's weight in inner products, so that the data need no doubling.
	//
	// Every unknown has them. So has a free slack, which is then tied to its value by equalities.
	variable int
	isSlack  bool
}

const noVariable = -1

// ForSolver returns the map to the form that the methods solve, whose equalities are a block of the zero cone.
func ForSolver(problem sdlcp.Problem) *Map { return mapOf(problem, false) }

// ForFiles returns the map to the form that SDPA files, CSDP's solution files and proofs have, where an equality is two inequalities.
func ForFiles(problem sdlcp.Problem) *Map { return mapOf(problem, true) }

func mapOf(problem sdlcp.Problem, pairs bool) *Map {
	p, isConic := problem.(*sdlcp.Conic)
	if !isConic || p.Notation.Format == sdlcp.SDPA && (!pairs || p.Blocks[0].Cone != sdlcp.Zero) {
		return nil
	}
	return newMap(p, prefersDual(p), pairs)
}

// prefersDual compares the orders of the Newton systems, which have a row for each variable and each equality.
func prefersDual(p *sdlcp.Conic) bool {
	order := func(unknowns, slacks []sdlcp.Block) int {
		rows := sdlcp.Dimension(unknowns)
		for _, b := range slacks {
			if b.Cone == sdlcp.Zero || b.Cone == sdlcp.Free {
				rows += b.Size
			}
		}
		return rows
	}
	return order(p.Blocks, p.VariableCones()) < order(p.VariableCones(), p.Blocks)
}

func newMap(p *sdlcp.Conic, dualised, pairs bool) *Map {
	cones := slices.Concat(p.Blocks, p.VariableCones())
	m := &Map{
		dualised: dualised, maximise: p.Maximise, pairs: pairs, parts: memory.Make[part](len(cones)), constraints: len(p.Blocks), freeVector: p.M() > 0,
		blocks: []sdlcp.Block{zeroBlock: {Cone: sdlcp.Zero}, linearBlock: {Cone: sdlcp.Nonnegative}},
	}
	if dualised {
		cones = sdlcp.Duals(cones)
	}
	for _, isSlack := range [...]bool{false, true} {
		for k, b := range cones {
			if (k < m.constraints != dualised) == isSlack {
				m.parts[k] = m.addPart(b, isSlack)
			}
		}
	}
	m.dropEmptyBlocks()
	return m
}

func (m *Map) addPart(b sdlcp.Block, isSlack bool) part {
	p := part{cone: b.Cone, variable: noVariable, isSlack: isSlack}
	if !isSlack || b.Cone == sdlcp.Free {
		p.variable = m.m
		m.m += b.Dimension()
	}
	if isSlack && b.Cone == sdlcp.Free {
		b.Cone = sdlcp.Zero
	}
	p.site = site{Block: simplest(b), pairs: m.pairs}
	switch shape := p.shape(); shape.Cone {
	case sdlcp.Zero, sdlcp.Nonnegative:
		if shape.Cone == sdlcp.Nonnegative {
			p.block = linearBlock
		}
		p.first = int32(m.blocks[p.block].Size)
		m.blocks[p.block].Size += shape.Size
	default:
		p.block = int32(len(m.blocks))
		m.blocks = append(memory.Reserve(m.blocks, 1), shape)
	}
	return p
}

func (m *Map) dropEmptyBlocks() {
	// There is a block besides the equalities, if only to say that 0 ≥ 0.
	if len(m.blocks) == linearBlock+1 {
		m.blocks[linearBlock].Size = max(m.blocks[linearBlock].Size, 1)
	}
	for _, block := range [...]int{linearBlock, zeroBlock} {
		if m.blocks[block].Size > 0 {
			continue
		}
		m.blocks = slices.Delete(m.blocks, block, block+1)
		for k := range m.parts {
			if int(m.parts[k].block) > block {
				m.parts[k].block--
			}
		}
	}
}

// Dualised reports whether the primal of the standard form is the problem's dual.
func (m *Map) Dualised() bool { return m != nil && m.dualised }

// Negated reports whether the objectives of the standard form are minus the problem's.
func (m *Map) Negated() bool { return m != nil && m.maximise != m.dualised }

// Shape returns the standard form without its data.
func (m *Map) Shape(problem sdlcp.Problem) sdlcp.Problem {
	if m == nil {
		return problem
	}
	return shape{m}
}

type shape struct{ m *Map }

func (s shape) Structure() []sdlcp.Block { return s.m.blocks }
func (s shape) M() int                   { return s.m.m }
func (s shape) N() int                   { return (&sdlcp.Conic{Blocks: s.m.blocks}).N() }
func (shape) Nonzeros() int              { return 0 }

// Embedded lists the blocks of the standard form that hold Hermitian matrices.
func (m *Map) Embedded() (blocks []int) {
	for k := 0; m != nil && k < len(m.parts); k++ {
		if m.parts[k].Cone == sdlcp.Hermitian {
			blocks = append(blocks, int(m.parts[k].block))
		}
	}
	return blocks
}

// CheckLimits refuses a problem whose standard form would be too large.
func CheckLimits(p sdlcp.Problem) error {
	m := ForFiles(p)
	if m == nil {
		return nil
	}
	form, dense := m.Shape(p), 0
	for _, b := range form.Structure() {
		if !b.IsVector() {
			dense = max(dense, b.Size)
		}
	}
	for _, size := range [...]struct {
		what         string
		count, limit int
	}{
		{"variables", form.M(), sdlcp.MaxVariables},
		{"blocks", len(form.Structure()), sdlcp.MaxBlocks},
		{"rows", form.N(), sdlcp.MaxOrder},
		{"rows in one real matrix", dense, sdlcp.MaxDenseOrder},
	} {
		if size.count > size.limit {
			return fmt.Errorf("as an SDP the model has %d %s, and the limit is %d", size.count, size.what, size.limit)
		}
	}
	return nil
}

// variableOf returns the index of the variable that holds a position.
func (p part) variableOf(at sdlcp.Position) int { return p.variable + sdlcp.Rank(p.Block, at) }

// share is a position's value over that of its variable.
func share(at sdlcp.Position) factor {
	if at.Row != at.Col {
		return half
	}
	return 1
}
