//go:build !purego

package dna

import "golang.org/x/sys/cpu"

// encode is encodePortable, a block at a time.
func encode(blocks []block, letters []byte, maskLowercase bool) {
	if !cpu.X86.HasAVX2 || len(blocks) == 0 {
		encodePortable(blocks, letters, maskLowercase)
		return
	}
	keep := ^uint8(caseBit)
	if maskLowercase {
		keep = 0xff
	}
	encodeAVX2(&blocks[0], &letters[:blockLetters*len(blocks)][0], len(blocks), keep)
}

// encodeAVX2 fills n blocks. Each letter is first cut down to the bits in keep.
//
//go:noescape
func encodeAVX2(blocks *block, letters *byte, n int, keep uint8)

// markRange is markRangePortable, 32 positions at a time.
func markRange(words []uint64, packed []byte, low, width uint16) {
	if !cpu.X86.HasAVX2 || len(words) == 0 {
		markRangePortable(words, packed, low, width)
		return
	}
	markRangeAVX2(&words[0], &packed[0], 64*len(words), low, width)
}

// markRangeAVX2 marks n positions, and reads four bytes past theirs.
//
//go:noescape
func markRangeAVX2(words *uint64, packed *byte, n int, low, width uint16)
