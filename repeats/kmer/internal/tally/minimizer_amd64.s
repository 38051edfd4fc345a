//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Lanes 0 to 3 take bytes 0 to 3, and lanes 4 to 7 bytes 1 to 4: first as big-endian numbers, and
// then as little-endian ones.
DATA words<>+0(SB)/8, $0x0001020300010203
DATA words<>+8(SB)/8, $0x0001020300010203
DATA words<>+16(SB)/8, $0x0102030401020304
DATA words<>+24(SB)/8, $0x0102030401020304
DATA words<>+32(SB)/8, $0x0302010003020100
DATA words<>+40(SB)/8, $0x0302010003020100
DATA words<>+48(SB)/8, $0x0403020104030201
DATA words<>+56(SB)/8, $0x0403020104030201

// The shifts that bring each lane's word to its start.
DATA words<>+64(SB)/8, $0x0000000200000000
DATA words<>+72(SB)/8, $0x0000000600000004

// The reverse complement of the two bases of a nibble.
DATA words<>+80(SB)/8, $0x02060a0e03070b0f
DATA words<>+88(SB)/8, $0x0004080c0105090d
GLOBL words<>(SB), RODATA|NOPTR, $96

#define BROADCAST(from, x, y) \
	VMOVD        from, x \
	VPBROADCASTD x, y

// func hashWordsAVX2(hashes *uint32, packed *byte, n, bases int)
TEXT ·hashWordsAVX2(SB), NOSPLIT, $0-32
	MOVQ hashes+0(FP), DI
	MOVQ packed+8(FP), SI
	MOVQ n+16(FP), DX

	VMOVDQU        words<>+0(SB), Y15
	VMOVDQU        words<>+32(SB), Y14
	VBROADCASTI128 words<>+64(SB), Y13
	VBROADCASTI128 words<>+80(SB), Y12
	VPSLLW         $4, Y12, Y11
	MOVL           $0x0f0f0f0f, AX
	BROADCAST(AX, X10, Y10)
	MOVL           $const_hashFlip, AX
	BROADCAST(AX, X9, Y9)
	MOVL           $const_hashFactor, AX
	BROADCAST(AX, X8, Y8)
	MOVL           $32, AX
	SUBQ           bases+24(FP), AX
	SUBQ           bases+24(FP), AX
	BROADCAST(AX, X7, Y7)           // The bits that a word leaves of a lane.
	VPCMPEQD       Y6, Y6, Y6
	VPSRLVD        Y7, Y6, Y6       // The mask of a word.

loop:
	VPBROADCASTQ (SI), Y0
	VPSHUFB      Y14, Y0, Y1
	VPSHUFB      Y15, Y0, Y0
	VPSLLVD      Y13, Y0, Y0
	VPSRLVD      Y7, Y0, Y0 // The forward word.

	VPSRLW  $4, Y1, Y2
	VPAND   Y10, Y1, Y1
	VPAND   Y10, Y2, Y2
	VPSHUFB Y1, Y11, Y1
	VPSHUFB Y2, Y12, Y2
	VPOR    Y2, Y1, Y1
	VPSRLVD Y13, Y1, Y1
	VPAND   Y6, Y1, Y1 // The reverse word.

	VPMINUD Y1, Y0, Y0
	VPXOR   Y9, Y0, Y0
	VPMULLD Y8, Y0, Y0
	VMOVDQU Y0, (DI)
	ADDQ    $2, SI
	ADDQ    $32, DI
	SUBQ    $8, DX
	JG      loop
	VZEROUPPER
	RET

// func foldMinimaAVX2(hashes *uint32, step, n int)
TEXT ·foldMinimaAVX2(SB), NOSPLIT, $0-24
	MOVQ hashes+0(FP), SI
	MOVQ step+8(FP), DX
	MOVQ n+16(FP), CX

loop:
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VPMINUD (SI)(DX*4), Y0, Y0
	VPMINUD 32(SI)(DX*4), Y1, Y1
	VMOVDQU Y0, (SI)
	VMOVDQU Y1, 32(SI)
	ADDQ    $64, SI
	SUBQ    $16, CX
	JG      loop
	VZEROUPPER
	RET

// func markChangesAVX2(changes *uint64, minima *uint32, n int)
TEXT ·markChangesAVX2(SB), NOSPLIT, $0-24
	MOVQ changes+0(FP), DI
	MOVQ minima+8(FP), SI
	MOVQ n+16(FP), CX

loop:
	VMOVDQU   (SI), Y0
	VPCMPEQD  4(SI), Y0, Y0
	VMOVMSKPS Y0, AX
	NOTL      AX
	MOVB      AX, (DI)
	ADDQ      $32, SI
	INCQ      DI
	SUBQ      $8, CX
	JG        loop
	VZEROUPPER
	RET
