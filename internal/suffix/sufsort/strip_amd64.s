//go:build !purego

#include "textflag.h"

#define BROADCAST(x, y) VMOVQ AX, x; VPBROADCASTQ x, y

// AVX2 cannot count leading zeros. But the top 52 bits of a word, as a float64, have
// the exponent field 1074 minus their number.

// func stripKeysAVX2(entries *uint64, lcp *uint32, n, prefix int, pastKey, fullBit uint64) (all uint64)
TEXT ·stripKeysAVX2(SB), NOSPLIT, $0-56
	MOVQ entries+0(FP), SI
	MOVQ lcp+8(FP), DI
	MOVQ n+16(FP), CX
	MOVQ prefix+24(FP), AX
	LEAQ 1074(AX)(AX*1), AX
	BROADCAST(X8, Y8)
	MOVQ pastKey+32(FP), AX
	BROADCAST(X9, Y9)
	MOVQ fullBit+40(FP), AX
	BROADCAST(X10, Y10)
	LEAQ -1(AX)(AX*1), AX
	BROADCAST(X11, Y11)
	MOVQ $0x4330000000000000, AX // 2^52, whose mantissa then counts in ones.
	BROADCAST(X12, Y12)
	VPXOR Y6, Y6, Y6 // The low word is the entry before these four.
	VPXOR Y7, Y7, Y7 // The result.

loop:
	VMOVDQU (SI), Y0
	VPERMQ $0x93, Y0, Y1
	VPBLENDD $3, Y6, Y1, Y2 // The entry before each.
	VMOVDQA Y1, Y6
	VPXOR Y0, Y2, Y2
	VPOR Y9, Y2, Y2
	VPSRLQ $12, Y2, Y2
	VPOR Y12, Y2, Y2
	VSUBPD Y12, Y2, Y2
	VPSRLQ $52, Y2, Y2
	VPSUBQ Y2, Y8, Y2
	VPSRLQ $1, Y2, Y2
	VEXTRACTI128 $1, Y2, X3
	VSHUFPS $0x88, X3, X2, X2
	VMOVDQU X2, (DI)

	VPXOR Y10, Y0, Y0
	VPAND Y11, Y0, Y0
	VPOR Y0, Y7, Y7
	VMOVDQU Y0, (SI)
	ADDQ $32, SI
	ADDQ $16, DI
	SUBQ $4, CX
	JNZ loop

	VEXTRACTI128 $1, Y7, X0
	VPOR X0, X7, X0
	VPSRLDQ $8, X0, X1
	VPOR X1, X0, X0
	VMOVQ X0, all+48(FP)
	VZEROUPPER
	RET
