package prove

import (
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
)

// Dixon's method solves A·y = b in fractions with one factorisation, modulo a prime p. Each solve with it gives the next
// digit of y in base p. Once there are enough, Euclid's algorithm finds the fractions that have those digits.

// The fractions are first sought after firstDigits, and then whenever there are half as many again. Together they may have mostAnswerBits.
const firstDigits, mostAnswerBits = 4, 1e9

// wholeRow is an equation in whole numbers.
type wholeRow struct {
	columns []int
	factors []*big.Int
	side    *big.Int
}

// inWholeNumbers returns the terms of an equation that may change, times their common denominator, and that multiple.
func inWholeNumbers(e equation, fixed []bool) (r wholeRow, multiple *big.Int) {
	multiple = big.NewInt(1)
	for _, t := range e.terms {
		_, q := t.factor.Parts()
		include(multiple, q)
	}
	for _, t := range e.terms {
		if p, q := t.factor.Parts(); !fixed[t.unknown] {
			r.columns, r.factors = append(r.columns, t.unknown), append(r.factors, timesFraction(multiple, p, q))
		}
	}
	return r, multiple
}

// less sets dst to dst − row·y.
func (r wholeRow) less(dst *big.Int, y []big.Int) {
	var term big.Int
	for k, column := range r.columns {
		dst.Sub(dst, term.Mul(r.factors[k], &y[column]))
	}
}

// lift solves a square system with the given right-hand sides, from its factors.
func lift(rows []wholeRow, sides []*big.Rat, factors modularLU, work *budget) ([]proof.Number, error) {
	scale := big.NewInt(1)
	for _, side := range sides {
		include(scale, side.Denom())
	}
	n, prime, modulus, digitWork := len(rows), big.NewInt(proof.Prime), big.NewInt(1), 0
	residuals, digits, lifted, words := make([]big.Int, n), make([]big.Int, n), make([]big.Int, n), make([]uint64, n)
	for i, r := range rows {
		rows[i].side = timesFraction(scale, sides[i].Num(), sides[i].Denom())
		residuals[i].Set(rows[i].side)
		digitWork += len(factors[i].lower) + len(factors[i].upper) + fractionWork*(len(r.columns)+4)
	}
	var term big.Int
	for count, due := 1, firstDigits; float64(modulus.BitLen())*float64(n) <= mostAnswerBits; count++ {
		// Finding the fractions takes several products of their length, which each digit pays its share of.
		if err := work.spend(digitWork + fractionWork*n*count/4); err != nil {
			return nil, err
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
	return nil, errBudget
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
