package sufsort

import (
	"context"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/text/dna"
)

// replay shows a job arrays that were sorted before.
func replay(ctx context.Context, saved dna.Sorted, job Job) error {
	blockSize := tuning.Of(ctx).SuffixBucket
	perWorker := int64(blockSize) * int64(scratchBytesPerSuffix+job.BytesPerSuffix)
	if _, err := memory.Plan(ctx, job.ExtraBytes+int64(job.Threads)*perWorker); err != nil {
		return err
	}
	if err := job.begin(saved.Len()); err != nil {
		return err
	}
	task := progress.Start(ctx, "reading the index", saved.Len())
	defer task.Finish()
	blocks := make([]Block, job.Threads)
	visit := func(worker, turn int) error {
		b := &blocks[worker]
		if b.Starts == nil {
			b.Starts, b.LCP = make([]int, blockSize+1), make([]uint32, blockSize+1)
		}
		// One row more than the block's own has its NextLCP.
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
