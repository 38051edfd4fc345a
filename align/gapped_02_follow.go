package align

import (
	"context"
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
)

// Between close genomes, nearly every look-up of an anchor would only find the match that it lies in.
// Within a match, and away from the reference's own repeats, there can be no other seed on either strand.
// So a first pass follows long matches, 28 bases a step, and their anchors are never marked or looked up.

// seekAnchors returns the anchors of the query that may have a seed to tell of.
func (j *job) seekAnchors(ctx context.Context, ref *preparation) (*anchor.Set, error) {
	// A fixed size keeps the result the same for any number of threads. No two tasks share a word of bits.
	const positionsPerTask = 1 << 18
	// The claims are not in use yet, so their bits hold what is settled.
	err := parallel.Ranges(ctx, j.opts.Threads, j.query.Len(), positionsPerTask, func(_, from, to int) error {
		j.follow(ref, span{from, to})
		return nil
	})
	if err != nil {
		return nil, err
	}
	if j.query.HasReverse() {
		// The pass meets its own mirror images, and setting those again changes nothing.
		for from, to := range j.claims.inQuery.SetRuns(0, j.query.Len()) {
			j.claims.inQuery.Set(j.query.Mirror(to, 0), j.query.Mirror(from, 0))
		}
	}
	return j.unclaimedAnchors(ctx, j.query, j.claims.inQuery, ref.reference.shape)
}

// follow settles the long matches of a part of the query's strands. Where it finds none, as on the strand
// that does not align or in a distant genome, it tries ever less often, up to the next contig.
func (j *job) follow(ref *preparation, part span) {
	var probes lookups
	diagonal, stride := 0, j.leastFollowed
	for q := part.from; q < part.to; {
		// A match mostly goes on after one changed base.
		m := j.matchAt(q+diagonal, q, part)
		if m.Length < j.leastFollowed {
			m = j.probe(ref.reference.prepared, &probes, q, part)
		}
		if m.Length >= j.leastFollowed {
			j.markSettled(m, ref)
			q, diagonal, stride = max(m.QueryEnd(), q)+1, m.Diagonal(), j.leastFollowed
			continue
		}
		furthest := min(q+stride, part.to)
		q, stride = j.query.NextBreak(min(q+j.leastFollowed, furthest), furthest), 2*stride
		if q < furthest {
			stride = j.leastFollowed
		}
	}
}

// matchAt returns the exact match through two positions, within a part of the query.
func (t texts) matchAt(ref, query int, part span) block {
	if ref < 0 || ref >= t.ref.Len() || query >= part.to {
		return block{}
	}
	left := dna.CommonSuffix(t.ref, ref, t.query, query, max(query-part.from, 0))
	return block{Ref: ref - left, Query: query - left, Length: left + dna.CommonPrefix(t.ref, ref, t.query, query, part.to-query)}
}

// probe looks up the first anchor a little after q, and returns its match, if it has one.
func (t texts) probe(ref *prepared, b *lookups, q int, part span) block {
	start := (q + 63) &^ 63
	if start >= part.to {
		return block{}
	}
	var word [1]uint64
	anchor.Mark(word[:], t.query, start, ref.shape)
	if word[0] == 0 {
		return block{}
	}
	b.anchors[0], b.count = start+bits.TrailingZeros64(word[0]), 1
	ref.lookUp(b, t.query, 0, t.leastFollowed)
	if b.ranks[0] < 0 {
		return block{}
	}
	return t.matchAt(ref.starts.At(b.ranks[0]), b.anchors[0], part)
}

// markSettled marks the parts of a match that no other seed can reach into.
func (j *job) markSettled(m block, ref *preparation) {
	for unique := range ref.repeats.outside(span{m.Ref, m.RefEnd()}) {
		inner := span{unique.from - m.Diagonal(), unique.to - m.Diagonal()}.widened(-ref.reference.opts.MinLength)
		j.claims.inQuery.Set(inner.from, inner.to)
	}
}
