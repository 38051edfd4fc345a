// Package sufsort is the one suffix sorter behind every analysis. It streams the
// suffix and LCP arrays in blocks, so its caller need never hold either.
//
// A suffix ends at the next break, a shorter one sorts first, equal ones keep
// their order in the text, and none starts on a break.
//
// Outline:
//
//  1. Rank a sample (ranks.go). One suffix in 20 or so is an anchor, chosen by
//     its first bases. Anchors are sorted by steps 2 and 3 as far as the next
//     anchor, then by prefix doubling (doubling.go), and get their LCP values
//     from Kasai's algorithm. A job that wants only sparse anchors ends here
//     (subset.go).
//  2. Counting-sort all suffixes into buckets by their first few symbols
//     (buckets.go), a batch of buckets at a time. A suffix goes there as one
//     word, with its next 15 to 20 bases (entries.go).
//  3. Sort each bucket, in cache and in parallel, by those words, and ties by
//     further bases (refine.go). Suffixes that stay tied soon share an anchor,
//     whose rank and LCP value finish them, however long they go on to agree
//     (byrank.go). Tandem runs of a short period hold no anchors, and are
//     ordered by their lengths (byrun.go).
//  4. In near-identical genomes the anchors' order tells most suffixes which one
//     they follow. Those skip steps 2 and 3, and are put in last (followers.go).
//
// Steps 2 to 4 are linear, and step 1 is O(n log n) on every input.
package sufsort

import (
	"cmp"
	"context"
	"fmt"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
)

// MaxStretch is the most bases without a break. It keeps an LCP value, and the
// marks that stand in for one, within 32 bits.
const MaxStretch = 4_000_000_000

// maxBucket leaves room for a run length beside an index in one sort key.
const maxBucket = 1 << 31

// A Block is a run of the suffix array. Its slices are the visitor's to read
// and to overwrite, until the visit ends.
type Block struct {
	// Rank is the number of suffixes in earlier blocks.
	Rank   int
	Starts []int
	// LCP[i] is the length that suffix i shares with the one before it, in
	// whichever block that is.
	LCP []uint32
	// NextLCP is the next block's LCP[0], or 0 at the end.
	NextLCP uint32
}

// Job says what to sort and who sees the result.
type Job struct {
	// Threads bounds the workers; 0 means GOMAXPROCS.
	Threads int
	// Subset, if not nil, holds the only suffixes to sort.
	Subset *anchor.Set
	// Depth, if positive, is the number of bases that matter. Suffixes that
	// agree so far come in any order, and their LCP is some value of at least
	// Depth.
	Depth int
	// Together, if positive, keeps suffixes that share so many bases in one
	// block.
	Together int

	// Begin, if not nil, is called once Plan is allocated, before the first visit.
	Begin func()
	// Visit is called once for each block, in any order, from several workers.
	Visit func(worker int, block Block) error
	// Deliver, if not nil, follows each Visit on the same worker, with the
	// blocks in order and one call at a time.
	Deliver func(worker int, block Block) error

	// Plan, if not nil, is the memory of the callbacks. Sort commits it together with its
	// own, before the first visit. The caller frees it.
	Plan *memory.Plan
	// BytesPerSuffix is what each visit needs on top, for each suffix of its block.
	BytesPerSuffix int
	// Keeps says that the callbacks keep the arrays. The last batches then shrink as the
	// arrays fill, which lowers the peak.
	Keeps bool
	// Spare, if not nil, learns how many more bytes the callbacks may take.
	Spare func(bytes int64)
}

// commit is the job's gate. It returns the bytes that the sorter has to spare.
func (job Job) commit(ctx context.Context, own *memory.Plan) (spare int64, err error) {
	spare, err = memory.Commit(ctx, own, cmp.Or(job.Plan, new(memory.Plan)))
	if err != nil {
		return 0, err
	}
	if job.Begin != nil {
		job.Begin()
	}
	if job.Spare == nil {
		return spare, nil
	}
	job.Spare(spare / 4)
	return spare - spare/4, nil
}

// Sort runs job on text, within the memory budget of ctx. If the text came with
// its arrays from a saved index, and they suit the job, they are read instead.
func Sort(ctx context.Context, text *dna.Text, job Job) error {
	if err := checkStretches(text); err != nil {
		return err
	}
	job.Threads = parallel.Threads(job.Threads)
	if saved := text.Sorted(); saved != nil && job.Subset == nil && job.Together == 0 {
		return replay(ctx, saved, job)
	}
	var ranks *anchorRanks
	if needsRanks(text, job.Depth, tuning.Of(ctx).ShallowDepth) {
		if isOwnSample(job.Subset, text) {
			return sortOwnSample(ctx, text, job)
		}
		var err error
		ranks, err = findAnchors(ctx, text, job.Threads)
		if err != nil {
			return err
		}
		defer ranks.free()
	}
	buckets, err := countBuckets(ctx, text, job.Subset, job.Together, job.Threads)
	if err != nil {
		return err
	}

	// The sizes of all buckets are known by now, so the plan holds however many suffixes
	// turn out to be tied.
	var plan memory.Plan
	defer plan.Free()
	plan.Allow(buckets.tableBytes())
	if ranks != nil {
		ranks.plan(ctx, &plan)
	}
	sorting := planPass(plan.Stage(), buckets, job)
	spare, err := job.commit(ctx, &plan)
	if err != nil {
		return err
	}

	if ranks == nil {
		return sorting.run(ctx, "sorting suffixes", spare, settings{text: text, limit: job.Depth})
	}
	spare, err = ranks.rankAll(ctx, spare, buckets)
	if err != nil {
		return err
	}
	if ranks.leaders != nil {
		sorting.sorted, err = buckets.only(ctx, ranks.leaders, job.Threads)
		if err != nil {
			return err
		}
	}
	return sorting.run(ctx, "sorting suffixes", spare, settings{text: text, ranks: ranks})
}

// needsRanks reports whether a comparison could go deeper than shallowLimit bases.
func needsRanks(text *dna.Text, depth, shallowLimit int) bool {
	if depth > 0 && depth <= shallowLimit {
		return false
	}
	for start, end := range text.Stretches(0, text.Len()) {
		if end-start > shallowLimit {
			return true
		}
	}
	return false
}

func checkStretches(text *dna.Text) error {
	if text.Len() <= MaxStretch {
		return nil
	}
	for start, end := range text.Stretches(0, text.ForwardLen()) {
		if end-start > MaxStretch {
			record, _ := text.Place(start)
			return fmt.Errorf("record %q has %d bases without a break; the limit is %d", text.Name(record), end-start, MaxStretch)
		}
	}
	return nil
}
