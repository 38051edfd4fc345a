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

// func placeBMI2(space *uint64, next *int, firstRank int, packed *byte, marks *uint64, words, prefixBits int, keyMask, first uint64)
TEXT ·placeBMI2(SB), NOSPLIT, $0-72
	MOVQ firstRank+16(FP), AX
	MOVQ space+0(FP), DI
	SHLQ $3, AX
	SUBQ AX, DI // Where rank 0 would lie.
	MOVQ next+8(FP), R8
	MOVQ packed+24(FP), SI
	MOVQ marks+32(FP), R9
	MOVQ words+40(FP), R10
	MOVQ prefixBits+48(FP), CX
	MOVQ $1, DX
	SHLQ CX, DX // The number of prefixes, which MULX multiplies by.
	MOVQ keyMask+56(FP), R11
	MOVQ first+64(FP), R12

word:
	MOVQ (R9), BX
	TESTQ BX, BX
	JZ done

suffix:
	TZCNTQ BX, R13 // Its offset.
	MOVL R13, AX
	SHRL $2, AX
	MOVQ (SI)(AX*1), AX
	BSWAPQ AX
	LEAL (R13)(R13*1), CX
	ANDL $6, CX
	SHLXQ CX, AX, AX // Its window.
	MULXQ AX, AX, CX // Its key and its slot.
	ANDQ R11, AX
	ADDQ R12, R13
	ADDQ R13, AX
	MOVQ (R8)(CX*8), R13
	MOVQ AX, (DI)(R13*8)
	PREFETCHT0 64(DI)(R13*8)
	INCQ R13
	MOVQ R13, (R8)(CX*8)
	BLSRQ BX, BX
	JNZ suffix

done:
	ADDQ $8, R9
	ADDQ $16, SI
	ADDQ $64, R12
	DECQ R10
	JNZ word
	RET

// AT_LEAST sets each of the eight lanes of to whose value is at least that in Y4.
#define AT_LEAST(from, to) VPMINUD from, Y4, to; VPCMPEQD Y4, to, to

// BITS gives the 32 values from an offset on a bit each.
#define BITS(offset, to) \
	AT_LEAST((offset+0)(SI), Y0);  \
	AT_LEAST((offset+32)(SI), Y1); \
	AT_LEAST((offset+64)(SI), Y2); \
	AT_LEAST((offset+96)(SI), Y3); \
	VPACKSSDW Y1, Y0, Y0;          \
	VPACKSSDW Y3, Y2, Y2;          \
	VPACKSSWB Y2, Y0, Y0;          \
	VPERMD    Y0, Y5, Y0;          \
	VPMOVMSKB Y0, to

// func atLeastAVX2(values *[64]uint32, least uint32) uint64
TEXT ·atLeastAVX2(SB), NOSPLIT, $0-24
	MOVQ values+0(FP), SI
	MOVL least+8(FP), AX
	VMOVD AX, X4
	VPBROADCASTD X4, Y4
	MOVQ $0x0703060205010400, AX // Packing interleaves the halves of the registers, and this undoes it.
	VMOVQ AX, X5
	VPMOVZXBD X5, Y5
	BITS(0, AX)
	BITS(128, BX)
	SHLQ $32, BX
	ORQ BX, AX
	MOVQ AX, ret+16(FP)
	VZEROUPPER
	RET
