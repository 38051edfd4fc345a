//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "eights_amd64.h"

// By the low four bits of a byte: the one letter of a base that it can be (A, C,
// T, U and G at 1, 3, 4, 5 and 7), and then that base's symbol.
DATA tables<>+0(SB)/8, $0x47ff555443ff41ff
DATA tables<>+8(SB)/8, $0xffffffffffffffff
DATA tables<>+16(SB)/8, $0x0200030301000000
DATA tables<>+24(SB)/8, $0
// The weights of four symbols in their byte, weights of one, and the places of
// the bytes that result.
DATA tables<>+32(SB)/4, $0x01041040
DATA tables<>+36(SB)/4, $0x00010001
DATA tables<>+40(SB)/4, $0x0c080400
GLOBL tables<>(SB), RODATA|NOPTR, $44

// func encodeAVX2(blocks *block, letters *byte, n int, keep uint8)
TEXT ·encodeAVX2(SB), NOSPLIT, $0-25
	MOVQ blocks+0(FP), DI
	MOVQ letters+8(FP), SI
	MOVQ n+16(FP), CX
	MOVBLZX keep+24(FP), AX
	VMOVD AX, X7
	VPBROADCASTB X7, Y7
	VBROADCASTI128 tables<>+0(SB), Y8
	VBROADCASTI128 tables<>+16(SB), Y9
	VPBROADCASTD tables<>+32(SB), Y10
	VPBROADCASTD tables<>+36(SB), Y11
	VPBROADCASTD tables<>+40(SB), Y12

loop:
	VPAND (SI), Y7, Y0
	VPSHUFB Y0, Y8, Y1
	VPCMPEQB Y0, Y1, Y1 // All ones for a base.
	VPMOVMSKB Y1, AX
	NOTL AX
	MOVL AX, block_breaks(DI)
	VPSHUFB Y0, Y9, Y0
	VPAND Y1, Y0, Y0
	VPMADDUBSW Y10, Y0, Y0
	VPMADDWD Y11, Y0, Y0
	VPSHUFB Y12, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VMOVD X0, block_bases(DI)
	VMOVD X1, (block_bases+4)(DI)
	ADDQ $const_blockLetters, SI
	ADDQ $block__size, DI
	DECQ CX
	JNZ loop
	VZEROUPPER
	RET

// func markRangeAVX2(words *uint64, packed *byte, n int, low, width uint16)
TEXT ·markRangeAVX2(SB), NOSPLIT, $0-28
	MOVQ words+0(FP), DI
	MOVQ packed+8(FP), SI
	MOVQ n+16(FP), CX
	MOVWLZX low+24(FP), AX
	VMOVD AX, X11
	VPBROADCASTW X11, Y11
	MOVWLZX width+26(FP), AX
	VMOVD AX, X12
	VPBROADCASTW X12, Y12
	VPXOR Y13, Y13, Y13
	PREPARE_EIGHTS

loop:
	EIGHTS((SI), Y0)
	EIGHTS(4(SI), Y1)
	VPSUBW Y11, Y0, Y0
	VPSUBW Y11, Y1, Y1
	VPSUBUSW Y12, Y0, Y0 // Zero if within the width.
	VPSUBUSW Y12, Y1, Y1
	VPCMPEQW Y13, Y0, Y0
	VPCMPEQW Y13, Y1, Y1
	VPACKSSWB Y1, Y0, Y0
	VPERMQ $0xd8, Y0, Y0 // Packing interleaves the halves of the two registers.
	VPMOVMSKB Y0, AX
	MOVL AX, (DI)
	ADDQ $8, SI
	ADDQ $4, DI
	SUBQ $32, CX
	JG loop
	VZEROUPPER
	RET
