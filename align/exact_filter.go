package align

import (
	"context"
	"math/bits"
	"sync/atomic"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/prefetch"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
)

// seedFilter has two bits set, in one word, for the seed of each reference anchor. Most of a query's
// seeds are not in the reference, and this says so at one cache miss, where a search takes several.
type seedFilter struct {
	words []uint64
	seed  int
}

func (f *seedFilter) plan(plan *memory.Plan, anchors, seed int) {
	const anchorsPerWord = 6
	f.seed = seed
	memory.Array(plan, &f.words, anchors/anchorsPerWord+1)
}

// locate returns the word and the bits of the seed at p. It hashes the seed's first and last bases,
// and takes a break for A. The last may lie past the text, which a shorter seed cannot match anyway.
func (f *seedFilter) locate(text *dna.Text, p int) (word int, mask uint64) {
	const oddFactor = 0x9e3779b97f4a7c15
	n := min(f.seed, dna.WindowBases)
	first, last := text.Window(p)>>(64-2*n), text.Window(min(p+f.seed-n, text.Len()))>>(64-2*n)
	hash := (first*oddFactor ^ last) * oddFactor
	hash = (hash ^ hash>>32) * oddFactor
	index, _ := bits.Mul64(hash, uint64(len(f.words)))
	return int(index), 1<<(hash>>20&63) | 1<<(hash>>26&63)
}

func (f *seedFilter) fill(ctx context.Context, text *dna.Text, anchors *anchor.Set, threads int) error {
	return parallel.Ranges(ctx, threads, text.Len(), 1<<18, func(_, from, to int) error {
		var words [batchSize]int
		var masks [batchSize]uint64
		n := 0
		setBatch := func() {
			prefetch.Each(f.words, words[:n], 0, 0)
			for i, word := range words[:n] {
				atomic.OrUint64(&f.words[word], masks[i])
			}
			n = 0
		}
		for p := range anchors.Between(from, to) {
			words[n], masks[n] = f.locate(text, p)
			n++
			if n == batchSize {
				setBatch()
			}
		}
		setBatch()
		return nil
	})
}
