//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "../../dna/eights_amd64.h"

// func hashSeeds(hashes *uint16, packed *byte, n int)
TEXT ·hashSeeds(SB), NOSPLIT, $0-24
	MOVQ hashes+0(FP), DI
	MOVQ packed+8(FP), SI
	MOVQ n+16(FP), CX
	PREPARE_EIGHTS
	MOVQ $const_hashFlip, AX
	VMOVQ AX, X11
	VPBROADCASTW X11, Y11
	MOVQ $const_hashFactor, AX
	VMOVQ AX, X12
	VPBROADCASTW X12, Y12

loop:
	EIGHTS((SI), Y1)
	VPXOR Y11, Y1, Y1
	VPMULLW Y12, Y1, Y1
	VMOVDQU Y1, (DI)
	ADDQ $4, SI
	ADDQ $32, DI
	SUBQ $16, CX
	JG loop
	VZEROUPPER
	RET

// func foldMinima(dst, src *uint16, step, n int)
TEXT ·foldMinima(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ step+16(FP), DX
	MOVQ n+24(FP), CX

loop:
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VPMINUW (SI)(DX*2), Y0, Y0
	VPMINUW 32(SI)(DX*2), Y1, Y1
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	ADDQ $64, SI
	ADDQ $64, DI
	SUBQ $32, CX
	JG loop
	VZEROUPPER
	RET

// func markEnds(words *uint64, least, hashes *uint16, gap, n int)
TEXT ·markEnds(SB), NOSPLIT, $0-40
	MOVQ words+0(FP), DI
	MOVQ least+8(FP), BX
	MOVQ hashes+16(FP), SI
	MOVQ gap+24(FP), DX
	MOVQ n+32(FP), CX
	VPXOR Y4, Y4, Y4

loop:
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VMOVDQU (BX), Y2
	VMOVDQU 32(BX), Y3
	VPSUBW Y2, Y0, Y0 // Zero if the first is the least.
	VPSUBW Y3, Y1, Y1
	VPSUBUSW (SI)(DX*2), Y2, Y2 // Zero unless the last is below the least.
	VPSUBUSW 32(SI)(DX*2), Y3, Y3
	VPCMPEQW Y4, Y0, Y0
	VPCMPEQW Y4, Y1, Y1
	VPCMPEQW Y4, Y2, Y2
	VPCMPEQW Y4, Y3, Y3
	VPANDN Y2, Y0, Y0 // All ones for no anchor.
	VPANDN Y3, Y1, Y1
	VPACKSSWB Y1, Y0, Y0
	VPERMQ $0xd8, Y0, Y0 // Packing interleaves the halves of the two registers.
	VPMOVMSKB Y0, AX
	NOTL AX
	MOVL AX, (DI)
	ADDQ $64, SI
	ADDQ $64, BX
	ADDQ $4, DI
	SUBQ $32, CX
	JG loop
	VZEROUPPER
	RET
