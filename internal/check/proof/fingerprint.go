package proof

import (
	"math/big"
	"math/bits"
)

// Fingerprints catch slips, such as a changed digit or the wrong file. No theorem rests on them.

// Prime is 2^55 − 55. A byte can be appended to a residue within a word.
const Prime = 1<<55 - 55

// MulMod returns a·b modulo Prime.
func MulMod(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return bits.Rem64(high, low, Prime)
}

// Residue returns x modulo Prime.
func Residue(x *big.Int) uint64 {
	if x.IsInt64() {
		return uint64(x.Int64()%Prime+Prime) % Prime
	}
	return new(big.Int).Mod(x, big.NewInt(Prime)).Uint64()
}

// InverseMod returns 1/a modulo Prime, or 0 for 0.
func InverseMod(a uint64) uint64 {
	inverse := new(big.Int)
	inverse.ModInverse(new(big.Int).SetUint64(a), big.NewInt(Prime))
	return inverse.Uint64()
}

// fingerprint sums the data modulo Prime, each times the cube of a number that is made from its place.
func (p *Problem) fingerprint() (sum uint64) {
	const base = 1<<31 - 1
	inverses := map[uint64]uint64{}
	add := func(value Number, indices ...int) {
		var place uint64
		for _, index := range indices {
			place = (MulMod(place, base) + uint64(index)) % Prime
		}
		above, below := value.Parts()
		divisor := Residue(below)
		if divisor == 0 {
			// The prime has no inverse, so it is left out of the denominator in lowest terms.
			lowest := value.Rat()
			above, below = lowest.Num(), lowest.Denom()
			for divisor = Residue(below); divisor == 0; divisor = Residue(below) {
				below.Quo(below, big.NewInt(Prime))
			}
		}
		if inverses[divisor] == 0 {
			inverses[divisor] = InverseMod(divisor)
		}
		sum = (sum + MulMod(MulMod(Residue(above), inverses[divisor]), MulMod(place, MulMod(place, place)))) % Prime
	}
	for b, block := range p.Blocks {
		add(Integer(int64(block.Size)), int(block.Cone), b+1, 0, 0)
	}
	for i, cost := range p.Cost {
		add(cost, i+1, 0, 0, 0)
	}
	for k, f := range p.F {
		for _, e := range f {
			add(e.Value, k, int(e.Block)+1, int(e.Row)+1, int(e.Col)+1)
		}
	}
	return sum
}

// seal is the words of a file, each followed by a space, as one number in base 256, modulo Prime.
type seal uint64

func (s *seal) add(word []byte) {
	for _, c := range word {
		*s = (*s<<8 | seal(c)) % Prime
	}
	*s = (*s<<8 | ' ') % Prime
}
