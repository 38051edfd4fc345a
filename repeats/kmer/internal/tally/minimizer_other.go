//go:build !amd64 || purego

package tally

func hashWords(hashes []uint32, packed []byte, bases int) { hashWordsPortable(hashes, packed, bases) }

func slideMinima(hashes []uint32, n, width int, scratch []uint32) {
	slideMinimaPortable(hashes, n, width, scratch)
}

func markChanges(changes []uint64, minima []uint32) { markChangesPortable(changes, minima) }
