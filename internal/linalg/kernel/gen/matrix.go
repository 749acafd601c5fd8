package main

import "fmt"

const tileRows = 6

// tile multiplies up to tileRows rows of A by one panel of B. Missing rows
// repeat the last one, and are not stored.
func (a *assembler) tile() {
	a.function("tile", 8)
	a.op("MOVQ t+0(FP), DI")
	a.op("MOVQ tile_aRow(DI), AX")
	a.op("SHLQ $3, AX")
	a.op("MOVQ tile_rows(DI), R14")
	a.op("XORQ DX, DX")
	for row := 1; row < tileRows; row++ {
		a.op("LEAQ (DX)(AX*1), R%d", 7+row)
		a.op("CMPQ R14, $%d", row)
		a.op("CMOVQLE DX, R%d", 7+row)
		a.op("MOVQ R%d, DX", 7+row)
	}
	a.op("MOVQ tile_a(DI), SI")
	a.op("MOVQ tile_b(DI), BX")
	a.op("MOVQ tile_aStep(DI), AX")
	a.op("MOVQ tile_bStep(DI), R13")
	a.op("MOVQ tile_cols(DI), CX")
	a.byWidth("CX", a.tileVectors, func(name string, vectors int, masked bool) {
		a.op("MOVQ tile_cRow(DI), R15")
		if !masked {
			a.prefetchTile(vectors)
		}
		a.tileSums(name, vectors, masked)
		a.tileUpdate(name, vectors, masked)
	})
}

func (a *assembler) prefetchTile(vectors int) {
	a.op("MOVQ tile_c(DI), DX")
	for range tileRows {
		for offset := 0; offset < 8*a.lanes*vectors; offset += 64 {
			a.op("PREFETCHT0 %d(DX)", offset)
		}
		a.op("LEAQ (DX)(R15*8), DX")
	}
}

func (a *assembler) tileSums(name string, vectors int, masked bool) {
	sums := tileRows * vectors
	a.zero(sums)
	a.op("MOVQ tile_depth(DI), CX")
	a.op("PCALIGN $32")
	a.label(name)
	for i := range vectors {
		a.load(a.at("(BX)", i), sums+i, masked && i == vectors-1)
	}
	for row := range tileRows {
		scalar, address := sums+vectors, "(SI)"
		if row > 0 {
			address = fmt.Sprintf("(SI)(R%d*1)", 7+row)
		}
		a.op("VBROADCASTSD %s, %s", address, a.v(scalar))
		for i := range vectors {
			a.fma(sums+i, scalar, row*vectors+i)
		}
	}
	a.op("LEAQ (SI)(AX*8), SI")
	a.op("LEAQ (BX)(R13*8), BX")
	a.op("DECQ CX")
	a.op("JNZ %s", name)
}

func (a *assembler) tileUpdate(name string, vectors int, masked bool) {
	alpha := tileRows * vectors
	a.op("VBROADCASTSD tile_alpha(DI), %s", a.v(alpha))
	a.op("VBROADCASTSD tile_beta(DI), %s", a.v(alpha+1))
	a.op("MOVQ tile_c(DI), DX")
	a.op("MOVQ tile_beta(DI), AX")
	a.op("SHLQ $1, AX")
	a.op("JZ %soverwrite", name)
	for _, keep := range []bool{true, false} {
		if !keep {
			a.label(name + "overwrite")
		}
		for row := range tileRows {
			a.update("(DX)", row*vectors, vectors, masked, keep, alpha, alpha+1, alpha+2)
			a.op("LEAQ (DX)(R15*8), DX")
			a.op("DECQ R14")
			a.op("JZ %sdone", name)
		}
	}
	a.label(name + "done")
	a.ret()
}

// combine adds up selected rows, eight vectors of columns at a time.
func (a *assembler) combine() {
	const width, alpha, beta, scalar, spare = 8, 8, 9, 10, 11
	a.function("combine", 8)
	a.op("MOVQ c+0(FP), DI")
	a.op("MOVQ combination_dst(DI), R8")
	a.op("MOVQ combination_cols(DI), CX")
	a.op("MOVQ combination_src(DI), SI")
	a.op("MOVQ combination_srcRow(DI), R9")
	a.op("MOVQ combination_index(DI), R10")
	a.op("MOVQ combination_weightStep(DI), R11")
	a.op("MOVQ combination_count(DI), R12")
	a.op("VBROADCASTSD combination_alpha(DI), %s", a.v(alpha))
	a.op("VBROADCASTSD combination_beta(DI), %s", a.v(beta))
	a.label("chunk")
	a.byWidth("CX", width, func(name string, vectors int, masked bool) {
		a.zero(vectors)
		a.op("MOVQ combination_weight(DI), BX")
		a.op("XORQ AX, AX")
		a.op("JMP %stest", name)
		a.label(name)
		a.op("MOVLQSX (R10)(AX*4), DX")
		a.op("IMULQ R9, DX")
		a.op("LEAQ (SI)(DX*8), DX")
		a.op("VBROADCASTSD (BX), %s", a.v(scalar))
		for i := range vectors {
			a.load(a.at("(DX)", i), spare, masked && i == vectors-1)
			a.fma(spare, scalar, i)
		}
		a.op("LEAQ (BX)(R11*8), BX")
		a.op("INCQ AX")
		a.label(name + "test")
		a.op("CMPQ AX, R12")
		a.op("JLT %s", name)
		a.op("MOVQ combination_beta(DI), AX")
		a.op("SHLQ $1, AX")
		a.op("JZ %soverwrite", name)
		a.update("(R8)", 0, vectors, masked, true, alpha, beta, spare)
		a.op("JMP next")
		a.label(name + "overwrite")
		a.update("(R8)", 0, vectors, masked, false, alpha, beta, spare)
		a.op("JMP next")
	})
	a.label("next")
	a.op("ADDQ $%d, R8", 8*width*a.lanes)
	a.op("ADDQ $%d, SI", 8*width*a.lanes)
	a.op("SUBQ $%d, CX", width*a.lanes)
	a.op("JGT chunk")
	a.ret()
}

// pack copies a matrix at most eight vectors wide.
func (a *assembler) pack() {
	a.function("pack", 48)
	a.op("MOVQ dst+0(FP), DI")
	a.op("MOVQ dstRow+8(FP), R8")
	a.op("MOVQ src+16(FP), SI")
	a.op("MOVQ srcRow+24(FP), R9")
	a.op("MOVQ rows+32(FP), AX")
	a.op("MOVQ cols+40(FP), CX")
	a.byWidth("CX", 8, func(name string, vectors int, masked bool) {
		a.label(name)
		for i := range vectors {
			a.load(a.at("(SI)", i), i, masked && i == vectors-1)
			a.store(i, a.at("(DI)", i), masked && i == vectors-1)
		}
		a.op("LEAQ (SI)(R9*8), SI")
		a.op("LEAQ (DI)(R8*8), DI")
		a.op("DECQ AX")
		a.op("JNZ %s", name)
		a.ret()
	})
}

// transpose sets dst to alpha·srcᵀ + beta·dst, for 4 rows of dst and a multiple of 4 columns.
func (a *assembler) transpose() {
	const alpha, beta, spare = 8, 9, 10
	a.function("transpose", 56)
	a.op("MOVQ dst+0(FP), DI")
	a.op("MOVQ dstRow+8(FP), R8")
	a.op("MOVQ src+16(FP), SI")
	a.op("MOVQ srcRow+24(FP), R9")
	a.op("MOVQ cols+32(FP), CX")
	a.op("VBROADCASTSD alpha+40(FP), Y%d", alpha)
	a.op("VBROADCASTSD beta+48(FP), Y%d", beta)
	a.op("SHLQ $3, R8")
	a.op("SHLQ $3, R9")
	a.op("LEAQ (R8)(R8*2), R10")
	a.op("LEAQ (R9)(R9*2), R11")
	a.op("MOVQ beta+48(FP), AX")
	a.op("SHLQ $1, AX")
	a.op("JZ keepfalse")
	for _, keep := range []bool{true, false} {
		a.label(fmt.Sprint("keep", keep))
		for half := range 2 {
			a.op("VMOVUPD %d(SI), X4", 16*half)
			a.op("VMOVUPD %d(SI)(R9*1), X5", 16*half)
			a.op("VINSERTF128 $1, %d(SI)(R9*2), Y4, Y4", 16*half)
			a.op("VINSERTF128 $1, %d(SI)(R11*1), Y5, Y5", 16*half)
			a.op("VUNPCKLPD Y5, Y4, Y%d", 2*half)
			a.op("VUNPCKHPD Y5, Y4, Y%d", 2*half+1)
		}
		for row, base := range []string{"(DI)", "(DI)(R8*1)", "(DI)(R8*2)", "(DI)(R10*1)"} {
			a.update(base, row, 1, false, keep, alpha, beta, spare)
		}
		a.op("LEAQ (SI)(R9*4), SI")
		a.op("ADDQ $32, DI")
		a.op("SUBQ $4, CX")
		a.op("JGT keep%v", keep)
		a.ret()
	}
}
