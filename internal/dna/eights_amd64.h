// Macros that spread packed bases into sixteen 16-bit lanes, lane i holding the eight
// bases from position i on.

// Lane i takes bytes i/4 and i/4+1 as a big-endian word, then byte i/4+2 as its high
// byte. The last eight bytes are the factors that shift lane i by i%4 bases.
DATA eights<>+0(SB)/8, $0x0001000100010001
DATA eights<>+8(SB)/8, $0x0102010201020102
DATA eights<>+16(SB)/8, $0x0203020302030203
DATA eights<>+24(SB)/8, $0x0304030403040304
DATA eights<>+32(SB)/8, $0x0280028002800280
DATA eights<>+40(SB)/8, $0x0380038003800380
DATA eights<>+48(SB)/8, $0x0480048004800480
DATA eights<>+56(SB)/8, $0x0580058005800580
DATA eights<>+64(SB)/8, $0x0040001000040001
GLOBL eights<>(SB), RODATA|NOPTR, $72

// PREPARE_EIGHTS reserves Y8 to Y10 for EIGHTS.
#define PREPARE_EIGHTS \
	VMOVDQU      eights<>+0(SB), Y8;  \
	VMOVDQU      eights<>+32(SB), Y9; \
	VPBROADCASTQ eights<>+64(SB), Y10

// EIGHTS reads eight bytes at from into the lanes of to, and overwrites Y7.
#define EIGHTS(from, to) \
	VPBROADCASTQ from, to;    \
	VPSHUFB      Y9, to, Y7;  \
	VPSHUFB      Y8, to, to;  \
	VPMULHUW     Y10, Y7, Y7; \
	VPMULLW      Y10, to, to; \
	VPOR         Y7, to, to
