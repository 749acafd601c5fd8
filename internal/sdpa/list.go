package sdpa

import "fmt"

// list passes the next count fields to take. They may run over several lines,
// and continued, unless nil, is called for each line after the first that they
// fill. The result is how many numbers were left over on a single line.
func (p *parser) list(what string, count int, continued func(), take func(field []byte) error) (int, error) {
	first := 0
	for taken := 0; taken < count; {
		if !p.scanData() {
			return 0, p.EndsBefore(fmt.Sprintf("the last of the %d %s, after %d of them", count, what, taken))
		}
		if taken == 0 {
			first = p.Line
		}
		f := split(p.Text)
		n, err := takeFields(&f, count-taken, take)
		if err != nil {
			return 0, err
		}
		if taken+n < count && f.overflowed() {
			return 0, p.Errorf("one of the %s is %s", what, fortranStars)
		}
		surplus, err := p.surplus(f)
		switch {
		case err != nil:
			return 0, err
		case surplus > 0 && taken > 0:
			return 0, p.ErrorAt(first, fmt.Sprintf(
				"expected %d %s but found %d, and line %d has too many numbers to be the rest", count, what, taken, p.Line))
		case surplus > 0:
			return surplus, nil
		case taken > 0 && continued != nil:
			continued()
		}
		taken += n
	}
	return 0, nil
}

const fortranStars = "a row of stars, which Fortran prints for a number too wide for its format"

func takeFields(f *fields, most int, take func(field []byte) error) (int, error) {
	for n := range most {
		field := f.next()
		if field == nil {
			return n, nil
		}
		if err := take(field); err != nil {
			return n, err
		}
	}
	return most, nil
}

// surplus counts the numbers in f, up to a label.
func (p *parser) surplus(f fields) (int, error) {
	n := 0
	for field := f.next(); field != nil && !isLabel(field); field = f.next() {
		if _, err := p.Datum(field); err != nil {
			return 0, err
		}
		n++
	}
	return n, nil
}

// ignoreSurplus lets a line be too long, as Coq's cost line is, unless that may come from splitting 0,5 in two.
func (p *parser) ignoreSurplus(what string, want, surplus int) error {
	if surplus == 0 {
		return nil
	}
	mismatch := fmt.Sprintf("expected %d %s but found %d", want, what, want+surplus)
	if hasDecimalComma(p.Text) {
		return p.Errorf("%s; %s", mismatch, commaAdvice)
	}
	p.WarnAt(p.Line, mismatch+"; the rest are ignored")
	return nil
}

const commaAdvice = "a comma separates numbers, so write a decimal comma as a point"
