//go:build !amd64 || purego

package dna

func encode(blocks []block, letters []byte, maskLowercase bool) {
	encodePortable(blocks, letters, maskLowercase)
}

func markRange(words []uint64, packed []byte, low, width uint16) {
	markRangePortable(words, packed, low, width)
}
