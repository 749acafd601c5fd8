package bigfloat

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// maxSpread is how many bits an entry's terms may lie below the scale of its row
// and column. Each bit lengthens the slices of all entries, so beyond it one is summed directly.
const maxSpread = 160

// A float64 holds integers of exactBits, and so the product of two slices of widestSlice bits.
const exactBits, widestSlice = 53, 26

// operand is a factor of a product, as lines (rows of the left, columns of the right) of depth entries.
type operand struct {
	data                    []Float
	lines, depth, gap, step int
}

func (o operand) line(i int) []Float { return o.data[i*o.gap:] }

func (o operand) part(i0, i1, k0, k1 int) operand {
	return operand{o.data[i0*o.gap+k0*o.step:], i1 - i0, k1 - k0, o.gap, o.step}
}

// slicer cuts the lines of an operand into whole numbers that float64 multiplies exactly.
type slicer struct {
	// Every magnitude in line i is below 2^tops[i].
	tops    []int
	storage []float64
}

// measure finds the tops, and returns the magnitudes relative to them.
func (s *slicer) measure(o operand) linalg.Matrix[float64] {
	// negligible is far beyond maxSpread, and keeps products clear of slow subnormal numbers.
	const negligible = -400
	tops, sizes := memory.Grow(&s.tops, o.lines), linalg.GrowMatrix(&s.storage, o.lines, o.depth)
	for i := range tops {
		line, top := o.line(i), -2*maxExponent*wordBits
		for k := range o.depth {
			if x := &line[k*o.step]; len(x.words) > 0 {
				top = max(top, x.bitTop())
			}
		}
		for k := range o.depth {
			size := 0.0
			if x := &line[k*o.step]; x.nan {
				size = math.NaN()
			} else if len(x.words) > 0 && x.bitTop()-top > negligible {
				size = math.Ldexp(0.5, x.bitTop()-top)
			}
			sizes.Set(i, k, size)
		}
		tops[i] = top
	}
	return sizes
}

// cut returns count slices side by side, the leading one first, or last if reversed.
// Slice t holds the signed digits of width bits that are worth 2^(top − (t+1)·width).
func (s *slicer) cut(o operand, count, width int, reversed bool) linalg.Matrix[float64] {
	digits := linalg.GrowMatrix(&s.storage, o.lines, count*o.depth)
	first, step, mask := 0, o.depth, uint64(1)<<width-1
	if reversed {
		first, step = (count-1)*o.depth, -o.depth
	}
	for i, top := range s.tops[:o.lines] {
		line, row := o.line(i), digits.Row(i)
		for k := range o.depth {
			x, sign := &line[k*o.step], 1.0
			if x.negative {
				sign = -1
			}
			var field uint64
			for t, unread := 0, 0; t < count; t++ {
				if unread < width {
					field, unread = x.field(top-t*width-64), 64
				}
				unread -= width
				row[first+t*step+k] = sign * float64(int64(field>>(unread&63)&mask))
			}
		}
	}
	return digits
}

// slicedProduct is Ozaki's scheme: a product as a sum of exact float64 products of slices.
type slicedProduct struct {
	float64s    linalg.Arithmetic[float64]
	left, right slicer
	// Entry (i, j) of sizes bounds Σ|a_ik·b_kj| from below, relative to the tops.
	sizes linalg.Matrix[float64]
	// Level t, Σ (slice s of a)·(slice t − s of b), takes the t-th group of columns.
	levels       linalg.Matrix[float64]
	count, width int

	sizeStorage, levelStorage []float64
	level                     big.Int
	weight                    [1]big.Word
}

// slicing returns how many slices, of what width, hold so many bits of a sum of depth terms.
func slicing(precision, depth int) (int, int) {
	for width := widestSlice; ; width-- {
		// A level has up to count·depth terms, and so many are dropped after the last.
		count := (precision+width-1)/width + 1
		if growth := bits.Len(uint(count * depth)); 2*width+growth <= exactBits {
			return (precision + growth + width - 1) / width, width
		}
	}
}

// multiply computes enough levels for the precision. It calls poll before each.
func (p *slicedProduct) multiply(a, b operand, precision int, form linalg.Form, poll func()) {
	p.sizes = linalg.GrowMatrix(&p.sizeStorage, a.lines, b.lines)
	p.float64s.Product(p.sizes, 0, 1, p.left.measure(a), p.right.measure(b), linalg.TransposeB)
	least := float64(a.depth)
	for i := range a.lines {
		for j, size := range p.sizes.Row(i) {
			if p.covers(i, j) {
				least = min(least, size)
			}
		}
	}
	p.count, p.width = slicing(precision-math.Ilogb(least), a.depth)
	p.levels = linalg.GrowMatrix(&p.levelStorage, a.lines, p.count*b.lines)
	left, right := p.left.cut(a, p.count, p.width, false), p.right.cut(b, p.count, p.width, true)
	for t := range p.count {
		poll()
		depth := (t + 1) * a.depth
		p.float64s.Product(p.levels.ColRange(t*b.lines, (t+1)*b.lines), 0, 1,
			left.ColRange(0, depth), right.ColRange(right.Cols-depth, right.Cols), form|linalg.TransposeB)
	}
}

// covers reports whether the levels give entry (i, j) as accurately as a direct sum does.
func (p *slicedProduct) covers(i, j int) bool { return p.sizes.At(i, j) >= 1.0/(1<<maxSpread) }

// addEntry adds entry (i, j) to sum.
func (p *slicedProduct) addEntry(sum *accumulator, i, j int) {
	power, weight := p.left.tops[i]+p.right.tops[j]-2*p.width, Float{words: p.weight[:]}
	for t := range p.count {
		level, shift := int64(p.levels.At(i, t*p.sizes.Cols+j)), power&(wordBits-1)
		p.weight[0], weight.exponent = 1<<shift, int32((power-shift)/wordBits)
		sum.add(&Float{words: p.level.SetInt64(level).Bits(), negative: level < 0}, &weight)
		power -= p.width
	}
}
