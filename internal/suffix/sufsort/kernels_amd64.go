//go:build !purego

package sufsort

import "golang.org/x/sys/cpu"

// stripKeys is stripKeysPortable for a whole bucket, four entries at a time.
func stripKeys(entries []uint64, lcp []uint32, f entryFormat) (all uint64) {
	n := len(entries) &^ 3
	if !cpu.X86.HasAVX2 || n == 0 {
		return stripKeysPortable(entries, lcp, 0, f)
	}
	all = stripKeysPortable(entries[n:], lcp[n:], entries[n-1], f)
	return all | stripKeysAVX2(&entries[0], &lcp[0], n, f.prefix, ^f.keyMask, f.fullBit)
}

//go:noescape
func stripKeysAVX2(entries *uint64, lcp *uint32, n, prefix int, pastKey, fullBit uint64) (all uint64)

// place is placePortable with a third of the instructions. It also asks for each bucket's next cache
// line, since there are more buckets than the processor's own prefetcher can follow.
func (q *placer) place(packed []byte, marks []uint64, p int) {
	if !cpu.X86.HasBMI1 || !cpu.X86.HasBMI2 || len(marks) == 0 {
		q.placePortable(packed, marks, p)
		return
	}
	packed = packed[:16*len(marks)+8]
	placeBMI2(&q.space[0], &q.next[firstSlot(q.prefix)], q.firstRank, &packed[0], &marks[0], len(marks), 2*q.prefix, q.keyMask, q.fullBit+uint64(p))
}

//go:noescape
func placeBMI2(space *uint64, next *int, firstRank int, packed *byte, marks *uint64, words, prefixBits int, keyMask, first uint64)

// atLeast is atLeastPortable, eight values at a time.
func atLeast(values []uint32, least uint32) uint64 {
	if !cpu.X86.HasAVX2 || len(values) < 64 {
		return atLeastPortable(values, least)
	}
	return atLeastAVX2((*[64]uint32)(values), least)
}

//go:noescape
func atLeastAVX2(values *[64]uint32, least uint32) uint64
