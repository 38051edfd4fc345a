package align

import (
	"context"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
)

// repeatReach bounds the bases that are compared or marked to each side of an anchor. It passes the
// next anchor, which takes over, so a long repeat costs no more than its length.
const repeatReach = 128

// repeatsBytes allows for two lists of the spans of findRepeats.
func repeatsBytes(text *dna.Text) int64 {
	const basesPerRepeat = 200
	return 2 * memory.SizeOf[int](2*text.Len()/basesPerRepeat)
}

// findRepeats returns the positions that lie in an exact repeat of least bases or more, on either
// strand. It sees those that hold an anchor, as every one of the reference's minimum length does.
func (r *prepared) findRepeats(ctx context.Context, least int) (spans, error) {
	var plan memory.Plan
	defer plan.Free()
	var marked coverage.Bits
	memory.Array(&plan, (*[]uint64)(&marked), coverage.Words(r.text.Len()))
	plan.Open(0) // The sort has just freed more than this.

	const ranksPerTask, basesPerTask = 1 << 14, 1 << 18
	err := parallel.Ranges(ctx, r.opts.Threads, len(r.lcp), ranksPerTask, func(_, from, to int) error {
		r.markDirectRepeats(marked, least, max(from, 1), to)
		return nil
	})
	if err != nil {
		return nil, err
	}
	err = parallel.Ranges(ctx, r.opts.Threads, r.text.Len(), basesPerTask, func(_, from, to int) error {
		r.markInvertedRepeats(marked, least, span{from, to}.widened(repeatReach).within(span{0, r.text.Len()}))
		return nil
	})
	var repeats spans
	for from, to := range marked.SetRuns(0, r.text.Len()) {
		repeats = append(repeats, span{from, to})
	}
	return repeats, err
}

// markDirectRepeats marks what the anchors of the ranks [from, to) share with the one before each.
func (r *prepared) markDirectRepeats(marked coverage.Bits, least, from, to int) {
	for rank := from; rank < to; rank++ {
		right := min(int(r.lcp[rank]), repeatReach)
		if right < r.shape.Span() {
			continue
		}
		p, q := r.starts.At(rank), r.starts.At(rank-1)
		if left := dna.CommonSuffix(r.text, p, r.text, q, anchor.MaxGap); left+right >= least {
			marked.SetShared(p-left, p+right)
			marked.SetShared(q-left, q+right)
		}
	}
}

// markInvertedRepeats looks up the reverse complement of a part of the text, and marks its matches.
func (r *prepared) markInvertedRepeats(marked coverage.Bits, least int, part span) {
	reversed := r.text.Reversed(part.from, part.to)
	anchors := make(coverage.Bits, (reversed.Len()+63)/64)
	anchor.Mark(anchors, reversed, 0, r.shape)
	var b lookups
	markBatch := func() {
		r.lookUp(&b, reversed, 0, repeatReach)
		for i, q := range b.anchors[:b.count] {
			if b.ranks[i] < 0 {
				continue
			}
			p, right := r.starts.At(b.ranks[i]), b.shared[i]
			if left := dna.CommonSuffix(r.text, p, reversed, q, anchor.MaxGap); left+right >= least {
				marked.SetShared(p-left, p+right)
				marked.SetShared(part.to-q-right, part.to-q+left)
			}
		}
		b.count = 0
	}
	for q := anchors.NextSet(0, reversed.Len()); q < reversed.Len(); q = anchors.NextSet(q+1, reversed.Len()) {
		b.anchors[b.count] = q
		b.count++
		if b.count == batchSize {
			markBatch()
		}
	}
	markBatch()
}
