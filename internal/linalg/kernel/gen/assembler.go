package main

import (
	"fmt"
	"strings"
)

// isa describes a vector instruction set.
type isa struct {
	name, prefix string
	lanes        int
	// tileVectors is the width of the product's register tile.
	tileVectors int
	// opmask tells that partial vectors use K1. Otherwise they use Y15.
	opmask bool
}

var (
	avx2   = isa{name: "AVX2", prefix: "Y", lanes: 4, tileVectors: 2}
	avx512 = isa{name: "AVX512", prefix: "Z", lanes: 8, tileVectors: 4, opmask: true}
)

// assembler collects the text of one assembly file.
type assembler struct {
	isa
	text strings.Builder
}

func (a *assembler) line(format string, args ...any) { fmt.Fprintf(&a.text, format+"\n", args...) }
func (a *assembler) op(format string, args ...any)   { a.line("\t"+format, args...) }
func (a *assembler) label(name string)               { a.line("%s:", name) }

func (a *assembler) function(name string, argumentBytes int) {
	a.line("\nTEXT ·%s%s(SB), NOSPLIT, $0-%d", name, a.name, argumentBytes)
}

func (a *assembler) ret() {
	a.op("VZEROUPPER")
	a.op("RET")
}

// v names vector register i.
func (a *assembler) v(i int) string { return fmt.Sprint(a.prefix, i) }

// at addresses the i-th vector from base, which is written "(SI)" or "(SI)(AX*8)".
func (a *assembler) at(base string, i int) string { return fmt.Sprint(8*a.lanes*i, base) }

func (a *assembler) zero(count int) {
	for i := range count {
		if a.opmask {
			a.op("VPXORQ %s, %[1]s, %[1]s", a.v(i))
		} else {
			a.op("VXORPD %s, %[1]s, %[1]s", a.v(i))
		}
	}
}

// maskTail selects the lanes of the last vector of count > 0 elements. It overwrites DX and R15.
func (a *assembler) maskTail(count string) {
	a.op("MOVQ %s, DX", count)
	a.op("NEGQ DX")
	a.op("ANDQ $%d, DX", a.lanes-1)
	if a.opmask {
		a.op("MOVL $255, R15")
		a.op("SHRXL DX, R15, R15")
		a.op("KMOVW R15, K1")
		return
	}
	a.op("LEAQ ·laneMasks(SB), R15")
	a.op("VMOVDQU (R15)(DX*8), Y15")
}

func (a *assembler) load(memory string, register int, masked bool) {
	switch {
	case !masked:
		a.op("VMOVUPD %s, %s", memory, a.v(register))
	case a.opmask:
		a.op("VMOVUPD.Z %s, K1, %s", memory, a.v(register))
	default:
		a.op("VMASKMOVPD %s, Y15, %s", memory, a.v(register))
	}
}

func (a *assembler) store(register int, memory string, masked bool) {
	switch {
	case !masked:
		a.op("VMOVUPD %s, %s", a.v(register), memory)
	case a.opmask:
		a.op("VMOVUPD %s, K1, %s", a.v(register), memory)
	default:
		a.op("VMASKMOVPD %s, Y15, %s", a.v(register), memory)
	}
}

// fma adds x·y to sum.
func (a *assembler) fma(x, y, sum int) { a.op("VFMADD231PD %s, %s, %s", a.v(x), a.v(y), a.v(sum)) }

// reduce leaves the sum of a register's lanes in its lowest lane.
func (a *assembler) reduce(register, spare int) {
	if a.opmask {
		a.op("VEXTRACTF64X4 $1, Z%d, Y%d", register, spare)
		a.op("VADDPD Y%d, Y%d, Y%[2]d", spare, register)
	}
	a.op("VEXTRACTF128 $1, Y%d, X%d", register, spare)
	a.op("VADDPD X%d, X%d, X%[2]d", spare, register)
	a.op("VUNPCKHPD X%d, X%[1]d, X%d", register, spare)
	a.op("VADDSD X%d, X%d, X%[2]d", spare, register)
}

// sweep walks AX over CX elements: unroll vectors at a time, then singly, then
// one masked vector. Body handles the i-th vector from element AX.
func (a *assembler) sweep(unroll int, body func(i int, masked bool)) {
	a.op("XORQ AX, AX")
	for stage, vectors := range []int{unroll, 1} {
		a.label(fmt.Sprint("stage", stage))
		a.op("CMPQ CX, $%d", vectors*a.lanes)
		a.op("JLT stage%d", stage+1)
		for i := range vectors {
			body(i, false)
		}
		a.op("ADDQ $%d, AX", vectors*a.lanes)
		a.op("SUBQ $%d, CX", vectors*a.lanes)
		a.op("JMP stage%d", stage)
	}
	a.label("stage2")
	a.op("TESTQ CX, CX")
	a.op("JZ swept")
	a.maskTail("CX")
	body(0, true)
	a.label("swept")
}

// byWidth branches on the element count in a register, at least 1, to a copy
// of body for each width up to vectors. Body must end in a jump or a return.
func (a *assembler) byWidth(count string, vectors int, body func(name string, vectors int, masked bool)) {
	a.op("CMPQ %s, $%d", count, vectors*a.lanes)
	a.op("JLT partial")
	body("full", vectors, false)
	a.label("partial")
	a.maskTail(count)
	for width := 1; width <= vectors; width++ {
		if width < vectors {
			a.op("CMPQ %s, $%d", count, width*a.lanes)
			a.op("JGT above%d", width)
		}
		body(fmt.Sprint("width", width), width, true)
		if width < vectors {
			a.label(fmt.Sprint("above", width))
		}
	}
}

// update stores alpha·sum + beta·old at base, for the sums in registers first
// and up. It does not read the old values unless keep is set.
func (a *assembler) update(base string, first, vectors int, masked, keep bool, alpha, beta, spare int) {
	for i := range vectors {
		tail := masked && i == vectors-1
		a.op("VMULPD %s, %s, %[2]s", a.v(alpha), a.v(first+i))
		if keep {
			a.load(a.at(base, i), spare, tail)
			a.fma(spare, beta, first+i)
		}
		a.store(first+i, a.at(base, i), tail)
	}
}
