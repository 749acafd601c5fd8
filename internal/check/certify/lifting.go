package certify

import (
	"context"
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
)

// Dixon's method solves A·y = b in fractions with one factorisation, modulo a prime p. Each solve with it gives the next
// digit of y in base p. Once there are enough, Euclid's algorithm finds the fractions that have those digits.

const (
	// The fractions are first sought after firstDigits, and then whenever there are half as many again.
	firstDigits = 4
	// mostLifting bounds the products of all the solves, and mostAnswerBits the length of all the fractions.
	mostLifting, mostAnswerBits = 2e10, 1e9
)

// wholeRow is an equation in whole numbers.
type wholeRow struct {
	columns []int
	factors []*big.Int
	side    *big.Int
}

// less sets dst to dst − row·y.
func (r wholeRow) less(dst *big.Int, y []big.Int) {
	var term big.Int
	for k, column := range r.columns {
		dst.Sub(dst, term.Mul(r.factors[k], &y[column]))
	}
}

// solveExactly solves a square system whose leading minors are not zero.
func solveExactly(ctx context.Context, square []equation) ([]proof.Number, error) {
	rows, scale := inWholeNumbers(square)
	n, factors := len(rows), factorModulo(ctx, rows)
	prime, modulus := big.NewInt(proof.Prime), big.NewInt(1)
	residuals, digits, lifted, words := make([]big.Int, n), make([]big.Int, n), make([]big.Int, n), make([]uint64, n)
	for i, r := range rows {
		residuals[i].Set(r.side)
	}
	var term big.Int
	for count, due := 1, firstDigits; ctx.Err() == nil; count++ {
		if float64(count)*float64(n)*float64(n) > mostLifting || float64(modulus.BitLen())*float64(n) > mostAnswerBits || factors.isSingular() {
			return nil, errEntangled
		}
		for i := range words {
			words[i] = proof.Residue(&residuals[i])
		}
		factors.solve(words)
		for i, word := range words {
			lifted[i].Add(&lifted[i], term.Mul(digits[i].SetUint64(word), modulus))
		}
		for i, r := range rows {
			r.less(&residuals[i], digits)
			residuals[i].Quo(&residuals[i], prime)
		}
		modulus.Mul(modulus, prime)
		if count < due {
			continue
		}
		due += due / 2
		if above, below := fractions(lifted, modulus); below != nil && solves(rows, above, below) {
			below.Mul(below, scale)
			solution := make([]proof.Number, n)
			for i := range solution {
				solution[i] = proof.Fraction(&above[i], below)
			}
			return solution, nil
		}
	}
	return nil, ctx.Err()
}

// inWholeNumbers returns equations whose solution is scale times that of the given ones.
func inWholeNumbers(square []equation) (rows []wholeRow, scale *big.Int) {
	rows, scale = make([]wholeRow, len(square)), big.NewInt(1)
	sides := make([]*big.Rat, len(square))
	for i, e := range square {
		multiple := big.NewInt(1)
		for _, t := range e.terms {
			_, q := t.factor.Parts()
			include(multiple, q)
		}
		for _, t := range e.terms {
			p, q := t.factor.Parts()
			rows[i].columns = append(rows[i].columns, t.unknown)
			rows[i].factors = append(rows[i].factors, timesFraction(multiple, p, q))
		}
		sides[i] = e.constant.Neg().Rat()
		sides[i].Mul(sides[i], new(big.Rat).SetInt(multiple))
		include(scale, sides[i].Denom())
	}
	for i, side := range sides {
		rows[i].side = timesFraction(scale, side.Num(), side.Denom())
	}
	return rows, scale
}

// include raises a multiple to its least common multiple with q.
func include(multiple, q *big.Int) {
	if new(big.Int).Rem(multiple, q).Sign() != 0 {
		common := new(big.Int).GCD(nil, nil, multiple, q)
		multiple.Mul(multiple, common.Quo(q, common))
	}
}

// timesFraction returns multiple·p/q, for a q that divides the multiple.
func timesFraction(multiple, p, q *big.Int) *big.Int {
	whole := new(big.Int).Quo(multiple, q)
	return whole.Mul(whole, p)
}

// solves reports whether the fractions above/below meet every row.
func solves(rows []wholeRow, above []big.Int, below *big.Int) bool {
	var rest big.Int
	for _, r := range rows {
		r.less(rest.Mul(r.side, below), above)
		if rest.Sign() != 0 {
			return false
		}
	}
	return true
}

// fractions returns the numerators and the common denominator of fractions that have the given residues, with both
// parts below the root of half the modulus. The denominator is nil if there are no such fractions.
func fractions(residues []big.Int, modulus *big.Int) (above []big.Int, below *big.Int) {
	limit := (modulus.BitLen() - 2) / 2
	above, below = make([]big.Int, len(residues)), big.NewInt(1)
	var quotient, term big.Int
	for i := range residues {
		// Each remainder is its cofactor times the residue. With most of the denominator known, few steps are left.
		remainder, earlier := new(big.Int).Mod(term.Mul(&residues[i], below), modulus), new(big.Int).Set(modulus)
		cofactor, earlierCofactor := big.NewInt(1), new(big.Int)
		for remainder.BitLen() > limit {
			quotient.QuoRem(earlier, remainder, earlier)
			earlierCofactor.Sub(earlierCofactor, term.Mul(&quotient, cofactor))
			remainder, earlier, cofactor, earlierCofactor = earlier, remainder, earlierCofactor, cofactor
		}
		if cofactor.Sign() < 0 {
			remainder.Neg(remainder)
			cofactor.Neg(cofactor)
		}
		above[i].Set(remainder)
		below.Mul(below, cofactor)
		if below.BitLen() > limit {
			return nil, nil
		}
		for k := 0; k < i && cofactor.BitLen() > 1; k++ {
			above[k].Mul(&above[k], cofactor)
		}
	}
	return above, below
}
