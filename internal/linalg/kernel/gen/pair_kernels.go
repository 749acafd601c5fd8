package main

func pairSum(i int) pair { return pair{2 * i, 2*i + 1} }

// combinePairs adds up selected rows of pairs. A multiply-add is twelve
// operations, which hide the loads without the help of a register tile.
func (a *assembler) combinePairs() {
	a.function("combinePairs", 8)
	a.op("MOVQ c+0(FP), DI")
	for _, field := range [][2]string{
		{"dst", "R8"}, {"cols", "CX"}, {"src", "SI"}, {"srcRow", "R9"}, {"index", "R10"}, {"weightStep", "R11"}, {"count", "R12"},
	} {
		a.op("MOVQ pairCombination_%s(DI), %s", field[0], field[1])
	}
	a.op("SHLQ $4, R9")
	a.op("SHLQ $4, R11")
	a.sweepPairs([]string{"R8", "SI"}, func(name string, vectors int, masked bool) {
		a.zero(2 * vectors)
		a.op("MOVQ pairCombination_weight(DI), BX")
		a.op("XORQ AX, AX")
		a.op("JMP %stest", name)
		a.label(name + "row")
		a.op("MOVLQSX (R10)(AX*4), DX")
		a.op("IMULQ R9, DX")
		a.broadcastFactor("0", "BX")
		for i := range vectors {
			a.loadPairs("(SI)(DX*1)", i, operand, masked)
			a.addProduct(pairSum(i))
		}
		a.op("ADDQ R11, BX")
		a.op("INCQ AX")
		a.label(name + "test")
		a.op("CMPQ AX, R12")
		a.op("JLT %srow", name)
		a.blendPairs(name, vectors, masked)
	})
	a.ret()
}

// blendPairs stores alpha·sum + beta·old at R8, as Pair.Blend does.
func (a *assembler) blendPairs(name string, vectors int, masked bool) {
	a.broadcastFactor("pairCombination_alpha", "DI")
	for i := range vectors {
		a.twoSum(operand, pairSum(i).hi, pairSum(i).lo)
		a.times(pairSum(i))
	}
	a.op("MOVQ pairCombination_beta(DI), AX")
	a.op("SHLQ $1, AX")
	a.op("JZ %sstore", name)
	a.broadcastFactor("pairCombination_beta", "DI")
	for i := range vectors {
		a.loadPairs("(R8)", i, operand, masked)
		a.addProduct(pairSum(i))
	}
	a.label(name + "store")
	for i := range vectors {
		a.storeNormal(pairSum(i), "(R8)", i, masked)
	}
}

func (a *assembler) storeNormal(src pair, base string, i int, masked bool) {
	a.twoSum(operand, src.hi, src.lo)
	a.storePairs(operand, base, i, masked)
}

// eachProduct loads the vectors of x and y in turn into factor and operand, and
// calls body. The first argument of the function is left in DI.
func (a *assembler) eachProduct(name string, pointers []string, body func(i int, masked bool)) {
	a.function(name, 32)
	a.op("MOVQ dst+0(FP), DI")
	a.op("MOVQ x+8(FP), SI")
	a.op("MOVQ y+16(FP), BX")
	a.op("MOVQ n+24(FP), CX")
	a.zero(2)
	a.sweepPairs(append(pointers, "SI", "BX"), func(_ string, vectors int, masked bool) {
		for i := range vectors {
			a.loadPairs("(SI)", i, factor, masked)
			a.loadPairs("(BX)", i, operand, masked)
			body(i, masked)
		}
	})
}

// dotPairs leaves a partial sum for each lane.
func (a *assembler) dotPairs() {
	a.eachProduct("dotPairs", nil, func(int, bool) { a.addProduct(pairSum(0)) })
	a.storePairs(pairSum(0), "(DI)", 0, false)
	a.ret()
}

func (a *assembler) mulEachPair() {
	a.eachProduct("mulEachPair", []string{"DI"}, func(i int, masked bool) {
		a.times(term)
		a.storeNormal(term, "(DI)", i, masked)
	})
	a.ret()
}
