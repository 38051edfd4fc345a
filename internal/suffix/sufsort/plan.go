package sufsort

import (
	"context"
	"fmt"

	"github.com/sufseq/sufseq/internal/job/memory"
)

const (
	// A batch costs a quick scan of the text. So usualBatches are no slower than one,
	// and maxBatches bound what a tight budget may cost.
	usualBatches = 8
	maxBatches   = 64
	// maxBucket leaves room for a run length beside an index in one sort key.
	maxBucket = 1 << 31
)

// leastBatch is the fewest entries to hold at a time.
func (b *buckets) leastBatch() int {
	return min(b.suffixes, max(b.largest(1), b.text.Len()/maxBatches))
}

// batch returns the number of entries to hold at a time, with spare bytes beyond the
// least. The largest buckets should fit side by side, since each takes one thread.
func (b *buckets) batch(threads int, spare int64) int {
	usual := max(b.text.Len()/usualBatches+b.largest(1), b.largest(threads), 16*threads*b.usualSize)
	return min(b.suffixes, usual, b.leastBatch()+int(spare/8))
}

// sortingBytes is the least memory in which the buckets can be sorted.
func (b *buckets) sortingBytes(threads, extraPerSuffix int) int64 {
	scratch := int64(b.largest(threads)) * int64(scratchBytesPerSuffix+extraPerSuffix) * (scratchSlack + 1) / scratchSlack
	return scratch + memory.SizeOf[uint64](b.leastBatch())
}

// plan checks that the job fits the budget of ctx, and returns the bytes that it has to
// spare. The sizes of all buckets are known by now, so the plan holds however many
// suffixes turn out to be tied.
func plan(ctx context.Context, job Job, b *buckets, ranks *anchorRanks) (spare int64, err error) {
	if largest := b.largest(1); largest > maxBucket {
		return 0, fmt.Errorf("%d suffixes start with the same %d bases; the limit is %d", largest, b.prefix, maxBucket)
	}
	need, working := job.ExtraBytes+b.tableBytes(), b.sortingBytes(job.Threads, job.BytesPerSuffix)
	if ranks != nil {
		need, working = need+ranks.keptBytes(), max(working, ranks.rankingBytes(ctx, job.Threads))
	}
	room, err := memory.Plan(ctx, need+working)
	if err != nil {
		return 0, err
	}
	spare = room - need - working
	if job.Spare != nil {
		job.Spare(spare / 4)
		spare -= spare / 4
	}
	return spare, nil
}
