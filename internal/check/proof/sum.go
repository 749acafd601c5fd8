package proof

import "math/big"

// Sum adds numbers in place. The zero value is 0, and one must not be copied.
type Sum struct {
	digits, term, spare big.Int
	divisor             *big.Int
	power               int
}

// Reset sets it to n.
func (s *Sum) Reset(n Number) {
	s.digits.SetInt64(0)
	s.Add(n)
}

// Add adds n.
func (s *Sum) Add(n Number) {
	if n.digits != nil {
		s.term.Set(n.digits)
		s.addTerm(n.divisor, n.power)
	}
}

// AddProduct adds a·b.
func (s *Sum) AddProduct(a, b Number) {
	if a.digits != nil && b.digits != nil {
		s.term.Mul(a.digits, b.digits)
		s.addTerm(product(a.divisor, b.divisor), a.power+b.power)
	}
}

// Sign returns −1, 0 or 1.
func (s *Sum) Sign() int { return s.digits.Sign() }

// Number returns a copy.
func (s *Sum) Number() Number {
	if s.Sign() == 0 {
		return Number{}
	}
	return Number{new(big.Int).Set(&s.digits), s.divisor, s.power}
}

func (s *Sum) addTerm(divisor *big.Int, power int) {
	if s.Sign() == 0 {
		s.divisor, s.power = divisor, power
	}
	switch {
	case divisor == s.divisor:
	case divisor == nil:
		s.scale(&s.term, s.divisor)
	case s.divisor == nil:
		s.scale(&s.digits, divisor)
		s.divisor = divisor
	case divisor.Cmp(s.divisor) != 0:
		common := new(big.Int).GCD(nil, nil, divisor, s.divisor)
		s.scale(&s.term, new(big.Int).Quo(s.divisor, common))
		lacking := common.Quo(divisor, common)
		s.scale(&s.digits, lacking)
		s.divisor = product(s.divisor, lacking)
	}
	if power > s.power {
		s.scale(&s.term, tenTo(power-s.power))
	} else if power < s.power {
		s.scale(&s.digits, tenTo(s.power-power))
		s.power = power
	}
	s.digits.Add(&s.digits, &s.term)
}

// scale multiplies x in place. It goes through spare, since Mul allocates when its result is also an argument.
func (s *Sum) scale(x, factor *big.Int) { x.Set(s.spare.Mul(x, factor)) }
