package sufsort

import (
	"cmp"
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
)

// sortBuckets scatters a batch of buckets, sorts each on a copy of settings and shows
// it to the job's callbacks, until none is left. spare is as plan returned it.
func sortBuckets(ctx context.Context, label string, b *buckets, spare int64, settings sorter, job Job) error {
	space, format := memory.Alloc[uint64](b.batch(job.Threads, spare)), newEntryFormat(ctx, b.text, b.prefix, settings.limit)
	defer memory.Free(space)
	task := progress.Start(ctx, label, b.suffixes)
	defer task.Finish()
	settings.usualSize = b.usualSize
	workers := make([]sorter, min(job.Threads, len(b.list)))
	for i := range workers {
		workers[i] = settings
		defer workers[i].free()
	}
	for first := 0; first < len(b.list); {
		base, end := b.list[first].rank, first
		if size := max(b.leastBatch(), (b.suffixes-base)/3); job.Keeps && size < len(space) {
			memory.Discard(space[size:])
			space = space[:size]
		}
		for end < len(b.list) && b.list[end].rank+b.list[end].size-base <= len(space) {
			end++
		}
		if err := b.scatter(ctx, b.list[first:end], space, format, job.Threads); err != nil {
			return err
		}
		order := workOrder(b.list, first, end, job.Deliver == nil)
		visit := func(worker, turn int) error {
			i := order[turn]
			task.Add(b.list[i].size)
			return job.Visit(worker, workers[worker].sortBucket(b, i, space[b.list[i].rank-base:], format))
		}
		if err := job.run(ctx, len(order), visit, func(worker int) Block { return workers[worker].block }); err != nil {
			return err
		}
		first = end
	}
	return nil
}

// sortBucket sorts bucket i, whose entries are the first of scattered.
func (s *sorter) sortBucket(b *buckets, i int, scattered []uint64, format entryFormat) Block {
	k := b.list[i]
	s.reserve(k.size)
	var starts []int
	lcp := s.lcp[:k.size]
	if k.length() < b.prefix {
		starts = format.positions(scattered[:k.size])
		fill(lcp[1:], uint32(k.length()))
	} else {
		starts = s.sortEntries(scattered[:k.size], lcp, format)
	}
	if s.waiting.groupCount > 0 {
		s.flushRanks()
	}
	lcp[0] = b.sharedWithPrevious(i)
	s.block = Block{k.rank, starts, lcp, b.sharedWithPrevious(i + 1)}
	return s.block
}

// run calls visit for so many blocks, and then delivers what each has left with
// its worker, if the job asks for that.
func (job Job) run(ctx context.Context, blocks int, visit func(worker, turn int) error, visited func(worker int) Block) error {
	if job.Deliver == nil {
		return parallel.Each(ctx, job.Threads, blocks, visit)
	}
	return parallel.InTurns(ctx, job.Threads, blocks, func(worker, turn int, awaitTurn func() error) error {
		if err := visit(worker, turn); err != nil {
			return err
		}
		if err := awaitTurn(); err != nil {
			return err
		}
		return job.Deliver(worker, visited(worker))
	})
}

// workOrder lists the buckets from first to end. Taking the largest first keeps
// all workers busy to the end.
func workOrder(list []bucket, first, end int, largestFirst bool) []int {
	order := make([]int, end-first)
	for i := range order {
		order[i] = first + i
	}
	if largestFirst {
		slices.SortFunc(order, func(i, j int) int { return cmp.Compare(list[j].size, list[i].size) })
	}
	return order
}

func fill(lcp []uint32, value uint32) {
	for i := range lcp {
		lcp[i] = value
	}
}
