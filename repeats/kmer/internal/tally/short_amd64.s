//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// This reverses the bytes of each 64-bit lane.
DATA spell<>+0(SB)/8, $0x0001020304050607
DATA spell<>+8(SB)/8, $0x08090a0b0c0d0e0f

// The shifts that bring each lane's window to its start.
DATA spell<>+16(SB)/8, $0
DATA spell<>+24(SB)/8, $2
DATA spell<>+32(SB)/8, $4
DATA spell<>+40(SB)/8, $6
DATA spell<>+48(SB)/8, $64
DATA spell<>+56(SB)/8, $62
DATA spell<>+64(SB)/8, $60
DATA spell<>+72(SB)/8, $58

// The reverse complement of the two bases of a nibble.
DATA spell<>+80(SB)/8, $0x02060a0e03070b0f
DATA spell<>+88(SB)/8, $0x0004080c0105090d
GLOBL spell<>(SB), RODATA|NOPTR, $96

#define BROADCAST(from, x, y) \
	VMOVQ        from, x \
	VPBROADCASTQ x, y

// FOUR writes the keys of the four windows that start in one byte. There is no unsigned
// comparison, so the signs are flipped for a signed one.
#define FOUR(byte) \
	VPBROADCASTQ byte(AX), Y0     \
	VPBROADCASTB (byte+8)(AX), Y1 \
	VPSHUFB      Y15, Y0, Y0      \
	VPSLLVQ      Y14, Y0, Y0      \
	VPSRLVQ      Y13, Y1, Y1      \
	VPOR         Y1, Y0, Y0       \ // The 32 bases from each window's start on.
	VPSHUFB      Y15, Y0, Y1      \
	VPSRLW       $4, Y1, Y2       \
	VPAND        Y10, Y1, Y1      \
	VPAND        Y10, Y2, Y2      \
	VPSHUFB      Y1, Y11, Y1      \
	VPSHUFB      Y2, Y12, Y2      \
	VPOR         Y2, Y1, Y1       \
	VPAND        Y8, Y1, Y1       \
	VPOR         Y7, Y1, Y1       \ // The reverse k-mers.
	VPSRLVQ      Y9, Y0, Y0       \ // The forward k-mers.
	VPXOR        Y6, Y0, Y2       \
	VPXOR        Y6, Y1, Y3       \
	VPCMPGTQ     Y3, Y2, Y2       \
	VBLENDVPD    Y2, Y1, Y0, Y0   \
	VMOVDQU      Y0, (32*byte)(BX)

// func spellAVX2(keys *uint64, page *byte, length int, s *spelling) (n, taken int)
TEXT ·spellAVX2(SB), NOSPLIT, $0-48
	MOVQ keys+0(FP), DI
	MOVQ page+8(FP), SI
	MOVQ length+16(FP), R8
	ADDQ SI, R8
	MOVQ s+24(FP), DX
	MOVQ spelling_k(DX), R9
	MOVQ spelling_source(DX), R10
	MOVQ spelling_placeBytes(DX), R11

	VBROADCASTI128 spell<>+0(SB), Y15
	VMOVDQU        spell<>+16(SB), Y14
	VMOVDQU        spell<>+48(SB), Y13
	VBROADCASTI128 spell<>+80(SB), Y12
	VPSLLW         $4, Y12, Y11
	MOVQ           $0x0f0f0f0f0f0f0f0f, AX
	BROADCAST(AX, X10, Y10)
	MOVQ           $64, AX
	SUBQ           R9, AX
	SUBQ           R9, AX
	BROADCAST(AX, X9, Y9)                       // The bits that a k-mer leaves of a lane.
	VPCMPEQQ       Y6, Y6, Y6
	VPSRLVQ        Y9, Y6, Y8                   // The mask of a k-mer.
	VPSLLQ         $63, Y6, Y6                  // The sign.
	VPBROADCASTQ   spelling_hideReverse(DX), Y7

strip:
	MOVBQZX (SI), AX
	ANDQ    $1, AX
	CMPQ    AX, R10
	JNE     done
	MOVBQZX 2(SI), CX // The windows.
	LEAQ    3(SI)(R11*1), AX
	LEAQ    2(R9)(CX*1), SI
	SHRQ    $2, SI
	ADDQ    AX, SI
	MOVQ    DI, BX
	LEAQ    (DI)(CX*8), DI

twelve:
	FOUR(0)
	FOUR(1)
	FOUR(2)
	ADDQ $3, AX
	ADDQ $96, BX
	CMPQ BX, DI
	JCS  twelve
	CMPQ SI, R8
	JCS  strip

done:
	SUBQ keys+0(FP), DI
	SHRQ $3, DI
	MOVQ DI, n+32(FP)
	SUBQ page+8(FP), SI
	MOVQ SI, taken+40(FP)
	VZEROUPPER
	RET

// func probeAssembly(t *table, pending *uint64, n int, keys *uint64, found *uint32) (again int)
TEXT ·probeAssembly(SB), NOSPLIT, $0-48
	MOVQ t+0(FP), AX
	MOVQ table_slots(AX), R8
	MOVQ table_slots+8(AX), R9
	DECQ R9                    // The mask of a slot.
	MOVQ table_keys(AX), R10
	MOVQ table_used(AX), R11
	INCQ R11                   // The next entry.
	MOVQ pending+8(FP), SI
	MOVQ SI, DI
	MOVQ n+16(FP), R12
	LEAQ (SI)(R12*8), R12
	MOVQ keys+24(FP), R13
	MOVQ found+32(FP), R15

loop:
	MOVQ    (SI), AX
	LEAQ    1(AX), DX
	MOVQ    DX, (DI)
	MOVL    4(SI), BX       // The key's index.
	ANDQ    R9, AX
	MOVQ    (R13)(BX*8), DX
	MOVL    (R8)(AX*4), CX  // The slot's entry.
	MOVQ    DX, (R10)(R11*8)
	SUBQ    (R10)(CX*8), DX // Zero if the entry has this key.
	CMPL    CX, $1          // A carry if the slot is empty.
	CMOVQCS CX, DX
	CMOVLCS R11, CX
	ADCQ    $0, R11
	MOVL    CX, (R8)(AX*4)
	MOVL    CX, (R15)(BX*4)
	NEGQ    DX
	SBBQ    DX, DX
	ANDQ    $8, DX
	ADDQ    DX, DI
	ADDQ    $8, SI
	CMPQ    SI, R12
	JCS     loop

	MOVQ t+0(FP), AX
	DECQ R11
	MOVQ R11, table_used(AX)
	SUBQ pending+8(FP), DI
	SHRQ $3, DI
	MOVQ DI, again+40(FP)
	RET
