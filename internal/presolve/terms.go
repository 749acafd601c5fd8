package presolve

import (
	"cmp"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

// roundingErrors is how many roundings of its terms a sum may amount to and still count as zero.
const roundingErrors = 16

// term is one contribution to an entry of a sparse vector or matrix.
type term[T any] struct {
	key   int64
	value T
}

// collect sorts terms by key and adds up those that share one, in place. It drops the sums that are mere rounding.
func collect[T any](e *linalg.Engine[T], terms []term[T]) []term[T] {
	slices.SortStableFunc(terms, func(a, b term[T]) int { return cmp.Compare(a.key, b.key) })
	sums, noise := terms[:0], e.Mul(e.From(roundingErrors), e.Epsilon())
	for k := 0; k < len(terms); {
		sum, size := terms[k], e.Abs(terms[k].value)
		k++
		for ; k < len(terms) && terms[k].key == sum.key; k++ {
			sum.value = e.Add(sum.value, terms[k].value)
			size = e.Add(size, e.Abs(terms[k].value))
		}
		if e.Less(e.Mul(noise, size), e.Abs(sum.value)) {
			sums = append(sums, sum)
		}
	}
	return sums
}

// keyOf packs a pair, with the first above the second, so that keys sort as pairs do.
func keyOf(first, second int32) int64 { return int64(first)<<32 | int64(second) }

// pairOf undoes keyOf.
func pairOf(key int64) (first, second int32) { return int32(key >> 32), int32(key) }

// hashMultiplier is 2^64 over the golden ratio, which spreads nearby keys over the high bits of a product.
const hashMultiplier = 0x9e3779b97f4a7c15

// withKey returns the hash of a list of keys, given that of all but the last.
func withKey(hash uint64, key int64) uint64 { return (hash + uint64(key) + 1) * hashMultiplier }
