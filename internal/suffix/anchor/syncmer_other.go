//go:build !amd64 || purego

package anchor

func markSyncmers(words []uint64, packed []byte, gap int, work *workspace) {
	markSyncmersPortable(words, packed, gap, work)
}
