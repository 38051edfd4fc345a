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
