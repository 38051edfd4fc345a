//go:build !purego

#include "textflag.h"

// func secondLevelKiB() int
TEXT ·secondLevelKiB(SB), NOSPLIT, $0-8
	MOVL $0x80000006, AX // Every x86-64 processor of AMD and Intel has this leaf.
	XORL CX, CX
	CPUID
	SHRL $16, CX
	MOVQ CX, ret+0(FP)
	RET
