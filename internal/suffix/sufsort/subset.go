package sufsort

import (
	"context"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
)

// isOwnSample reports whether a job's subset is anchors, and no more of them than step 1 would rank
// anyway. It can then be ranked in their place, and needs no further sorting.
func isOwnSample(subset *anchor.Set, text *dna.Text) bool {
	usualCount := 2 * text.Len() / (rankShape.Gap + 1)
	return subset != nil && subset.Shape().Gap > 0 && subset.Count() <= min(usualCount, anchor.MaxNumbered)
}

// sortOwnSample ranks the job's subset, and shows it a bucket at a time.
func sortOwnSample(ctx context.Context, text *dna.Text, job Job) error {
	b, err := countBuckets(ctx, text, job.Subset, job.Together, job.Threads)
	if err != nil {
		return err
	}
	r := &anchorRanks{text: text, threads: job.Threads, anchors: job.Subset, buckets: b}
	var plan memory.Plan
	defer plan.Free()
	r.plan(ctx, &plan)
	sideBySide := b.largest(job.Threads)
	scratch := memory.WorkerArrays[int](r.positionsStage, job.Threads, sideBySide, 8*b.usualSize)
	r.positionsStage.Allow(int64(sideBySide) * int64(job.BytesPerSuffix))
	spare, err := job.commit(ctx, &plan)
	if err != nil {
		return err
	}
	if _, err := r.sortAnchors(ctx, spare); err != nil {
		return err
	}
	memory.Discard(r.rank)
	r.numbering.Discard()

	order, blocks := workOrder(b.list, 0, len(b.list), job.Deliver == nil), make([]Block, job.Threads)
	visit := func(worker, turn int) error {
		i := order[turn]
		k := b.list[i]
		starts := scratch.For(worker, k.size)
		for j, index := range r.order[k.rank:][:k.size] {
			starts[j] = r.positions.At(int(index))
		}
		blocks[worker] = Block{k.rank, starts, r.lcp[k.rank:][:k.size:k.size], b.sharedWithPrevious(i + 1)}
		return job.Visit(worker, blocks[worker])
	}
	return job.run(ctx, len(order), visit, func(worker int) Block { return blocks[worker] })
}
