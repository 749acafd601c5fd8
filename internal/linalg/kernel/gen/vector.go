package main

import "fmt"

func (a *assembler) dot() {
	a.function("dot", 32)
	a.op("MOVQ x+0(FP), SI")
	a.op("MOVQ y+8(FP), DI")
	a.op("MOVQ n+16(FP), CX")
	a.zero(4)
	a.sweep(4, func(i int, masked bool) {
		a.load(a.at("(SI)(AX*8)", i), 4, masked)
		a.load(a.at("(DI)(AX*8)", i), 5, masked)
		a.fma(4, 5, i)
	})
	for _, pair := range [][2]int{{1, 0}, {3, 2}, {2, 0}} {
		a.op("VADDPD %s, %s, %[2]s", a.v(pair[0]), a.v(pair[1]))
	}
	a.reduce(0, 1)
	a.op("VMOVSD X0, ret+24(FP)")
	a.ret()
}

func (a *assembler) axpy() {
	a.function("axpy", 32)
	a.op("MOVQ y+0(FP), DI")
	a.op("VBROADCASTSD alpha+8(FP), %s", a.v(0))
	a.op("MOVQ x+16(FP), SI")
	a.op("MOVQ n+24(FP), CX")
	a.sweep(4, func(i int, masked bool) {
		a.load(a.at("(SI)(AX*8)", i), 1, masked)
		a.load(a.at("(DI)(AX*8)", i), 2, masked)
		a.fma(0, 1, 2)
		a.store(2, a.at("(DI)(AX*8)", i), masked)
	})
	a.ret()
}

func (a *assembler) mulEach() {
	a.function("mulEach", 32)
	a.op("MOVQ dst+0(FP), DI")
	a.op("MOVQ x+8(FP), SI")
	a.op("MOVQ y+16(FP), BX")
	a.op("MOVQ n+24(FP), CX")
	a.sweep(4, func(i int, masked bool) {
		a.load(a.at("(SI)(AX*8)", i), 0, masked)
		a.load(a.at("(BX)(AX*8)", i), 1, masked)
		a.op("VMULPD %s, %s, %[2]s", a.v(0), a.v(1))
		a.store(1, a.at("(DI)(AX*8)", i), masked)
	})
	a.ret()
}

// fourRows sets sums to the products of four rows with x. With mirror it also
// adds the rows, weighted by the incoming sums, to y.
func (a *assembler) fourRows(name string, mirror bool) {
	const weights, x, y, entry = 4, 8, 9, 10
	if mirror {
		a.function(name, 48)
		a.op("MOVQ y+40(FP), DI")
	} else {
		a.function(name, 40)
	}
	a.op("MOVQ sums+0(FP), BX")
	a.op("MOVQ a+8(FP), R8")
	a.op("MOVQ aRow+16(FP), AX")
	a.op("MOVQ x+24(FP), SI")
	a.op("MOVQ n+32(FP), CX")
	for row := range 4 {
		if row > 0 {
			a.op("LEAQ (R%d)(AX*8), R%d", 7+row, 8+row)
		}
		if mirror {
			a.op("VBROADCASTSD %d(BX), %s", 8*row, a.v(weights+row))
		}
	}
	a.zero(4)
	a.sweep(2, func(i int, masked bool) {
		a.load(a.at("(SI)(AX*8)", i), x, masked)
		if mirror {
			a.load(a.at("(DI)(AX*8)", i), y, masked)
		}
		for row := range 4 {
			a.load(a.at(fmt.Sprintf("(R%d)(AX*8)", 8+row), i), entry, masked)
			a.fma(entry, x, row)
			if mirror {
				a.fma(entry, weights+row, y)
			}
		}
		if mirror {
			a.store(y, a.at("(DI)(AX*8)", i), masked)
		}
	})
	for row := range 4 {
		a.reduce(row, entry)
		a.op("VMOVSD X%d, %d(BX)", row, 8*row)
	}
	a.ret()
}

// poles sums (z/δ)·z and (z/δ)² with δ = d − shift, over a positive multiple of the lanes.
func (a *assembler) poles() {
	const value, slope, shift, z, ratio = 0, 1, 2, 3, 4
	a.function("poles", 48)
	a.op("MOVQ d+0(FP), SI")
	a.op("MOVQ z+8(FP), DI")
	a.op("MOVQ n+16(FP), CX")
	a.op("VBROADCASTSD shift+24(FP), %s", a.v(shift))
	a.zero(2)
	a.label("loop")
	a.load("-"+a.at("(SI)(CX*8)", 1), ratio, false)
	a.load("-"+a.at("(DI)(CX*8)", 1), z, false)
	a.op("VSUBPD %s, %s, %[2]s", a.v(shift), a.v(ratio))
	a.op("VDIVPD %s, %s, %[1]s", a.v(ratio), a.v(z))
	a.fma(ratio, z, value)
	a.fma(ratio, ratio, slope)
	a.op("SUBQ $%d, CX", a.lanes)
	a.op("JGT loop")
	a.reduce(value, ratio)
	a.reduce(slope, ratio)
	a.op("VMOVSD X%d, value+32(FP)", value)
	a.op("VMOVSD X%d, slope+40(FP)", slope)
	a.ret()
}
