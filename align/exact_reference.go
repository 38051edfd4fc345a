package align

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/lease"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/prefetch"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
	"github.com/sufseq/sufseq/internal/suffix/prefix"
	"github.com/sufseq/sufseq/internal/suffix/rmq"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
	"github.com/sufseq/sufseq/saindex"
)

// Mode says which maximal exact matches are wanted.
type Mode int

// The modes, as MUMmer defines them.
const (
	// MEM is all of them.
	MEM Mode = iota
	// MUMReference is those whose bases occur once in the reference's forward strand.
	MUMReference
	// MUM is those that also occur once in their strand of their query record.
	MUM
)

// MatchOptions choose matches.
type MatchOptions struct {
	saindex.Options
	// MinLength leaves shorter matches out; 0 means 20.
	MinLength int
	Mode      Mode
	// MaxOccurrences, if positive, leaves out each MEM whose bases occur more often
	// than that in the reference's forward strand.
	MaxOccurrences int
}

// Reference is a text prepared for any number of queries, which may run at once.
//
// It is the sorted suffixes of the text's anchors. A match of MinLength bases has
// an anchor at the same offset in both texts, with at least seed bases from there
// on, so looking up the query's anchors finds every match.
type Reference struct {
	*prepared
	// circles is the text as it was given. The prepared one has its circles unrolled until release.
	circles *dna.Text
	release func()

	lease *lease.Lease
	plan  memory.Plan
	// budget is the one that the reference was prepared under, which its queries keep to.
	budget *memory.Budget
}

// prepared is what a search reads.
type prepared struct {
	opts      MatchOptions
	text      *dna.Text
	shape     anchor.Shape
	seed      int
	anchors   *anchor.Set
	numbering anchor.Numbering
	// starts and lcp are by rank, and rank is by an anchor's index in the text.
	starts    sufsort.Numbers
	lcp, rank []uint32
	least     rmq.Table
	table     prefix.Table
	filter    seedFilter
	// alike lists the long runs of ranks whose anchors agree from the anchor, or the
	// break, before on. So a query's matches with all of them start at one place.
	alike []rankRange
	// longRun is the length from which a run is listed.
	longRun int
	// largestGroup is the most anchors that share a seed.
	largestGroup int
	// longestWalk bounds the copies of a seed that are looked at on each side of the best. Only an
	// Aligner, which need not be exact, lowers it.
	longestWalk int
}

type rankRange struct{ first, end int }

// NewReference prepares text. The caller must Close the reference.
func NewReference(ctx context.Context, text *saindex.Text, opts MatchOptions) (*Reference, error) {
	if opts.MinLength < 0 || opts.MaxOccurrences < 0 || opts.Mode < MEM || opts.Mode > MUM {
		return nil, errors.New("align: MinLength, MaxOccurrences or Mode is out of range")
	}
	const usualMinLength = 20
	opts.MinLength, opts.Threads = cmp.Or(opts.MinLength, usualMinLength), parallel.Threads(opts.Threads)
	ctx = memory.WithLimit(ctx, opts.Memory)
	r := &Reference{circles: (*dna.Text)(text), release: func() {}, budget: memory.BudgetOf(ctx)}
	r.prepared = &prepared{opts: opts, text: r.circles, longRun: tuning.Of(ctx).AlikeRun, longestWalk: math.MaxInt}
	var err error
	if r.circles.HasCircles() {
		r.text, r.release, err = r.circles.Unroll(ctx, 0, math.MaxInt)
		if err != nil {
			return nil, err
		}
	}
	r.shape = anchor.ForLength(opts.MinLength, r.text.Len())
	r.seed = opts.MinLength - r.shape.Slack()
	r.anchors, err = anchor.Find(ctx, r.text, r.shape, opts.Threads)
	if err != nil {
		r.release()
		return nil, err
	}
	r.lease = lease.New(r.free)
	if err := r.sort(ctx); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

func (r *Reference) sort(ctx context.Context) error {
	count := r.anchors.Count()
	if count > anchor.MaxNumbered {
		return fmt.Errorf("the reference is too long for matches as short as %d bases; raise the minimum length", r.opts.MinLength)
	}
	r.numbering.Plan(&r.plan, r.anchors)
	r.starts.Plan(ctx, &r.plan, count, r.text.Len())
	memory.Array(&r.plan, &r.lcp, count)
	memory.Array(&r.plan, &r.rank, count)
	r.least.Plan(&r.plan, count)
	r.table.Plan(ctx, &r.plan, r.text, min(prefix.BasesFor(2*count), r.seed))
	r.filter.plan(&r.plan, count, r.seed)
	r.plan.Allow(memory.ListBytes[rankRange](count / r.longRun))
	var lock sync.Mutex
	err := sufsort.Sort(ctx, r.text, sufsort.Job{
		Threads: r.opts.Threads, Subset: r.anchors, Together: r.seed, Plan: &r.plan, BytesPerSuffix: int(memory.ListBytes[match](1)),
		Begin: func() { r.numbering.Fill(r.anchors, r.opts.Threads) },
		Visit: func(_ int, block sufsort.Block) error {
			copy(r.lcp[block.Rank:], block.LCP)
			r.starts.SetAll(block.Rank, block.Starts)
			r.noteRanks(block)
			r.table.Note(r.text, block)
			alike, largest := r.findRuns(block)
			lock.Lock()
			defer lock.Unlock()
			r.alike, r.largestGroup = append(r.alike, alike...), max(r.largestGroup, largest)
			return nil
		},
	})
	if err != nil {
		return err
	}
	r.table.Finish(count, r.opts.Threads)
	r.least.Fill(r.lcp, r.opts.Threads)
	slices.SortFunc(r.alike, func(a, b rankRange) int { return cmp.Compare(a.first, b.first) })
	return r.filter.fill(ctx, r.text, r.anchors, r.opts.Threads)
}

// noteRanks works in batches, so that its cache misses overlap.
func (r *Reference) noteRanks(block sufsort.Block) {
	var indexes [batchSize]int
	rank := block.Rank
	for starts := range slices.Chunk(block.Starts, batchSize) {
		r.numbering.Prefetch(starts, 0)
		for i, p := range starts {
			indexes[i] = r.numbering.Index(p)
		}
		prefetch.Each(r.rank, indexes[:len(starts)], 0, 0)
		for _, index := range indexes[:len(starts)] {
			r.rank[index] = uint32(rank)
			rank++
		}
	}
}

// findRuns returns a block's part of alike, and its largest group.
func (r *Reference) findRuns(block sufsort.Block) (alike []rankRange, largest int) {
	for first, end := range sufsort.Runs(block.LCP, r.seed) {
		largest = max(largest, end-first)
		if end-first < r.longRun {
			continue
		}
		for i := first + 1; i <= end; i++ {
			if i < end {
				p, other, back := block.Starts[i], block.Starts[i-1], r.anchors.Previous(block.Starts[i])
				left := dna.CommonSuffix(r.text, p, r.text, other, back)
				if left == back || r.text.Symbol(p-left-1) == dna.Break && r.text.Symbol(other-left-1) == dna.Break {
					continue
				}
			}
			if i-first >= r.longRun {
				alike = append(alike, rankRange{block.Rank + first, block.Rank + i})
			}
			first = i
		}
	}
	return alike, largest
}

// runOf returns the listed run that holds a rank, or else that rank alone.
func (r *prepared) runOf(rank int) rankRange {
	if i := sort.Search(len(r.alike), func(i int) bool { return r.alike[i].end > rank }); i < len(r.alike) && r.alike[i].first <= rank {
		return r.alike[i]
	}
	return rankRange{rank, rank + 1}
}

// Close releases the reference, as soon as calls under way have returned.
func (r *Reference) Close() { r.lease.End() }

func (r *Reference) free() {
	r.anchors.Free()
	r.plan.Free()
	r.release()
}
