package anchor

import "encoding/binary"

// batchWords is the number of words marked at once. Their hashes fit in the
// first-level cache.
const batchWords = 32

// A seed's hash is (seed XOR hashFlip) * hashFactor in 16 bits: a permutation
// that does not favour runs of one letter.
const (
	hashFlip   = 0x6b3d
	hashFactor = 0x9e37
)

// workspace has room for a batch, the seeds that its last spans reach, and the
// overrun of vector loads.
type workspace struct {
	hashes, least [64 * (batchWords + 2)]uint16
}

// markSyncmersPortable sets bit i of words if the leftmost smallest hash from
// seed i to seed i+gap is at either end. packed holds the bases, with
// at least 128 after the last word's.
func markSyncmersPortable(words []uint64, packed []byte, gap int, work *workspace) {
	hashes := work.hashes[:64*(len(words)+1)]
	for i := 0; i < len(hashes); i += 4 {
		window, four := binary.BigEndian.Uint32(packed[i/4:]), hashes[i:i+4]
		four[0] = (uint16(window>>16) ^ hashFlip) * hashFactor
		four[1] = (uint16(window>>14) ^ hashFlip) * hashFactor
		four[2] = (uint16(window>>12) ^ hashFlip) * hashFactor
		four[3] = (uint16(window>>10) ^ hashFlip) * hashFactor
	}
	// Cut the hashes into blocks of gap. The gap hashes from i on are then the
	// tail of one block and the head of the next.
	tails := work.least[:len(hashes)]
	for start := 0; start < 64*len(words); start += gap {
		tail := ^uint32(0)
		for i := start + gap - 1; i >= start; i-- {
			tail = min(tail, uint32(hashes[i]))
			tails[i] = uint16(tail)
		}
	}
	clear(words)
	for start := 0; start < 64*len(words); start += gap {
		head := ^uint32(0)
		for i := start; i < min(start+gap, 64*len(words)); i++ {
			first, last := uint32(hashes[i]), uint32(hashes[i+gap])
			if least := min(head, uint32(tails[i])); first == least || last < least {
				words[i>>6] |= 1 << (i & 63)
			}
			head = min(head, last)
		}
	}
}
