package sufsort

import (
	"iter"
	"math/bits"
)

// Runs yields the bounds of each run of two or more suffixes that share at least so many bases.
// lcp[0] is ignored. The caller may change the values within a run that it has been given.
func Runs(lcp []uint32, shared int) iter.Seq2[int, int] {
	return func(yield func(first, end int) bool) {
		least := uint32(min(max(shared, 0), tied))
		for from := 1; from < len(lcp); {
			joined := atLeast(lcp[from:], least)
			next := from + 64
			for joined != 0 {
				before := bits.TrailingZeros64(joined)
				first, end := from+before-1, from+before+bits.TrailingZeros64(^(joined>>before))
				for end == next && end < len(lcp) && lcp[end] >= least {
					end++
					next++
				}
				if !yield(first, end) {
					return
				}
				// Adding a run's lowest bit carries through it.
				joined &= joined + joined&-joined
			}
			from = next
		}
	}
}

// atLeastPortable returns a bit for each of the first 64 values, which is set if it is least or more.
func atLeastPortable(values []uint32, least uint32) (reached uint64) {
	for i := min(len(values), 64) - 1; i >= 0; i-- {
		below := (uint64(values[i]) - uint64(least)) >> 63
		reached = reached<<1 | (below ^ 1)
	}
	return reached
}
