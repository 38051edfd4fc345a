//go:build !purego

#include "textflag.h"

// func each(table unsafe.Pointer, length int, size uintptr, indexes []int, offset int, shift uint)
TEXT ·each(SB), NOSPLIT, $0-64
	MOVQ table+0(FP), DI
	MOVQ size+16(FP), R8
	MOVQ indexes_base+24(FP), SI
	MOVQ indexes_len+32(FP), BX
	MOVQ offset+48(FP), DX
	MOVQ shift+56(FP), CX

loop:
	MOVQ (SI), AX
	ADDQ DX, AX
	SHRQ CX, AX
	IMULQ R8, AX
	PREFETCHT0 (DI)(AX*1) // It never faults, so the length goes unused.
	ADDQ $8, SI
	DECQ BX
	JNZ loop
	RET
