//go:build !amd64 || purego

package sufsort

func unpack(entries []uint64, lcp []uint32, f entryFormat) (all uint64) {
	return unpackPortable(entries, lcp, 0, f)
}
