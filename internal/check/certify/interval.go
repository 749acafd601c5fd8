package certify

import (
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/prove"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// withOffset adds the problem's constant to an objective.
func withOffset(p *sdlcp.Conic, objective proof.Number) *big.Rat {
	sum := p.Decimals.Exact(p.OffsetDecimal, p.Offset)
	return sum.Add(sum, objective.Rat())
}

// Width returns the difference of two bounds over their mean magnitude, or over 1 if that is more. It is rounded up.
func Width(lower, upper *big.Rat) number.Number {
	const bits = 53
	mean := new(big.Rat).Add(new(big.Rat).Abs(lower), new(big.Rat).Abs(upper))
	mean.Quo(mean, big.NewRat(2, 1))
	width := new(big.Rat).Sub(upper, lower)
	if mean.Cmp(big.NewRat(1, 1)) > 0 {
		width.Quo(width, mean)
	}
	return number.OfBig(new(big.Float).SetPrec(bits).SetMode(big.ToPositiveInf).SetRat(width))
}

// holdsSimpleFraction reports whether an interval holds a fraction that is too simple to be chance.
// Of all intervals with the radius r, a share of about q²·r holds one whose denominator is q or less.
func holdsSimpleFraction(lower, upper *big.Rat) bool {
	chance := big.NewRat(1, 100)
	radius := new(big.Rat).Sub(upper, lower)
	radius.Quo(radius, big.NewRat(2, 1))
	q := new(big.Rat).SetInt(prove.Simplest(new(big.Rat).Add(lower, radius), radius).Denom())
	return q.Mul(q, q).Mul(q, radius).Cmp(chance) < 0
}
