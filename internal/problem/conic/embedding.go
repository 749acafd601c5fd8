package conic

import (
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Embedding says how a model lies in an SDP, and carries points between the two. It holds none of the data.
//
// One side of the model becomes the SDP's primal: its unknowns u, which are x or y, become the SDP's variables,
// and its slacks v, which are s or z, become rows of X. So do those unknowns that lie in a cone. The other side is read off Y.
type Embedding struct {
	// Maximise, Variables, Constraints and Format are the model's.
	Maximise               bool
	Variables, Constraints []Cone
	Format                 Format
	// Dualised tells that the SDP's primal is the model's dual.
	Dualised bool

	blocks           []sdlcp.Block
	m                int
	unknowns, slacks []part
}

// part is a cone of u or of v.
type part struct {
	site
	// variable is the first of the SDP's variables that hold the part's places, or noVariable. Each holds its
	// place times that place's weight in inner products, so that the data need no doubling.
	//
	// Every unknown has them. So has a free slack, which is then tied to its value by rows of the Zero cone.
	variable int
}

const noVariable = -1

// Negated reports whether the SDP's objectives are minus the model's.
func (e *Embedding) Negated() bool { return e.Maximise != e.Dualised }

// Size counts the model's variables and the rows of its constraints, as M and N do those of an SDP.
func (e *Embedding) Size() (m, n int) {
	for _, c := range e.Constraints {
		n += c.Size
	}
	return Dimension(e.Variables), n
}

// prefersDual compares the orders of the Newton systems, which have a row for each variable and each equality.
func prefersDual(m *Model) bool {
	order := func(unknowns, slacks []Cone) int {
		rows := Dimension(unknowns)
		for _, c := range slacks {
			if c.Kind == Zero || c.Kind == Free {
				rows += c.Size
			}
		}
		return rows
	}
	return order(m.Constraints, m.Variables) < order(m.Variables, m.Constraints)
}

func embed(m *Model, side Minimisation) (*Embedding, error) {
	e := &Embedding{Maximise: m.Maximise, Variables: m.Variables, Constraints: m.Constraints, Format: m.Notation.Format, Dualised: side.Dual}
	e.blocks = []sdlcp.Block{linearBlock: {Cone: sdlcp.Nonnegative}}
	e.unknowns, e.slacks = memory.Make[part](len(side.Unknowns)), memory.Make[part](len(side.Slacks))
	for i, c := range side.Unknowns {
		e.unknowns[i] = part{e.addRows(c), e.addVariables(c)}
	}
	for i, c := range side.Slacks {
		if c.Kind == Free {
			e.slacks[i] = part{e.addRows(Cone{Zero, c.Size}), e.addVariables(c)}
		} else {
			e.slacks[i] = part{e.addRows(c), noVariable}
		}
	}
	// An SDP has a block, if only to say that 0 ≥ 0.
	if len(e.blocks) == 1 {
		e.blocks[linearBlock].Size = max(e.blocks[linearBlock].Size, 1)
	}
	if e.blocks[linearBlock].Size == 0 {
		e.dropLinearBlock()
	}
	return e, e.withinLimits()
}

func (e *Embedding) addVariables(c Cone) (first int) {
	first = e.m
	e.m += c.Dimension()
	return first
}

func (e *Embedding) addRows(c Cone) site {
	s := site{Cone: simplest(c)}
	shape := s.shape()
	if shape.IsVector() && shape.Cone != sdlcp.SecondOrder {
		s.block, s.first = linearBlock, int32(e.blocks[linearBlock].Size)
		e.blocks[linearBlock].Size += shape.Size
		return s
	}
	s.block = int32(len(e.blocks))
	e.blocks = append(memory.Reserve(e.blocks, 1), shape)
	return s
}

func (e *Embedding) dropLinearBlock() {
	e.blocks = e.blocks[1:]
	for _, parts := range [...][]part{e.unknowns, e.slacks} {
		for i := range parts {
			parts[i].block--
		}
	}
}

func (e *Embedding) withinLimits() error {
	order, dense := 0, 0
	for _, b := range e.blocks {
		order += b.Size
		if !b.IsVector() {
			dense = max(dense, b.Size)
		}
	}
	for _, size := range [...]struct {
		what         string
		count, limit int
	}{
		{"variables", e.m, sdlcp.MaxVariables},
		{"blocks", len(e.blocks), sdlcp.MaxBlocks},
		{"rows", order, sdlcp.MaxOrder},
		{"rows in one real matrix", dense, sdlcp.MaxDenseOrder},
	} {
		if size.count > size.limit {
			return fmt.Errorf("as an SDP the model has %d %s, and the limit is %d", size.count, size.what, size.limit)
		}
	}
	return nil
}

// variableOf returns the index of the SDP's variable that holds a place.
func (p part) variableOf(at Place) int { return p.variable + p.Rank(at) }

// share is a place's value over that of its variable.
func share(at Place) factor {
	if at.Row != at.Col {
		return half
	}
	return 1
}
