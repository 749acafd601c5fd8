package prove

import (
	"bytes"
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
)

// A pivot may be 2^pivotSlack times smaller than the largest term of its equation, for the sake of sparsity.
const pivotSlack = 3

// eliminate meets some equations, which may depend on one another, by changing one unknown for each independent one.
func (s *system) eliminate(equations []equation, fixed []bool, uses []int32, work *budget) error {
	n := len(s.values)
	el := elimination{uses: uses, pivotOf: make([]int32, n), row: make([]accumulator, n), pending: make([]byte, len(equations))}
	slices.SortStableFunc(equations, func(a, b equation) int { return len(a.terms) - len(b.terms) })
	var square []wholeRow
	var sides []*big.Rat
	for _, e := range equations {
		r, multiple := inWholeNumbers(e, fixed)
		if err := work.spend(el.add(r, s.scales, s.largest(e)+multiple.BitLen())); err != nil {
			return err
		}
		if len(el.lu) > len(square) {
			square, sides = append(square, r), append(sides, s.residual(e).Mul(whole(multiple)).Neg().Rat())
		}
	}
	// Only the pivots change. They are numbered as their rows.
	for i, all := range square {
		square[i] = wholeRow{}
		for k, unknown := range all.columns {
			if at := el.pivotOf[unknown]; at > 0 {
				square[i].columns, square[i].factors = append(square[i].columns, int(at-1)), append(square[i].factors, all.factors[k])
			}
		}
		r := &el.lu[i]
		r.upper = slices.DeleteFunc(r.upper, func(u modularTerm) bool { return el.pivotOf[u.at] == 0 })
		for k, u := range r.upper {
			r.upper[k].at = el.pivotOf[u.at] - 1
		}
	}
	changes, err := lift(square, sides, el.lu, work)
	for i, change := range changes {
		unknown := el.lu[i].pivot
		s.values[unknown] = plusProduct(s.values[unknown], change, one)
	}
	return err
}

// elimination is sparse Gaussian elimination, row by row, in two arithmetics at once. That modulo
// the prime tells which entries are zero, and gives the factors. Floating point tells which pivots are large.
type elimination struct {
	lu modularLU
	// uses counts the equations that each unknown is in, and pivotOf has the row of lu that it is the pivot of, from 1.
	uses, pivotOf []int32
	// row is the equation being reduced. touched lists its unknowns, and pending marks the rows of lu that it has the pivots of.
	row     []accumulator
	touched []int32
	pending []byte
}

// modularLU is A = L·U modulo the prime, by rows, where U has a unit diagonal.
type modularLU []modularRow

type modularRow struct {
	// lower and upper leave out the diagonal, and inverse is that of L's entry there.
	lower, upper []modularTerm
	inverse      uint64
	pivot        int32
}

// modularTerm is an entry's residue, negated. In U it also has its value in floating point, with the unknowns scaled.
type modularTerm struct {
	at      int32
	value   float64
	residue uint64
}

// accumulator is a sum of up to 2^18 products of residues, beside its value in floating point.
type accumulator struct {
	high, low uint64
	value     float64
	isTouched bool
}

func (a *accumulator) addProduct(x, y uint64) {
	high, low := bits.Mul64(x, y)
	var carry uint64
	a.low, carry = bits.Add64(a.low, low, 0)
	a.high += high + carry
}

func (a *accumulator) residue() uint64 { return bits.Rem64(a.high, a.low, proof.Prime) }

func (el *elimination) touch(unknown int32) {
	el.row[unknown].isTouched, el.touched = true, append(el.touched, unknown)
	if at := el.pivotOf[unknown]; at > 0 {
		el.pending[at-1] = 1
	}
}

// add reduces an equation by the rows so far, and makes what is left, if anything, one more. It returns the work.
func (el *elimination) add(r wholeRow, scales []int, logSize int) (work int) {
	for k, unknown := range r.columns {
		el.touch(int32(unknown))
		el.row[unknown].low = proof.Residue(r.factors[k])
		el.row[unknown].value = approximate(whole(r.factors[k]), scales[unknown]-logSize)
	}
	var lower []modularTerm
	for k := 0; ; k++ {
		skip := bytes.IndexByte(el.pending[k:len(el.lu)], 1)
		if skip < 0 {
			break
		}
		k += skip
		earlier := el.lu[k]
		residue, value := el.row[earlier.pivot].residue(), el.row[earlier.pivot].value
		el.pending[k], el.row[earlier.pivot] = 0, accumulator{}
		if residue == 0 {
			continue
		}
		lower, work = append(lower, modularTerm{at: int32(k), residue: proof.Prime - residue}), work+2*len(earlier.upper)
		for _, u := range earlier.upper {
			a := &el.row[u.at]
			if !a.isTouched {
				el.touch(u.at)
			}
			a.addProduct(residue, u.residue)
			a.value -= value * u.value
		}
	}
	work += fractionWork * (4*len(r.columns) + len(el.touched))
	el.store(lower)
	return work
}

// store moves the reduced row to the factors. Its pivot is large, so that the correction is small, and of those is in the fewest equations.
func (el *elimination) store(lower []modularTerm) {
	upper, largest := make([]modularTerm, 0, len(el.touched)-len(lower)), 0.0
	for _, at := range el.touched {
		if residue := el.row[at].residue(); residue != 0 {
			upper, largest = append(upper, modularTerm{at, el.row[at].value, residue}), max(largest, math.Abs(el.row[at].value))
		}
		el.row[at] = accumulator{}
	}
	el.touched = el.touched[:0]
	if len(upper) == 0 {
		return
	}
	best := -1
	for k, u := range upper {
		if !(math.Abs(u.value) < largest/(1<<pivotSlack)) && (best < 0 || el.uses[u.at] < el.uses[upper[best].at]) {
			best = k
		}
	}
	pivot := upper[best]
	upper, inverse := slices.Delete(upper, best, best+1), proof.InverseMod(pivot.residue)
	for k, u := range upper {
		// Rounding may have left nothing of a row that is not zero.
		upper[k] = modularTerm{u.at, u.value / cmp.Or(pivot.value, 1), proof.MulMod(u.residue, proof.Prime-inverse)}
	}
	el.lu = append(el.lu, modularRow{lower, upper, inverse, pivot.at})
	el.pivotOf[pivot.at] = int32(len(el.lu))
}

// solve overwrites x with A⁻¹·x. The columns of U must be numbered as the rows.
func (lu modularLU) solve(x []uint64) {
	reduced := func(start uint64, terms []modularTerm) uint64 {
		sum := accumulator{low: start}
		for _, t := range terms {
			sum.addProduct(t.residue, x[t.at])
		}
		return sum.residue()
	}
	for i, r := range lu {
		x[i] = proof.MulMod(reduced(x[i], r.lower), r.inverse)
	}
	for i, r := range slices.Backward(lu) {
		x[i] = reduced(x[i], r.upper)
	}
}
