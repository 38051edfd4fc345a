package sufsort

import (
	"github.com/sufseq/sufseq/internal/suffix/radix"
)

// arrange sorts words, and puts starts in the same order. The low indexBits of each word
// are the index of its start.
func arrange(starts []int, words, spare []uint64, indexBits int) {
	spare = spare[:len(words)]
	radix.Sort(words, spare, indexBits)
	mask := uint64(1)<<indexBits - 1
	starts = starts[:len(words)]
	for i, w := range words {
		spare[i] = uint64(starts[w&mask])
	}
	for i, p := range spare {
		starts[i] = int(p)
	}
}
