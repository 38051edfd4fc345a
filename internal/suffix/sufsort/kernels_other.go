//go:build !amd64 || purego

package sufsort

func stripKeys(entries []uint64, lcp []uint32, f entryFormat) (all uint64) {
	return stripKeysPortable(entries, lcp, 0, f)
}

func (q *placer) place(packed []byte, marks []uint64, p int) { q.placePortable(packed, marks, p) }

func atLeast(values []uint32, least uint32) uint64 { return atLeastPortable(values, least) }
