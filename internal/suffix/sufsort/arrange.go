package sufsort

import (
	"math"
	"math/bits"

	"github.com/sufseq/sufseq/internal/suffix/radix"
)

// arrange sorts words, and puts starts in the same order. The low indexBits of each word
// are the index of its start.
func arrange(starts []int, words, spare []uint64, indexBits int) {
	if len(words) <= fewWords {
		arrangeFew(starts, words)
		return
	}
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

// fewWords is the most that arrangeFew takes.
const fewWords = 8

// arrangeFew counts the words below each, which for so few beats the mispredicted
// branches of an insertion sort. The words are distinct, since each holds an index.
func arrangeFew(starts []int, words []uint64) {
	const none = math.MaxUint64
	w := [fewWords]uint64{none, none, none, none, none, none, none, none}
	var from [fewWords]int
	for i, word := range words {
		w[i%fewWords] = word // The remainder spares a bounds check.
		from[i%fewWords] = starts[i]
	}
	for i, word := range w[:len(words)] {
		below := func(other uint64) uint64 {
			_, borrow := bits.Sub64(other, word, 0)
			return borrow
		}
		at := below(w[0]) + below(w[1]) + below(w[2]) + below(w[3]) + below(w[4]) + below(w[5]) + below(w[6]) + below(w[7])
		words[at], starts[at] = word, from[i]
	}
}
