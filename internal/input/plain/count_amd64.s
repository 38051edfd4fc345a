//go:build !purego

#include "textflag.h"

// By the low four bits of a byte, the one plain letter that it can be, in lower
// case: a, c, t, g and n at 1, 3, 4, 7 and 14. Then the bit that folds case.
DATA letters<>+0(SB)/8, $0x6700007463006100
DATA letters<>+8(SB)/8, $0x006e000000000000
DATA letters<>+16(SB)/1, $0x20
GLOBL letters<>(SB), RODATA|NOPTR, $17

// func countAVX2(b *byte, n int) int
TEXT ·countAVX2(SB), NOSPLIT, $0-24
	MOVQ b+0(FP), SI
	MOVQ n+8(FP), CX
	VBROADCASTI128 letters<>(SB), Y8
	VPBROADCASTB letters<>+16(SB), Y9
	XORQ AX, AX

loop:
	VPOR (SI)(AX*1), Y9, Y0
	VPSHUFB Y0, Y8, Y1 // A byte with its high bit set gets zero, and so differs.
	VPCMPEQB Y0, Y1, Y0
	VPMOVMSKB Y0, DX
	XORL $-1, DX
	JNZ found
	ADDQ $32, AX
	CMPQ AX, CX
	JLT loop
	JMP done

found:
	BSFL DX, DX
	ADDQ DX, AX

done:
	VZEROUPPER
	MOVQ AX, ret+16(FP)
	RET
