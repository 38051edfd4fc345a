//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// BROADCAST sets each 16-bit lane of y to value. x is the lower half of y.
#define BROADCAST(value, x, y) \
	MOVL         $(value), AX \
	VMOVD        AX, x        \
	VPBROADCASTW x, y

// func fillRowsAVX2(t *table, s *sweep) int
TEXT ·fillRowsAVX2(SB), NOSPLIT, $0-24
	MOVQ t+0(FP), BX
	MOVQ s+8(FP), CX

	VMOVDQU ·scoreOfSum(SB), X15
	BROADCAST(const_outsideCode*0x101, X14, Y14)
	BROADCAST(const_GapOpen+const_GapExtend, X13, Y13)
	BROADCAST(const_GapExtend, X12, Y12)
	BROADCAST(const_unreached, X11, Y11) // The highest score so far.

	MOVQ sweep_row(CX), DI
	LEAQ table_cells(BX)(DI*2), DI // The row to fill.
	MOVQ sweep_ref(CX), R8
	MOVQ sweep_query(CX), R9
	MOVQ sweep_width(CX), R10
	MOVQ sweep_steps(CX), R11
	MOVQ sweep_moves(CX), R12
	MOVQ sweep_lastMove(CX), R13

step:
	MOVQ R12, AX
	ANDQ $1, AX // The move.
	SHRQ $1, R12
	ADDQ AX, R8
	LEAQ -1(R9)(AX*1), R9

	// The diagonal neighbours lie two rows back, and move+lastMove-1 lanes on.
	ADDQ AX, R13
	SUBQ R10, R13
	SUBQ R10, R13
	LEAQ -6(DI)(R13*2), SI
	MOVQ AX, R13

	XORQ AX, AX // The lane.

vector:
	LEAQ (R8)(AX*1), CX
	LEAQ (R9)(AX*1), DX

	VMOVDQU   table_ref(BX)(CX*1), X0
	VPADDB    table_query(BX)(DX*1), X0, X0
	VPMINUB   X14, X0, X0
	VPSHUFB   X0, X15, X0
	VPMOVSXBW X0, Y0
	VPADDSW   (SI)(AX*2), Y0, Y0

	VMOVDQU table_insertions(BX)(CX*2), Y1
	VMOVDQU table_deletions(BX)(DX*2), Y2
	VPMAXSW Y1, Y0, Y0
	VPMAXSW Y2, Y0, Y0
	VMOVDQU Y0, (DI)(AX*2)
	VPMAXSW Y0, Y11, Y11

	VPADDSW Y13, Y0, Y0
	VPADDSW Y12, Y1, Y1
	VPADDSW Y12, Y2, Y2
	VPMAXSW Y0, Y1, Y1
	VPMAXSW Y0, Y2, Y2
	VMOVDQU Y1, table_insertions(BX)(CX*2)
	VMOVDQU Y2, table_deletions(BX)(DX*2)

	ADDQ $const_vectorLanes, AX
	CMPQ AX, R10
	JLT  vector

	MOVW $const_unreached, (DI)(R10*2)
	LEAQ 2(DI)(R10*2), DI
	DECQ R11
	JNZ  step

	// XOR with 0x7fff turns the highest signed lane into the lowest unsigned one.
	VEXTRACTI128 $1, Y11, X0
	VPMAXSW      X0, X11, X0
	BROADCAST(0x7fff, X1, Y1)
	VPXOR        X1, X0, X0
	VPHMINPOSUW  X0, X0
	VMOVD        X0, AX
	XORL         $0x7fff, AX
	MOVWQSX      AX, AX
	MOVQ         AX, ret+16(FP)
	VZEROUPPER
	RET
