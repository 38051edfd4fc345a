package tally

import (
	"encoding/binary"
	"math/bits"
)

// wordBases returns the length of the words that minimizers are chosen among. Longer words spread
// the strips more evenly, and shorter ones make them longer. All k-mers of up to 8 bases fit in
// one table, and need no minimizers.
func (j *Job) wordBases() int {
	const tableBases, longest = 8, 13
	switch {
	case j.K <= tableBases:
		return 0
	case j.K < 28:
		return min(max(j.K-6, 7), 10)
	}
	return longest
}

// A word's hash is (word XOR hashFlip) * hashFactor in 32 bits: a permutation that does not favour
// runs of one letter.
const (
	hashFlip   = 0x2b6d1c3d
	hashFactor = 0x1e3779b1
)

// vectorSlack is how far the kernels may read and write past their last element.
const vectorSlack = 64

// hashWordsPortable sets hashes[i] to that of the lower strand of the word at base i of packed.
// len(hashes) is a multiple of 8, and a word has at most 13 bases.
func hashWordsPortable(hashes []uint32, packed []byte, bases int) {
	mask, drop := uint32(1)<<(2*bases)-1, uint(32-2*bases)&31
	for i := 0; i < len(hashes); i += 4 {
		forward := binary.BigEndian.Uint32(packed[i/4:])
		reverse := bits.ReverseBytes32(^forward)
		reverse = reverse>>4&0x0f0f0f0f | reverse&0x0f0f0f0f<<4
		reverse = reverse>>2&0x33333333 | reverse&0x33333333<<2
		four := hashes[i : i+4]
		four[0] = (min(forward>>drop, reverse&mask) ^ hashFlip) * hashFactor
		four[1] = (min(forward<<2>>drop, reverse>>2&mask) ^ hashFlip) * hashFactor
		four[2] = (min(forward<<4>>drop, reverse>>4&mask) ^ hashFlip) * hashFactor
		four[3] = (min(forward<<6>>drop, reverse>>6&mask) ^ hashFlip) * hashFactor
	}
}

// slideMinimaPortable replaces each of the first n hashes by the lowest of the width from there on.
// Those are the tail of one block of that width and the head of the next.
func slideMinimaPortable(hashes []uint32, n, width int, tails []uint32) {
	for start := 0; start < n; start += width {
		block := hashes[start:][:width]
		tails = tails[:len(block)]
		tail := ^uint32(0)
		for i := len(block) - 1; i >= 0; i-- {
			tail = min(tail, block[i])
			tails[i] = tail
		}
		block[0] = tail
		head := ^uint32(0)
		for i, hash := range hashes[start+width:][:min(width, n-start)-1] {
			head = min(head, hash)
			block[i+1] = min(tails[i+1], head)
		}
	}
}

// markChangesPortable sets bit i of changes if minima[i+1] differs from minima[i].
func markChangesPortable(changes []uint64, minima []uint32) {
	for w := range changes {
		var word uint64
		part := minima[64*w:][:65]
		for i := range 64 {
			word = word>>1 | -uint64(part[i]^part[i+1])&(1<<63)
		}
		changes[w] = word
	}
}
