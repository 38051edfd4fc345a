package sufsort

import (
	"cmp"
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
)

// A batch costs a quick scan of the text. So usualBatches are no slower than one, and
// maxBatches bound what a tight budget may cost.
const (
	usualBatches = 8
	maxBatches   = 64
)

// A pass sorts every bucket once, and shows it to a job's callbacks. It holds the entries of
// one batch of buckets at a time.
type pass struct {
	*buckets
	// sorted has the suffixes that are scattered and sorted: all of buckets, or their leaders.
	sorted *buckets
	job    Job
	stage  *memory.Plan
	// space holds the entries of a batch, and has room for at least leastBatch.
	space      []uint64
	leastBatch int
	// scratch has each worker's arrays; see sorter.
	scratch *memory.Scratch[uint64]
}

// planPass states the memory of a pass in stage, which the pass opens and frees.
func planPass(stage *memory.Plan, b *buckets, job Job) *pass {
	p := &pass{buckets: b, sorted: b, job: job, stage: stage}
	// The largest buckets may be sorted side by side, since each takes one thread.
	sideBySide := b.largest(job.Threads)
	p.leastBatch = min(b.suffixes, max(b.largest(1), b.text.Len()/maxBatches))
	usualBatch := max(b.text.Len()/usualBatches+b.largest(1), sideBySide, 16*job.Threads*b.usualSize)
	memory.Elastic(stage, &p.space, p.leastBatch, func(affordable int) int { return min(affordable, usualBatch, b.suffixes) })
	// Any worker may keep the scratch of the least of those buckets.
	kept := max(8*b.usualSize, sideBySide-b.largest(job.Threads-1))
	p.scratch = memory.WorkerArrays[uint64](stage, job.Threads, scratchWords(sideBySide)+job.Threads, scratchWords(kept))
	stage.Allow(int64(sideBySide) * int64(job.BytesPerSuffix))
	return p
}

// run carries out the pass.
func (p *pass) run(ctx context.Context, label string, spare int64, how settings) error {
	p.stage.Open(spare)
	defer p.stage.Free()
	task := progress.Start(ctx, label, p.suffixes)
	defer task.Finish()
	format := newEntryFormat(ctx, p.text, p.prefix, how.limit)
	how.usualSize, how.crew = p.usualSize, &parallel.Crew{Threads: p.job.Threads}
	workers := slices.Repeat([]sorter{{settings: how}}, min(p.job.Threads, len(p.list)))
	for first := 0; first < len(p.list); {
		firstRank, end := p.sorted.list[first].rank, p.batchEnd(first)
		if err := p.sorted.scatter(ctx, p.sorted.list[first:end], p.space, format, p.job.Threads); err != nil {
			return err
		}
		order := workOrder(p.list, first, end, p.job.Deliver == nil)
		visit := func(worker, turn int) error {
			s, i := &workers[worker], order[turn]
			size := p.list[i].size
			s.useScratch(p.scratch.For(worker, scratchWords(size)), size)
			task.Add(size)
			scattered := p.sorted.list[i]
			entries := p.space[scattered.rank-firstRank:][:scattered.size]
			return how.crew.Work(func() error { return p.job.Visit(worker, s.sortBucket(p.buckets, i, entries, format)) })
		}
		if err := p.job.run(ctx, len(order), visit, func(worker int) Block { return workers[worker].block }); err != nil {
			return err
		}
		first = end
	}
	return nil
}

// batchEnd returns the end of the batch that starts with the given bucket. If the job keeps
// what it is shown, it first shrinks the space to a third of the suffixes that are left.
func (p *pass) batchEnd(first int) int {
	list := p.sorted.list
	firstRank := list[first].rank
	if size := max(p.leastBatch, (p.sorted.suffixes-firstRank)/3); p.job.Keeps && size < len(p.space) {
		memory.Discard(p.space[size:])
		p.space = p.space[:size]
	}
	end := first
	for end < len(list) && list[end].rank+list[end].size-firstRank <= len(p.space) {
		end++
	}
	return end
}

// sortBucket sorts bucket i, of whose suffixes entries has all but the followers.
func (s *sorter) sortBucket(b *buckets, i int, entries []uint64, format entryFormat) Block {
	k := b.list[i]
	var starts []int
	followers := k.size - len(entries)
	lcp := s.lcp[followers:k.size]
	if k.length() < b.prefix {
		starts = format.positions(entries)
		fill(lcp[1:], uint32(k.length()))
	} else {
		starts = s.sortEntries(entries, lcp, format)
	}
	if s.waiting.groupCount > 0 {
		s.flushRanks()
	}
	if followers > 0 {
		leaders := starts
		starts, lcp = memory.AsInts(s.words[:k.size]), s.lcp[:k.size]
		s.ranks.addFollowers(starts, lcp, leaders, memory.AsInts(s.spare))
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
