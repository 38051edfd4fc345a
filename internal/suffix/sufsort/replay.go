package sufsort

import (
	"context"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

// replay shows a job arrays that were sorted before.
func replay(ctx context.Context, saved dna.Sorted, job Job) error {
	blockSize := tuning.Of(ctx).SuffixBucket
	blocks := make([]Block, job.Threads)
	var plan memory.Plan
	defer plan.Free()
	for i := range blocks {
		// One row more than the block's own has its NextLCP.
		memory.Array(&plan, &blocks[i].Starts, blockSize+1)
		memory.Array(&plan, &blocks[i].LCP, blockSize+1)
		plan.Allow(int64(blockSize) * int64(job.BytesPerSuffix))
	}
	if _, err := job.commit(ctx, &plan); err != nil {
		return err
	}
	task := progress.Start(ctx, "reading the index", saved.Len())
	defer task.Finish()
	visit := func(worker, turn int) error {
		b := &blocks[worker]
		rank := turn * blockSize
		size, rows := min(blockSize, saved.Len()-rank), min(blockSize+1, saved.Len()-rank)
		starts, lcp := b.Starts[:rows], b.LCP[:size+1]
		lcp[size] = 0
		if err := saved.Read(rank, starts, lcp[:rows]); err != nil {
			return err
		}
		*b = Block{rank, starts[:size], lcp[:size], lcp[size]}
		task.Add(size)
		return job.Visit(worker, *b)
	}
	return job.run(ctx, (saved.Len()+blockSize-1)/blockSize, visit, func(worker int) Block { return blocks[worker] })
}
