package cbf

import (
	"slices"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// coneNames has CBF's name for each kind of cone of scalars.
var coneNames = [...]string{
	sdlcp.Free: "F", sdlcp.Zero: "L=", sdlcp.Nonnegative: "L+", sdlcp.Nonpositive: "L-", sdlcp.SecondOrder: "Q", sdlcp.Rotated: "QR",
}

const knownCones = "F, L=, L+, L-, Q and QR"

// side is the variables, or the constraints.
type side struct {
	noun, scalarKeyword, matrixKeyword string
	vectors, matrices                  []sdlcp.Block
	// starts has the index of each vector's first scalar, and scalars counts them all.
	starts  []int32
	scalars int
}

func (s *side) scalarAxis() axis { return axis{"the " + s.noun, s.scalars, s.scalarKeyword} }

func (s *side) matrixAxis() axis {
	return axis{"the matrix " + s.noun, len(s.matrices), s.matrixKeyword}
}

func (s *side) addVector(cone sdlcp.Block) {
	s.vectors = append(memory.Reserve(s.vectors, 1), cone)
	s.starts = append(memory.Reserve(s.starts, 1), int32(s.scalars))
	s.scalars += cone.Size
}

// scalarCones reads VAR or CON.
func (p *parser) scalarCones(s *side) error {
	names := []string{"the number of " + s.noun + "s", "the number of cones"}
	if err := p.next(names...); err != nil {
		return err
	}
	line := p.Line
	total, err := p.Whole(p.words[0], names[0], 0, sdlcp.MaxVariables)
	if err != nil {
		return err
	}
	count, err := p.Whole(p.words[1], names[1], 0, sdlcp.MaxBlocks)
	if err != nil {
		return err
	}
	err = p.body(count, []string{"a cone's name", "its size"}, func() error {
		cone, err := p.cone()
		switch {
		case err != nil:
			return err
		case s.scalars+cone.Size > total:
			return p.Errorf("the sizes of the cones add up to more than the %d %ss that line %d announces", total, s.noun, line)
		case cone.Size > 0:
			s.addVector(cone)
		}
		return nil
	})
	if err == nil && s.scalars < total {
		return p.Errorf("the sizes of the cones add up to %d, but line %d announces %d %ss", s.scalars, line, total, s.noun)
	}
	return err
}

func isCone(words [][]byte) bool { return slices.Contains(coneNames[:], upper(words[0])) }

func (p *parser) cone() (sdlcp.Block, error) {
	name := upper(p.words[0])
	known := slices.Index(coneNames[:], name)
	if known < 0 {
		family := familyOf(name)
		if family != "" {
			return sdlcp.Block{}, p.Errorf("%s cones (%s) are not supported, only %s", family, textfile.Quote(p.words[0]), knownCones)
		}
		return sdlcp.Block{}, p.Errorf("the cone %s is none of %s", textfile.Quote(p.words[0]), knownCones)
	}
	kind, least := sdlcp.Cone(known), 0
	switch kind {
	case sdlcp.SecondOrder:
		least = 1
	case sdlcp.Rotated:
		least = 2
	}
	size, err := p.Whole(p.words[1], "the size of a cone "+name, least, sdlcp.MaxVariables)
	return sdlcp.Block{Cone: kind, Size: size}, err
}

// familyOf names a cone that CBF has and the solver lacks. A star marks its dual, and "@k:" its parameters.
func familyOf(name string) string {
	switch strings.TrimSuffix(name[strings.IndexByte(name, ':')+1:], "*") {
	case "EXP":
		return "exponential"
	case "POW", "POWH":
		return "power"
	case "GMEAN", "GMEANABS":
		return "geometric-mean"
	case "ONENORM":
		return "1-norm"
	case "INFNORM":
		return "infinity-norm"
	case "SVECPSD":
		return "vectorised semidefinite"
	}
	return ""
}

// matrixCones reads PSDVAR or PSDCON.
func (p *parser) matrixCones(s *side) error {
	count, err := p.lone("the number of matrices", 0, sdlcp.MaxBlocks)
	if err != nil {
		return err
	}
	const what = "the order of a matrix"
	total := 0
	return p.body(count, []string{what}, func() error {
		order, err := p.Whole(p.words[0], what, 1, sdlcp.MaxDenseOrder)
		total += order
		if total > sdlcp.MaxOrder {
			return p.Errorf("the orders of the matrices add up to more than the limit of %d", sdlcp.MaxOrder)
		}
		s.matrices = append(memory.Reserve(s.matrices, 1), sdlcp.Block{Cone: sdlcp.Semidefinite, Size: order})
		return err
	})
}

// powerCones reads POWCONES or POW*CONES, and refuses any but an empty list.
func (p *parser) powerCones() error {
	names := []string{"the number of cones", "the number of their parameters"}
	if err := p.next(names...); err != nil {
		return err
	}
	for i, word := range p.words {
		count, err := p.Whole(word, names[i], 0, maxCount)
		if err != nil {
			return err
		}
		if count > 0 {
			return p.ErrorAt(p.seen[p.keyword], "power cones ("+p.keyword+") are not supported, only "+knownCones)
		}
	}
	return nil
}
