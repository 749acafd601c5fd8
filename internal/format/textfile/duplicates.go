package textfile

import (
	"fmt"
	"math"
	"strings"
)

// Mention is the value that one line gives to a place.
type Mention struct {
	// Imaginary belongs to the entry in the upper triangle, whichever was given.
	Real, Imaginary Datum
	// Lower tells that the line names an entry below a matrix's diagonal.
	Lower bool
	Line  int
}

// Describer names a place by the indices that the file uses, in either triangle.
type Describer func(lower bool) string

// Settle reduces the mentions of one place, which are in the order of their lines, to one. Each
// triangle is settled by itself first, so that a matrix written out in full is never doubled.
func (s *Scanner) Settle(mentions []Mention, describe Describer) (Mention, error) {
	var given, mirrored []Mention
	for _, m := range mentions {
		if m.Lower == mentions[0].Lower {
			given = append(given, m)
		} else {
			mirrored = append(mirrored, m)
		}
	}
	first, err := s.combine(given, describe)
	if err != nil || len(mirrored) == 0 {
		return first, err
	}
	mirror, err := s.combine(mirrored, describe)
	switch {
	case err != nil:
		return Mention{}, err
	case s.Equal(first.Real, mirror.Real) && s.Equal(first.Imaginary, mirror.Imaginary):
		agreement := "the same value"
		if !first.Imaginary.IsZero() {
			agreement = "conjugate values"
		}
		s.WarnAt(max(first.Line, mirror.Line), "entries (i, j) and (j, i) are both given, with "+agreement+", and count once")
		return first, nil
	case mirror.Line < first.Line:
		first, mirror = mirror, first
	}
	return s.combine([]Mention{first, mirror}, describe)
}

// combine applies the user's choice.
func (s *Scanner) combine(mentions []Mention, describe Describer) (Mention, error) {
	advice := "; --duplicates sum adds them, and --duplicates last keeps the last"
	if s.Peer != NoPeer {
		advice = "; sdlcpsolve convert --duplicates sum or --duplicates last rewrites the file"
	}
	earlier, later := mentions[0], mentions[len(mentions)-1]
	var fault string
	switch {
	case len(mentions) == 1, s.Duplicates == LastDuplicate:
		return later, nil
	case s.Duplicates == SumDuplicates:
		total, err := s.total(mentions)
		if !math.IsInf(total.Real.Float, 0) && !math.IsInf(total.Imaginary.Float, 0) {
			return total, err
		}
		fault = fmt.Sprintf("and the one on line %d add up to more than double precision holds", earlier.Line)
	case earlier.Lower == later.Lower:
		later = mentions[1]
		fault = fmt.Sprintf("was already given on line %d%s", earlier.Line, advice)
	default:
		fault = fmt.Sprintf("is %s, but its mirror image on line %d is %s", s.showAsGiven(later), earlier.Line, s.showAsGiven(earlier))
		if !later.Imaginary.IsZero() || !earlier.Imaginary.IsZero() {
			fault += ", which is not its conjugate"
		}
		fault += advice
	}
	return Mention{}, s.ErrorAt(later.Line, describe(later.Lower)+" "+fault)
}

// total returns the last mention, with the sum of all for its value.
func (s *Scanner) total(mentions []Mention) (total Mention, err error) {
	var reals, imaginaries []Datum
	for _, m := range mentions {
		reals = append(reals, m.Real)
		if !m.Imaginary.IsZero() {
			imaginaries = append(imaginaries, m.Imaginary)
		}
	}
	total = mentions[len(mentions)-1]
	total.Real, err = s.sum(reals)
	if err == nil && imaginaries != nil {
		total.Imaginary, err = s.sum(imaginaries)
	}
	return total, err
}

func (s *Scanner) showAsGiven(m Mention) string {
	if m.Imaginary.IsZero() {
		return s.Show(m.Real)
	}
	magnitude, negative := strings.CutPrefix(strings.TrimPrefix(s.Show(m.Imaginary), "+"), "-")
	sign := "+"
	if negative != m.Lower {
		sign = "-"
	}
	return s.Show(m.Real) + sign + magnitude + "j"
}
