//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The assembler knows no vector multiplication or addition of floats, only the
// fused VFMLA, so a product is added to zero.

#define ZERO(v) VEOR v.B16, v.B16, v.B16
#define ZERO4(a, b, c, d) ZERO(a); ZERO(b); ZERO(c); ZERO(d)

// FMA4 adds scalar·(V24 to V27) to four sums.
#define FMA4(scalar, a, b, c, d) \
	VFMLA scalar.D2, V24.D2, a.D2; \
	VFMLA scalar.D2, V25.D2, b.D2; \
	VFMLA scalar.D2, V26.D2, c.D2; \
	VFMLA scalar.D2, V27.D2, d.D2

// FACTORS puts alpha in V30 and beta in V31. R15 is zero when beta is, of either sign.
#define FACTORS(alpha, beta) \
	MOVD alpha(R0), R15; \
	VDUP R15, V30.D2; \
	MOVD beta(R0), R15; \
	VDUP R15, V31.D2; \
	LSL  $1, R15

// UPDATE sets the two numbers at R14 to alpha·sum + beta·old, and moves past them.
// A zero beta leaves old unread.
#define UPDATE(sum) \
	ZERO(V28); \
	CBZ    R15, 3(PC); \
	VLD1   (R14), [V29.D2]; \
	VFMLA  V31.D2, V29.D2, V28.D2; \
	VFMLA  V30.D2, sum.D2, V28.D2; \
	VST1.P [V28.D2], 16(R14)

#define UPDATE4(a, b, c, d) UPDATE(a); UPDATE(b); UPDATE(c); UPDATE(d)

// ROW_START points next at row i of A, or repeats the previous row when there is none.
#define ROW_START(i, previous, next) \
	ADD  R7<<3, previous, next; \
	CMP  $i, R8; \
	CSEL GT, next, previous, next

#define ROW_STEP(row, scalar, a, b, c, d) \
	VLD1R.P (row)(R9), [scalar.D2]; \
	FMA4(scalar, a, b, c, d)

#define ROW_STORE(a, b, c, d) \
	MOVD R13, R14; \
	UPDATE4(a, b, c, d); \
	ADD  R7<<3, R13; \
	SUB  $1, R8; \
	CBZ  R8, done

// func tileNEON(t *tile)
TEXT ·tileNEON(SB), NOSPLIT, $0-8
	MOVD t+0(FP), R0
	MOVD tile_a(R0), R1
	MOVD tile_aRow(R0), R7
	MOVD tile_rows(R0), R8
	ROW_START(1, R1, R2)
	ROW_START(2, R2, R3)
	ROW_START(3, R3, R4)
	ROW_START(4, R4, R5)
	ROW_START(5, R5, R6)
	MOVD tile_aStep(R0), R9
	MOVD tile_b(R0), R10
	MOVD tile_bStep(R0), R11
	MOVD tile_depth(R0), R12
	LSL  $3, R9
	LSL  $3, R11
	ZERO4(V0, V1, V2, V3)
	ZERO4(V4, V5, V6, V7)
	ZERO4(V8, V9, V10, V11)
	ZERO4(V12, V13, V14, V15)
	ZERO4(V16, V17, V18, V19)
	ZERO4(V20, V21, V22, V23)

step:
	VLD1.P (R10)(R11), [V24.D2, V25.D2, V26.D2, V27.D2]
	ROW_STEP(R1, V28, V0, V1, V2, V3)
	ROW_STEP(R2, V29, V4, V5, V6, V7)
	ROW_STEP(R3, V30, V8, V9, V10, V11)
	ROW_STEP(R4, V31, V12, V13, V14, V15)
	ROW_STEP(R5, V28, V16, V17, V18, V19)
	ROW_STEP(R6, V29, V20, V21, V22, V23)
	SUB  $1, R12
	CBNZ R12, step

	FACTORS(tile_alpha, tile_beta)
	MOVD tile_c(R0), R13
	MOVD tile_cRow(R0), R7
	ROW_STORE(V0, V1, V2, V3)
	ROW_STORE(V4, V5, V6, V7)
	ROW_STORE(V8, V9, V10, V11)
	ROW_STORE(V12, V13, V14, V15)
	ROW_STORE(V16, V17, V18, V19)
	ROW_STORE(V20, V21, V22, V23)

done:
	RET

// func combineNEON(c *combination)
TEXT ·combineNEON(SB), NOSPLIT, $0-8
	MOVD c+0(FP), R0
	MOVD combination_dst(R0), R14
	MOVD combination_src(R0), R1
	MOVD combination_cols(R0), R2
	MOVD combination_srcRow(R0), R3
	MOVD combination_weightStep(R0), R4
	LSR  $3, R2
	LSL  $3, R3
	LSL  $3, R4
	FACTORS(combination_alpha, combination_beta)

group:
	ZERO4(V0, V1, V2, V3)
	MOVD combination_index(R0), R5
	MOVD combination_weight(R0), R6
	MOVD combination_count(R0), R7
	CBZ  R7, store

row:
	MOVW.P  4(R5), R8
	MADD    R3, R1, R8, R8
	VLD1    (R8), [V24.D2, V25.D2, V26.D2, V27.D2]
	VLD1R.P (R6)(R4), [V28.D2]
	FMA4(V28, V0, V1, V2, V3)
	SUB     $1, R7
	CBNZ    R7, row

store:
	UPDATE4(V0, V1, V2, V3)
	ADD  $64, R1
	SUB  $1, R2
	CBNZ R2, group
	RET

// func dotNEON(lanes *[neonWidth]float64, x, y *float64, groups int)
TEXT ·dotNEON(SB), NOSPLIT, $0-32
	MOVD lanes+0(FP), R0
	MOVD x+8(FP), R1
	MOVD y+16(FP), R2
	MOVD groups+24(FP), R3
	ZERO4(V0, V1, V2, V3)

group:
	VLD1.P 64(R1), [V4.D2, V5.D2, V6.D2, V7.D2]
	VLD1.P 64(R2), [V8.D2, V9.D2, V10.D2, V11.D2]
	VFMLA  V4.D2, V8.D2, V0.D2
	VFMLA  V5.D2, V9.D2, V1.D2
	VFMLA  V6.D2, V10.D2, V2.D2
	VFMLA  V7.D2, V11.D2, V3.D2
	SUB    $1, R3
	CBNZ   R3, group
	VST1   [V0.D2, V1.D2, V2.D2, V3.D2], (R0)
	RET

// func axpyNEON(y *float64, alpha float64, x *float64, groups int)
TEXT ·axpyNEON(SB), NOSPLIT, $0-32
	MOVD  y+0(FP), R0
	FMOVD alpha+8(FP), F30
	MOVD  x+16(FP), R1
	MOVD  groups+24(FP), R2
	VDUP  V30.D[0], V30.D2

group:
	VLD1   (R0), [V0.D2, V1.D2, V2.D2, V3.D2]
	VLD1.P 64(R1), [V24.D2, V25.D2, V26.D2, V27.D2]
	FMA4(V30, V0, V1, V2, V3)
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	SUB    $1, R2
	CBNZ   R2, group
	RET
