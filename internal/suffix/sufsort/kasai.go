package sufsort

import (
	"context"

	"github.com/sufseq/sufseq/internal/job/parallel"
)

// kasai fills in the LCP values that doubling left unknown. It goes in text
// order, where a match with the preceding suffix ends no sooner than the last
// anchor's did, if that covered this anchor's span. So the comparisons of one
// range of anchors add up to a single pass over the text.
func (r *anchorRanks) kasai(ctx context.Context) error {
	order, positions, threads := r.order, r.positions, r.threads
	span := r.span()
	return parallel.Ranges(ctx, threads, len(order), len(order)/(8*threads)+1, func(_, first, end int) error {
		// Each short loop takes one step for many anchors, so that its misses overlap.
		var indexes, others [256]int
		matchEnd := 0
		for from := first; from < end && ctx.Err() == nil; from += len(indexes) {
			n := 0
			for i, rank := range r.rank[from:min(from+len(indexes), end)] {
				// Each index is written, and only an unknown one kept, which takes no branch.
				indexes[n%len(indexes)] = from + i
				if r.lcp[rank] == unknown {
					n++
				}
			}
			for j, i := range indexes[:n] {
				others[j] = int(order[r.rank[i]-1])
			}
			for j, other := range others[:n] {
				others[j] = positions.At(other)
			}
			r.text.Prefetch(others[:n], span)
			for j, i := range indexes[:n] {
				// An unknown value was once a tie, which covers a span at least.
				p := positions.At(i)
				known := max(matchEnd-p, span)
				known += r.text.CommonPrefix(p+known, others[j]+known, MaxStretch)
				r.lcp[r.rank[i]] = uint32(known)
				matchEnd = p + known
			}
		}
		return ctx.Err()
	})
}
