package sedumi

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Write writes At, b, c and K. A constraint that is no equation gets a slack, and a constant in
// the objective gets a variable that is held at 1. Caveats says what else changes.
func Write(w io.Writer, m *sdlcp.Triplets) error {
	p := minimisationOf(m, writesDual(m))
	s := arrange(p, p.OffsetSign*m.Offset.Float)
	if max(s.x.Len(), s.equations) > math.MaxInt32 {
		return fmt.Errorf("SeDuMi's form has %d variables and %d equations, and a MAT file has room for %d", s.x.Len(), s.equations, math.MaxInt32)
	}
	return matfile.Write(w, []matfile.Variable{
		{Name: "At", Array: matfile.NewSparse(s.x.Len(), s.equations, s.matrix(p))},
		{Name: "b", Array: matfile.NewSparse(s.equations, 1, s.rightSide(p))},
		{Name: "c", Array: matfile.NewSparse(s.x.Len(), 1, s.cost(p))},
		{Name: "K", Array: s.record()},
	}, matfile.Encoding{Compressed: true})
}

// dropped marks a cone with no place in SeDuMi's form: variables that are zero, or constraints that are free.
const dropped = -1

// standard lays a minimisation out in SeDuMi's form.
type standard struct {
	x *Vector
	// positions has the cone of x for each cone of variables, then for each slack, and last for the constant 1.
	positions []int
	// firstRows has the first equation of each cone of constraints. That of the constant 1 is the last of all.
	firstRows []int
	equations int
	// offset is the objective's constant.
	offset float64
}

func arrange(p minimisation, offset float64) *standard {
	s := &standard{offset: offset}
	cones := slices.Concat(p.Unknowns, p.Slacks, []sdlcp.Block{{Cone: sdlcp.Zero, Size: 1}})
	for k, cone := range p.Slacks {
		if cone.Cone == sdlcp.Free {
			cones[len(p.Unknowns)+k].Cone = sdlcp.Zero
			s.firstRows = append(s.firstRows, dropped)
		} else {
			s.firstRows = append(s.firstRows, s.equations)
			s.equations += cone.Dimension()
		}
	}
	if s.offset != 0 {
		cones[len(cones)-1].Cone = sdlcp.Free
		s.equations++
	}
	s.positions = slices.Repeat([]int{dropped}, len(cones))
	var shape []sdlcp.Block
	for _, field := range coneFields {
		for k, cone := range cones {
			if field.holds(cone.Cone) {
				s.positions[k], shape = len(shape), append(shape, cone)
			}
		}
	}
	s.x = newVector(shape, nil)
	return s
}

func (f coneField) holds(kind sdlcp.Cone) bool {
	return kind == f.kind || kind.IsMatrix() && f.kind.IsMatrix() || kind == sdlcp.Nonpositive && f.kind == sdlcp.Nonnegative
}

// put appends the entries of a column that give a place of x this coefficient. The place's cone is a member of positions.
func (s *standard) put(entries []matfile.Entry, col int, p sdlcp.Position, coefficient float64) []matfile.Entry {
	k := s.positions[p.Block]
	if k == dropped {
		return entries
	}
	if s.x.shape[k].Cone == sdlcp.Nonpositive {
		coefficient = -coefficient
	}
	value, mirror := complex(coefficient, 0), complex(coefficient, 0)
	if p.Row > p.Col {
		value, mirror = complex(0, -coefficient), complex(0, coefficient)
	}
	entries = append(memory.Reserve(entries, 2), matfile.Entry{Row: s.x.index(place(k, int(p.Row), int(p.Col))), Col: col, Value: value})
	if p.Row != p.Col {
		entries = append(entries, matfile.Entry{Row: s.x.index(place(k, int(p.Col), int(p.Row))), Col: col, Value: mirror})
	}
	return entries
}

// one is the place of the constant 1.
func (s *standard) one() sdlcp.Position { return place(len(s.positions)-1, 0, 0) }

func (s *standard) row(p minimisation, constraint sdlcp.Position) (row int, kept bool) {
	first := s.firstRows[constraint.Block]
	return first + sdlcp.Rank(p.Slacks[constraint.Block], constraint), first != dropped
}

func (s *standard) matrix(p minimisation) (entries []matfile.Entry) {
	for _, c := range p.Matrix {
		if p.Dual {
			c.Constraint, c.Variable = c.Variable, c.Constraint
		}
		row, kept := s.row(p, c.Constraint)
		if kept {
			entries = s.put(entries, row, c.Variable, p.MatrixSign*c.Float)
		}
	}
	for k, cone := range p.Slacks {
		if cone.Cone == sdlcp.Free || cone.Cone == sdlcp.Zero {
			continue
		}
		row := s.firstRows[k]
		for slack := range sdlcp.ByColumns(cone, len(p.Unknowns)+k) {
			coefficient := -1.0
			if slack.Row != slack.Col {
				coefficient /= 2
			}
			entries = s.put(entries, row, slack, coefficient)
			row++
		}
	}
	return s.put(entries, s.equations-1, s.one(), 1)
}

func (s *standard) rightSide(p minimisation) (entries []matfile.Entry) {
	for _, t := range p.Constant {
		row, kept := s.row(p, t.Position)
		if kept {
			entries = append(entries, matfile.Entry{Row: row, Value: complex(-p.ConstantSign*t.Float, 0)})
		}
	}
	if s.offset != 0 {
		entries = append(entries, matfile.Entry{Row: s.equations - 1, Value: 1})
	}
	return entries
}

func (s *standard) cost(p minimisation) (entries []matfile.Entry) {
	for _, t := range p.Cost {
		entries = s.put(entries, 0, t.Position, p.CostSign*t.Float)
	}
	return s.put(entries, 0, s.one(), s.offset)
}

func (s *standard) record() *matfile.Array {
	var (
		fields    []matfile.Variable
		hermitian []float64
	)
	for _, field := range coneFields {
		var sizes []float64
		total := 0.0
		for _, cone := range s.x.shape {
			if field.holds(cone.Cone) {
				sizes, total = append(sizes, float64(cone.Size)), total+float64(cone.Size)
			}
			if field.holds(cone.Cone) && cone.Cone == sdlcp.Hermitian {
				hermitian = append(hermitian, float64(len(sizes)))
			}
		}
		if field.single {
			sizes = []float64{total}
		}
		fields = append(fields, matfile.Variable{Name: field.name, Array: matfile.Row(sizes...)})
	}
	if hermitian != nil {
		fields = append(fields, matfile.Variable{Name: complexS, Array: matfile.Row(hermitian...)})
	}
	return matfile.Record(fields...)
}
