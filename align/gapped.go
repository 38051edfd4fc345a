package align

// Whole-genome alignment runs in these stages, each in the file of its number:
//
//  1. The records are put in an order that depends on their bases alone.
//  2. Seeds are long exact matches from the suffix array. Close genomes need few look-ups.
//  3. Seeds that line up form chains.
//  4. Chains are cut where they pair the copies of a repeat crosswise.
//  5. Chains are ranked.
//  6. They claim their bases in both genomes, the strongest first.
//  7. The bases between a chain's seeds are aligned.
//  8. Paths are cut where they stop being alike, and gaps move leftmost.
//  9. Both ends of each piece are extended into unclaimed bases.
//  10. What may be there by chance is dropped.
//  11. What is still unclaimed is seeded with short matches, and goes through 3 to 10.
//  12. Junctions move to where they leave the fewest differences.
//  13. Pieces that have grown together are joined.
//  14. Pieces that pair the wrong copies of a repeat are dropped.
//
// Positions in the query are in a text of both its strands, so that every path runs rightwards
// in both texts. No base is aligned more than a few times, so the cost is linear.

import (
	"context"
	"slices"
	"sync"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/saindex"
)

// AlignOptions choose alignments.
type AlignOptions struct { //nolint:revive // It stands beside MatchOptions.
	saindex.Options
	// Many adds, as Extra, the best alignment of each stretch of either genome that would
	// otherwise have none.
	Many bool
}

// Aligner is a genome prepared for whole-genome alignment with any number of queries, which
// may run at once. It is heuristic: it serves genomes of about 85% identity or more.
type Aligner struct {
	*preparation
	opts AlignOptions
	mask *spans
}

// A preparation is what all copies of an Aligner share.
type preparation struct {
	*thresholds
	// ref is the genome as it was given, with its circles, and reference has it as it is aligned.
	ref       arrangement
	reference *Reference
	// repeats has the reference's own by the positions of reference, and repeatsAsGiven by those of ref.
	repeats, repeatsAsGiven spans
	// wholeTable is nil unless the reference is small.
	wholeTable *seedTable
	// workshops are kept for the next query, since making one takes longer than aligning a virus.
	workshops sync.Pool
}

// NewAligner prepares ref. The caller must Close the aligner.
func NewAligner(ctx context.Context, ref *saindex.Text, opts AlignOptions) (*Aligner, error) {
	return usualThresholds.newAligner(ctx, ref, opts)
}

func (t *thresholds) newAligner(ctx context.Context, ref *saindex.Text, opts AlignOptions) (*Aligner, error) {
	ctx = memory.WithLimit(ctx, opts.Memory)
	opts.Memory, opts.Threads = 0, parallel.Threads(opts.Threads)
	given := (*dna.Text)(ref)
	a := &Aligner{&preparation{thresholds: t, ref: arrange(given, false)}, opts, new(spans)}
	held := memory.Allowance(arrangementBytes(given) + repeatsBytes(given) + t.wholeTableBytes(given))
	if err := held.Take(ctx); err != nil {
		return nil, err
	}
	lines, release, err := a.ref.lines(ctx, opts.Threads)
	if err != nil {
		held.Free()
		return nil, err
	}
	releaseAll := func() {
		release()
		held.Free()
	}
	seeding := MatchOptions{Options: opts.Options, MinLength: t.longSeedLength(given), MaxOccurrences: t.longSeedCopies}
	a.reference, err = NewReference(ctx, (*saindex.Text)(lines), seeding)
	if err != nil {
		releaseAll()
		return nil, err
	}
	a.reference.release = releaseAll // It has no circles, and so nothing of its own to release.
	a.reference.longestWalk = t.longSeedWalk
	a.repeats, err = a.reference.findRepeats(ctx, t.leastRepeat)
	if err == nil {
		a.wholeTable, err = t.newWholeTable(ctx, lines)
	}
	if err != nil {
		a.Close()
		return nil, err
	}
	a.repeatsAsGiven = a.ref.spansAsGiven(lines, a.repeats)
	return a, nil
}

// WithMask returns the same aligner, whose variants in the given regions of its genome are Masked.
// A region is cut to its record. Closing either aligner closes both.
func (a *Aligner) WithMask(regions []saindex.Region) *Aligner {
	other, ref := *a, a.ref.given
	var mask spans
	for _, r := range regions {
		if r.Record >= 0 && r.Record < ref.Records() {
			mask = append(mask, positionsOf(ref, r).within(recordSpan(ref, r.Record)))
		}
	}
	mask = slices.DeleteFunc(mask, func(s span) bool { return s.length() <= 0 }).merged()
	other.mask = &mask
	return &other
}

// WithThreads returns the same aligner with so many threads for each query, for several that run
// at once. Closing either closes both.
func (a *Aligner) WithThreads(threads int) *Aligner {
	other := *a
	other.opts.Threads = parallel.Threads(threads)
	return &other
}

// Close releases the aligner, as soon as calls under way have returned.
func (a *Aligner) Close() { a.reference.Close() }

// Bytes returns the memory that Align takes for ref and query, its result included, beside
// the genomes and the aligner.
func (opts AlignOptions) Bytes(ref, query *saindex.Text) int64 {
	var plan memory.Plan
	positions := 2 * (*dna.Text)(query).Len()
	usualThresholds.newJob(&plan, (*dna.Text)(ref), positions, opts)
	return arrangementBytes((*dna.Text)(query)) + dna.PackedBytes(positions+64) + plan.Bytes()
}

// Align compares query with the aligner's genome. The result is the same for any number of
// threads, and for any order of the records of either genome.
func (a *Aligner) Align(ctx context.Context, query *saindex.Text) (*Comparison, error) {
	if !a.reference.lease.Acquire() {
		return nil, errClosed
	}
	defer a.reference.lease.Release()
	ctx = a.reference.budget.Fork(ctx)
	given := (*dna.Text)(query)
	shop, isKept := a.workshops.Get().(*workshop)
	if !isKept {
		shop = new(workshop)
	}
	defer a.workshops.Put(shop)
	ctx = memory.WithRecycler(ctx, &shop.arrays)
	arranged := arrange(given, !a.opts.ForwardOnly)
	strands, release, err := given.Arranged(ctx, arranged.records, !a.opts.ForwardOnly, a.opts.Threads)
	if err != nil {
		return nil, err
	}
	defer release()
	var plan memory.Plan
	defer plan.Free()
	plan.Allow(arrangementBytes(given))
	j := a.newJob(&plan, a.reference.text, strands.Len(), a.opts)
	spare, err := memory.Commit(ctx, &plan)
	if err != nil {
		return nil, err
	}
	j.start(strands, shop, a.wholeTable)
	defer j.table.free()

	// The plan has allowed for the anchors that the stages find, so they are not counted twice.
	found, err := j.findPieces(memory.WithBudget(ctx, nil), a.preparation, spare)
	if err != nil {
		return nil, err
	}
	j.seeding.Free()
	j.table.free()
	c := &Comparison{Repetitive: found.repetitive, texts: texts{a.ref.given, given, a.thresholds}, mask: *a.mask}
	c.Alignments, err = j.describe(ctx, found.pieces, a.ref, arranged)
	if err != nil {
		return nil, err
	}
	err = c.findDoubts(ctx, a.opts.Threads, marks{
		mask: c.mask, refRepeats: a.repeatsAsGiven,
		sharedInRef: a.ref.spansAsGiven(j.ref, found.others.inRef), sharedInQuery: arranged.spansAsGiven(strands, found.others.inQuery),
	})
	if err != nil {
		return nil, err
	}
	return c, nil
}
