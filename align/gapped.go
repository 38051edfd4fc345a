package align

// Whole-genome alignment runs in these stages, each in the file of its number:
//
//  1. The records are put in an order that depends on their bases alone.
//  2. Seeds are long exact matches from the suffix array.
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

	"github.com/sufseq/sufseq/align/internal/band"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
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
	*thresholds
	opts AlignOptions
	// ref is the genome as it was given, with its circles, and reference has it as it is aligned.
	ref       arrangement
	reference *Reference
	// repeats has the reference's repeats by the positions of reference, and marks by those of ref.
	repeats spans
	marks   marks
}

// NewAligner prepares ref. The caller must Close the aligner.
func NewAligner(ctx context.Context, ref *saindex.Text, opts AlignOptions) (*Aligner, error) {
	return usualThresholds.newAligner(ctx, ref, opts)
}

func (t *thresholds) newAligner(ctx context.Context, ref *saindex.Text, opts AlignOptions) (*Aligner, error) {
	ctx = memory.WithLimit(ctx, opts.Memory)
	opts.Memory, opts.Threads = 0, parallel.Threads(opts.Threads)
	given := (*dna.Text)(ref)
	a := &Aligner{thresholds: t, opts: opts, ref: arrange(given, false)}
	held := memory.Allowance(arrangementBytes(given) + repeatsBytes(given))
	if !a.ref.keepsOrder() {
		held.Allow(dna.PackedBytes(given.ForwardLen()))
	}
	err := held.Take(ctx)
	if err != nil {
		return nil, err
	}
	lines := given.WithCircles(func(dna.Note) bool { return false })
	if !a.ref.keepsOrder() {
		lines = given.Arranged(a.ref.records, false)
	}
	seeding := MatchOptions{Options: opts.Options, MinLength: t.longSeedLength(given), MaxOccurrences: t.longSeedCopies}
	a.reference, err = NewReference(ctx, (*saindex.Text)(lines), seeding)
	if err != nil {
		held.Free()
		return nil, err
	}
	a.reference.release = held.Free // It has no circles, and so nothing of its own to release.
	a.reference.longestWalk = t.longSeedWalk
	a.repeats, err = a.reference.findRepeats(ctx, t.leastRepeat)
	if err != nil {
		a.Close()
		return nil, err
	}
	a.marks.refRepeats = a.ref.spansAsGiven(lines, a.repeats)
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
	other.marks.mask = slices.DeleteFunc(mask, func(s span) bool { return s.length() <= 0 }).merged()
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
	return arrangementBytes((*dna.Text)(query)) + dna.PackedBytes(positions) + plan.Bytes()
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
	copied := memory.Allowance(arrangementBytes(given) + dna.PackedBytes(2*given.ForwardLen()))
	if err := copied.Take(ctx); err != nil {
		return nil, err
	}
	defer copied.Free()
	arranged := arrange(given, !a.opts.ForwardOnly)
	strands := given.Arranged(arranged.records, !a.opts.ForwardOnly)
	defer strands.Discard()
	var plan memory.Plan
	defer plan.Free()
	j := a.newJob(&plan, a.reference.text, strands.Len(), a.opts)
	spare, err := memory.Commit(ctx, &plan)
	if err != nil {
		return nil, err
	}
	j.start(strands)

	// The plan has allowed for the anchors that the stages find, so they are not counted twice.
	found, err := j.findPieces(memory.WithBudget(ctx, nil), a, spare)
	if err != nil {
		return nil, err
	}
	j.seeding.Free()
	c := &Comparison{Repetitive: found.repetitive, texts: texts{a.ref.given, given, a.thresholds}, marks: a.marks}
	c.marks.sharedInRef = a.ref.spansAsGiven(j.ref, found.others.inRef)
	c.marks.sharedInQuery = arranged.spansAsGiven(strands, found.others.inQuery)
	c.Alignments, err = j.describe(ctx, found.pieces, a.ref, arranged)
	if err != nil {
		return nil, err
	}
	return c, nil
}

// A job is the alignment of one query.
type job struct {
	texts
	opts    AlignOptions
	kernels []*band.Aligner
	claims  claims
	// seeding is the stage of the plan that lasts until all pieces are found.
	seeding *memory.Plan
	table   seedTable
	rivals  rivals
}

// newJob states the memory of a job whose query's strands have so many positions.
func (t *thresholds) newJob(plan *memory.Plan, ref *dna.Text, positions int, opts AlignOptions) *job {
	opts.Threads = parallel.Threads(opts.Threads)
	j := &job{texts: texts{ref: ref, thresholds: t}, opts: opts, seeding: plan.Stage()}
	aligned := min(ref.Len(), positions/2)
	if opts.Many {
		aligned = ref.Len() + positions/2
	}
	// These suffice for genomes that differ in every sixth base.
	const basesPerBlock, basesPerOp = 200, 3
	plan.Allow(int64(opts.Threads)*band.AlignerBytes + memory.ListBytes[block](aligned/basesPerBlock))
	plan.Stage().Allow(memory.SizeOf[Op](aligned / basesPerOp))

	j.claims.plan(j.seeding, ref.Len(), positions)
	j.table.plan(j.seeding, ref.Len())
	j.seeding.Allow(anchor.SetBytes(ref.Len()) + anchor.SetBytes(positions))
	j.seeding.Allow(memory.ListBytes[match](opts.Threads*parallel.QueueLength) + bytesPerSeed*int64(j.mostSeeds(positions)))
	return j
}

func (j *job) start(strands *dna.Text) {
	j.query = strands
	j.seeding.Open(0)
	j.claims.texts = j.texts
	j.kernels = make([]*band.Aligner, j.opts.Threads)
}

// kernel returns a worker's kernel.
func (j *job) kernel(worker int) *band.Aligner {
	if j.kernels[worker] == nil {
		j.kernels[worker] = &band.Aligner{Ref: j.ref, Query: j.query}
	}
	return j.kernels[worker]
}

// findings are what the stages find.
type findings struct {
	// pieces are the one-to-one ones, and then any extra ones.
	pieces     []piece
	others     otherCopies
	repetitive int
}

func (j *job) findPieces(ctx context.Context, a *Aligner, spare int64) (found findings, err error) {
	j.claims.reset(nil, neitherShared)
	seeds := j.newSeedList()
	if err := a.reference.scanAll(ctx, j.query, j.opts.Threads, spare, seeds.add); err != nil {
		return found, err
	}
	long := seeds.all()
	pieces, err := j.place(ctx, j.cutAtSwaps(j.chainSeeds(long), long))
	if err != nil {
		return found, err
	}
	j.rivals = j.findRivals(seeds)
	pieces, repetitive, err := j.complete(ctx, pieces)
	if err != nil {
		return found, err
	}
	found.repetitive = j.claims.unclaimedQueryBases(repetitive)
	found.others = j.findOtherCopies(long, pieces)
	found.pieces = slices.DeleteFunc(pieces, func(p piece) bool { return j.isLeftover(p, found.others, a.repeats) })
	if j.opts.Many {
		found.pieces, err = j.addExtra(ctx, found.pieces)
	}
	return found, err
}

// addExtra aligns what pieces leave of each genome with all of the other.
func (j *job) addExtra(ctx context.Context, pieces []piece) ([]piece, error) {
	for _, shared := range []sharing{refShared, queryShared} {
		j.claims.reset(pieces, shared)
		extra, _, err := j.complete(ctx, nil)
		if err != nil {
			return nil, err
		}
		for i := range extra {
			extra[i].extra = true
		}
		pieces = slices.Concat(pieces, extra)
	}
	return pieces, nil
}

// complete adds to pieces what short seeds find in the unclaimed bases, and joins them. It also
// returns the query stretches whose seeds had too many copies to try.
func (j *job) complete(ctx context.Context, pieces []piece) (_ []piece, repetitive spans, err error) {
	// A round leaves fewer bases, so the next has shorter seeds, with fewer copies.
	for range j.mostRounds {
		before := j.claims.unclaimed()
		seeds, err := j.reseed(ctx)
		if err != nil {
			return nil, nil, err
		}
		found, err := j.place(ctx, j.chainSeeds(seeds.all()))
		if err != nil {
			return nil, nil, err
		}
		pieces, repetitive = append(pieces, found...), seeds.repetitive
		if before-j.claims.unclaimed() <= before/j.worthwhileShare {
			break
		}
	}
	j.rivals = rivals{}
	if j.claims.shared == neitherShared {
		if pieces, err = j.moveJunctions(ctx, pieces); err != nil {
			return nil, nil, err
		}
	}
	pieces, err = j.join(ctx, pieces)
	return pieces, repetitive, err
}
