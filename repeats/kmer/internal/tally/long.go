package tally

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// A long k-mer's key is only a hash, of the strand on which it was first seen. Its letters decide.
// They lie in the strip that first had it, which is kept at a base a byte.
type longKeys struct {
	// places has where each entry's letters start.
	places  []int
	letters []byte
	// stripLetters is the most that one strip takes.
	stripLetters int
	// reversed is scratch for the other strand of a strip.
	reversed []byte
}

// lettersPerEntry is about twice what new strips bring for each of their k-mers.
const lettersPerEntry = 8

func (l *longKeys) plan(plan *memory.Plan, job *Job, entries int) {
	l.stripLetters = 4 * job.basesBytes(min(job.mostWindows(), entries))
	memory.Array(plan, &l.places, entries)
	memory.Array(plan, &l.letters, lettersPerEntry*entries+3*l.stripLetters)
	memory.Array(plan, &l.reversed, l.stripLetters)
}

func (l *longKeys) isFull() bool { return len(l.letters)+l.stripLetters > cap(l.letters) }

// A strand's hash is the XOR of a number for each base, rotated by its distance from the end, as
// in ntHash (Mohamadi et al. 2016). It slides at two look-ups a base.
var baseHashes = [4]uint64{0x8f1bbcdcbfa53e0b, 0x3c6ef372fe94f82b, 0x510e527fade682d1, 0xa54ff53a5f1d36f1}

// fourLetters spreads the bases of a byte over four, and fourReversed gives their other strand.
// fourHashes has the hash of both.
var fourLetters, fourReversed, fourHashes = func() (letters, reversed [256]uint32, hashes [256][2]uint64) {
	for four := range 256 {
		for i := range 4 {
			base := four >> (6 - 2*i) & 3
			letters[four] |= uint32(base) << (8 * i)
			reversed[four] |= uint32(dna.T-base) << (24 - 8*i)
			hashes[four][0] ^= bits.RotateLeft64(baseHashes[base], 3-i)
			hashes[four][1] ^= bits.RotateLeft64(baseHashes[dna.T-base], i)
		}
	}
	return letters, reversed, hashes
}()

// unpack spells a strip after the kept letters, and its other strand.
func (l *longKeys) unpack(s *strip, length int) (letters, reversed []byte) {
	packed := s.bases[:(length+3)/4]
	letters, reversed = l.letters[len(l.letters):][:4*len(packed)], l.reversed[:4*len(packed)]
	for i, four := range packed {
		binary.LittleEndian.PutUint32(letters[4*i:], fourLetters[four])
		binary.LittleEndian.PutUint32(reversed[len(reversed)-4*i-4:], fourReversed[four])
	}
	return letters[:length], reversed[len(reversed)-length:]
}

// firstHashes returns the hashes of both strands of a strip's first k-mer.
func firstHashes(s *strip, letters []byte, k int) (forward, reverse uint64) {
	for i, four := range s.bases[:k/4] {
		forward = bits.RotateLeft64(forward, 4) ^ fourHashes[four][0]
		reverse ^= bits.RotateLeft64(fourHashes[four][1], 4*i)
	}
	for i := k &^ 3; i < k; i++ {
		forward = bits.RotateLeft64(forward, 1) ^ baseHashes[letters[i]&3]
		reverse ^= bits.RotateLeft64(baseHashes[^letters[i]&3], i)
	}
	return forward, reverse
}

// findLong slides the hashes of both strands along a strip.
func (t *table) findLong(s *strip, found []uint32) {
	k, l, usedBefore := t.K, &t.long, t.used
	letters, reversed := l.unpack(s, k+len(found)-1)
	kept := l.letters[:cap(l.letters)]
	slotShift := uint(bits.LeadingZeros64(uint64(len(t.slots)-1))) & 63
	forward, reverse := firstHashes(s, letters, k)
	for i := range found {
		hash, entry := spread(forward+reverse), uint32(elsewhere)
		for slot := hash >> slotShift; hash&t.part.mask == t.part.value; slot = (slot + 1) & uint64(len(t.slots)-1) {
			entry = t.slots[slot]
			if entry == elsewhere {
				t.used++
				entry = uint32(t.used)
				t.slots[slot], t.keys[entry], l.places[entry] = entry, forward, len(l.letters)+i
				break
			}
			if t.keys[entry] == forward && bytes.Equal(kept[l.places[entry]:][:k], letters[i:i+k]) {
				break
			}
			if t.keys[entry] == reverse && !t.ForwardOnly && bytes.Equal(kept[l.places[entry]:][:k], reversed[len(found)-1-i:][:k]) {
				break
			}
		}
		found[i] = entry

		if i+k < len(letters) {
			leaving, coming := letters[i]&3, letters[i+k]&3
			forward = bits.RotateLeft64(forward, 1) ^ bits.RotateLeft64(baseHashes[leaving], k) ^ baseHashes[coming]
			reverse = bits.RotateLeft64(reverse^baseHashes[dna.T-leaving]^bits.RotateLeft64(baseHashes[dna.T-coming], k), -1)
		}
	}
	if t.used > usedBefore {
		l.letters = l.letters[:len(l.letters)+len(letters)]
	}
}

func (t *table) appendLongKey(dst []byte, entry int) []byte {
	letters := t.long.letters[t.long.places[entry]:][:t.K]
	if !t.ForwardOnly {
		reversed := t.long.reversed[:t.K]
		for i, base := range slices.Backward(letters) {
			reversed[t.K-1-i] = dna.T - base
		}
		if bytes.Compare(reversed, letters) < 0 {
			letters = reversed
		}
	}
	for four := range slices.Chunk(letters, 4) {
		var packed byte
		for i, base := range four {
			packed |= base << (6 - 2*i)
		}
		dst = append(dst, packed)
	}
	return dst
}
