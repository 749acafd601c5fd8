package answer

import (
	"fmt"
	"math"
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

const otherProblem = "is this a point of another problem?"

// load sets the part's numbers from the file, which may leave out a part that has none.
func (p part) load(file source, d *textfile.Diagnostics) error {
	if !file.has(p.name) {
		if len(p.arrays) == 0 || p.arrays[0].length() == 0 {
			return nil
		}
		return fmt.Errorf("found no %s; is this a solution file, and of this problem?", p.name)
	}
	if !p.isList {
		given, err := file.vector(p.name)
		if err != nil {
			return err
		}
		return p.arrays[0].load(given, p.name, d)
	}
	blocks, err := file.list(p.name)
	if err == nil && len(blocks) != len(p.arrays) {
		err = fmt.Errorf("expected %d blocks of %s but found %d; %s", len(p.arrays), p.name, len(blocks), otherProblem)
	}
	for i := 0; err == nil && i < len(blocks); i++ {
		err = p.arrays[i].load(blocks[i], blockName(p.name, i), d)
	}
	return err
}

func blockName(name string, index int) string { return fmt.Sprintf("block %d of %s", index+1, name) }

// load takes the Hermitian part of what is given.
func (a array) load(given elements, name string, d *textfile.Diagnostics) error {
	if len(given.re) != a.length() || given.im != nil && len(given.im) != a.length() {
		found := len(given.re)
		if found == a.length() {
			found = len(given.im)
		}
		return fmt.Errorf("expected %d values in %s but found %d; %s", a.length(), name, found, otherProblem)
	}
	var largest, lost float64
	for _, mirrored := range [...]bool{false, true} {
		for k, re := range given.re {
			c := a.cell(k)
			if c.mirrored != mirrored {
				continue
			}
			var im number.Number
			if given.im != nil {
				im = given.im[k]
			}
			size := math.Hypot(re.Float64(), im.Float64())
			if !(size <= math.MaxFloat64) {
				return fmt.Errorf("value %d of %s is not a finite number", k+1, name)
			}
			largest, lost = max(largest, size), max(lost, c.take(re, im))
		}
	}
	// rounding is far above what arithmetic in double precision leaves.
	const rounding = 1e-10
	if lost > rounding*largest {
		d.WarnAt(0, name+" is not symmetric, or not real where it must be; only the part that is so is read")
	}
	return nil
}

// take stores a value, or for a mirrored cell the mean with what is there. It returns the size of what that discards.
func (c cell) take(re, im number.Number) (lost float64) {
	store := func(target *number.Number, value number.Number) {
		if c.mirrored {
			lost = max(lost, math.Abs(target.Float64()-value.Float64()))
			value = mean(*target, value)
		}
		*target = value
	}
	store(c.re, re)
	switch {
	case c.im == nil:
		lost = max(lost, math.Abs(im.Float64()))
	case c.mirrored:
		store(c.im, im.Neg())
	default:
		store(c.im, im)
	}
	return lost
}

func mean(a, b number.Number) number.Number {
	if a == b {
		return a
	}
	if number.Wide(a) == nil && number.Wide(b) == nil {
		return number.Of(a.Float64()/2 + b.Float64()/2)
	}
	sum := new(big.Float).Add(a.Big(), b.Big())
	return number.OfBig(sum.SetMantExp(sum, -1))
}
