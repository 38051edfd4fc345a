//go:build !amd64 || purego

package sufsort

func stripKeys(entries []uint64, lcp []uint32, f entryFormat) (all uint64) {
	return stripKeysPortable(entries, lcp, 0, f)
}
