package dna

import "encoding/binary"

// MarkRange sets a bit in words for each position from start on, to whether the eight
// bases there, as a number with breaks read as A, lie from low to high. start is a
// multiple of 64, and each word begins within the text.
func (t *Text) MarkRange(words []uint64, start int, low, high uint16) {
	markRange(words, t.bases[start/4:][:16*len(words)+8], low, high-low)
}

func markRangePortable(words []uint64, packed []byte, low, width uint16) {
	for i := range words {
		var word uint64
		for at := 48; at >= 0; at -= 16 {
			window := binary.BigEndian.Uint64(packed[16*i+at/4:]) >> 18
			for range 16 {
				word <<= 1
				if uint16(window)-low <= width {
					word++
				}
				window >>= 2
			}
		}
		words[i] = word
	}
}

// BreakWithin returns a word whose bit i says whether a break lies in the span
// positions from p+i on. span is 1 to 64.
func (t *Text) BreakWithin(p, span int) uint64 {
	low, high := t.BreakBits(p), t.BreakBits(p+64)
	for covered := 1; covered < span; {
		step := min(covered, span-covered)
		low |= low>>step | high<<(64-step)
		high |= high >> step
		covered += step
	}
	return low
}
