package cbf

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// shape is what a section's lines name among the constraints, or among the variables.
type shape uint8

const (
	absent shape = iota
	scalar
	matrix
)

// layout describes a section of data. Its lines have an index for each side that
// is not absent, then a row and a column if one is a matrix, and then the value.
type layout struct {
	keyword              string
	constraint, variable shape
}

var (
	objectiveLayouts  = []layout{{"OBJFCOORD", absent, matrix}, {"OBJACOORD", absent, scalar}}
	constraintLayouts = []layout{
		{"FCOORD", scalar, matrix}, {"ACOORD", scalar, scalar}, {"BCOORD", scalar, absent},
		{"HCOORD", matrix, scalar}, {"DCOORD", matrix, absent},
	}
)

// The indices of a coordinate, in the order of a line.
const (
	atConstraint = iota
	atVariable
	atRow
	atCol
	mostIndices
)

// slots lists the indices that a line has.
func (l layout) slots() (slots []int) {
	if l.constraint != absent {
		slots = append(slots, atConstraint)
	}
	if l.variable != absent {
		slots = append(slots, atVariable)
	}
	if l.constraint == matrix || l.variable == matrix {
		slots = append(slots, atRow, atCol)
	}
	return slots
}

// coordinate is a line of data. The indices that it lacks are zero.
type coordinate struct {
	at    [mostIndices]int32
	value textfile.Datum
	line  int
}

// table is a section of data, with each place at most once and no zeros.
type table struct {
	layout
	entries []coordinate
}

func (s *side) axis(of shape) axis {
	if of == matrix {
		return s.matrixAxis()
	}
	return s.scalarAxis()
}

// coordinates reads a section of data.
func (p *parser) coordinates(l layout) error {
	count, err := p.count()
	if err != nil {
		return err
	}
	axes := [mostIndices]axis{p.constraints.axis(l.constraint), p.variables.axis(l.variable), {name: "the row"}, {name: "the column"}}
	slots := l.slots()
	var names []string
	for _, slot := range slots {
		names = append(names, axes[slot].name)
	}
	t := table{layout: l}
	err = p.body(count, append(names, "the value"), func() (err error) {
		c := coordinate{line: p.Line}
		for i, slot := range slots {
			if slot >= atRow {
				axes[slot].length = p.order(l, c)
			}
			c.at[slot], err = p.index(p.words[i], axes[slot])
			if err != nil {
				return err
			}
		}
		c.value, err = p.Datum(p.words[len(slots)])
		t.entries = append(roomFor(t.entries, count), c)
		return err
	})
	if err != nil {
		return err
	}
	t.entries, err = p.merge(t)
	p.tables = append(p.tables, t)
	return err
}

// roomFor makes room for one more entry. It grows towards the count announced, but to at most leap times
// the entries that have come, so that a false count costs little memory.
func roomFor(entries []coordinate, count int) []coordinate {
	const least, leap = 1024, 16
	if len(entries) < cap(entries) {
		return entries
	}
	return append(memory.Make[coordinate](min(count, max(least, leap*len(entries))))[:0], entries...)
}

// order is that of the matrix in which a coordinate lies.
func (p *parser) order(l layout, c coordinate) int {
	if l.constraint == matrix {
		return p.constraints.matrices[c.at[atConstraint]].Size
	}
	return p.variables.matrices[c.at[atVariable]].Size
}
