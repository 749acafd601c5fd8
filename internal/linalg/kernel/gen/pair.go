package main

import "fmt"

// pair names the two registers that hold the high and low parts of a vector of pairs.
type pair struct{ hi, lo int }

// The registers of the pair kernels. Sums take 0 to 3, and AVX2's masks 14 and 15.
var (
	factor, operand, term = pair{4, 5}, pair{6, 7}, pair{8, 9}
	temporary             = pair{10, 11}
)

// binary sets dst to x ∘ y.
func (a *assembler) binary(op string, dst, x, y int) {
	a.op("%s %s, %s, %s", op, a.v(y), a.v(x), a.v(dst))
}

// maskPairs selects the first CX < lanes pairs of two vectors. It overwrites DX and R15.
func (a *assembler) maskPairs() {
	a.op("LEAQ (CX)(CX*1), DX")
	if a.opmask {
		a.op("MOVL $-1, R15")
		a.op("BZHIL DX, R15, R15")
		a.op("KMOVW R15, K1")
		a.op("KSHIFTRW $8, K1, K2")
		return
	}
	a.op("NEGQ DX")
	a.op("LEAQ ·pairMasks(SB), R15")
	a.op("VMOVDQU 64(R15)(DX*8), Y15")
	a.op("VMOVDQU 96(R15)(DX*8), Y14")
}

// loadPairs separates the parts of the i-th two vectors from base. That
// permutes the lanes, in a way that storePairs undoes.
func (a *assembler) loadPairs(base string, i int, dst pair, masked bool) {
	a.load(a.at(base, 2*i), temporary.hi, masked)
	switch second := a.at(base, 2*i+1); {
	case !masked:
		a.load(second, temporary.lo, false)
	case a.opmask:
		a.op("VMOVUPD.Z %s, K2, %s", second, a.v(temporary.lo))
	default:
		a.op("VMASKMOVPD %s, Y14, %s", second, a.v(temporary.lo))
	}
	a.interleave(dst, temporary)
}

func (a *assembler) storePairs(src pair, base string, i int, masked bool) {
	a.interleave(temporary, src)
	a.store(temporary.hi, a.at(base, 2*i), masked)
	switch second := a.at(base, 2*i+1); {
	case !masked:
		a.store(temporary.lo, second, false)
	case a.opmask:
		a.op("VMOVUPD %s, K2, %s", a.v(temporary.lo), second)
	default:
		a.op("VMASKMOVPD %s, Y14, %s", a.v(temporary.lo), second)
	}
}

func (a *assembler) interleave(dst, src pair) {
	a.binary("VUNPCKLPD", dst.hi, src.hi, src.lo)
	a.binary("VUNPCKHPD", dst.lo, src.hi, src.lo)
}

// broadcastFactor fills factor with the pair at offset(base).
func (a *assembler) broadcastFactor(offset, base string) {
	a.op("VBROADCASTSD %s(%s), %s", offset, base, a.v(factor.hi))
	a.op("VBROADCASTSD (%s+8)(%s), %s", offset, base, a.v(factor.lo))
}

// times sets dst to factor·operand, as Pair.Times does.
func (a *assembler) times(dst pair) {
	a.binary("VMULPD", dst.hi, factor.hi, operand.hi)
	a.op("VMOVAPD %s, %s", a.v(dst.hi), a.v(dst.lo))
	a.binary("VFMSUB231PD", dst.lo, factor.hi, operand.hi)
	a.fma(factor.hi, operand.lo, dst.lo)
	a.fma(factor.lo, operand.hi, dst.lo)
}

// twoSum sets dst to x + y exactly. It overwrites x and y.
func (a *assembler) twoSum(dst pair, x, y int) {
	a.binary("VADDPD", dst.hi, x, y)
	a.binary("VSUBPD", dst.lo, dst.hi, x)
	a.binary("VSUBPD", y, y, dst.lo)
	a.binary("VSUBPD", dst.lo, dst.hi, dst.lo)
	a.binary("VSUBPD", x, x, dst.lo)
	a.binary("VADDPD", dst.lo, x, y)
}

// addProduct adds factor·operand to sum, as Pair.Plus does.
func (a *assembler) addProduct(sum pair) {
	a.times(term)
	a.twoSum(temporary, sum.hi, term.hi)
	a.op("VMOVAPD %s, %s", a.v(temporary.hi), a.v(sum.hi))
	a.binary("VADDPD", term.lo, term.lo, temporary.lo)
	a.binary("VADDPD", sum.lo, sum.lo, term.lo)
}

// sweepPairs covers CX pairs, advancing the pointers: two vectors of them at a
// time, then one, then a masked one. Body handles so many vectors.
func (a *assembler) sweepPairs(pointers []string, body func(name string, vectors int, masked bool)) {
	for vectors := 2; vectors > 0; vectors-- {
		name := fmt.Sprint("width", vectors)
		a.label(name)
		a.op("CMPQ CX, $%d", vectors*a.lanes)
		a.op("JLT width%d", vectors-1)
		body(name, vectors, false)
		for _, pointer := range pointers {
			a.op("ADDQ $%d, %s", 16*vectors*a.lanes, pointer)
		}
		a.op("SUBQ $%d, CX", vectors*a.lanes)
		a.op("JMP %s", name)
	}
	a.label("width0")
	a.op("TESTQ CX, CX")
	a.op("JZ swept")
	a.maskPairs()
	body("tail", 1, true)
	a.label("swept")
}
