package align

// Whole-genome alignment runs in these stages, a file each:
//
//  1. Seeds are long exact matches from the suffix array (seeds.go).
//  2. Seeds that line up form chains (chain.go), which are ranked (rank.go).
//  3. Chains claim their bases in both genomes, the strongest first (choose.go, claims.go).
//  4. The bases between a chain's seeds are aligned (fill.go).
//  5. Paths are cut where they stop being alike, and gaps move leftmost (polish.go).
//  6. Both ends of each piece are extended into unclaimed bases (extend.go), and what
//     may be there by chance is dropped (significance.go).
//  7. What is still unclaimed is seeded with short matches, and goes through 2 to 6 (reseed.go).
//  8. Pieces that have grown together are joined (join.go).
//
// Positions in the query are in a text of both its strands, so that every path runs rightwards
// in both texts. No base is aligned more than a few times, so the cost is linear.

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/search/band"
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
	// ref is the genome as it was given, with its circles.
	ref       *dna.Text
	reference *Reference
	opts      AlignOptions
}

// NewAligner prepares ref. The caller must Close the aligner.
func NewAligner(ctx context.Context, ref *saindex.Text, opts AlignOptions) (*Aligner, error) {
	seeding := MatchOptions{Options: opts.Options, MinLength: longSeedLength((*dna.Text)(ref)), MaxOccurrences: longSeedCopies}
	lines := (*dna.Text)(ref)
	if lines.HasCircles() {
		lines = lines.WithCircles(func(dna.Note) bool { return false })
	}
	reference, err := NewReference(ctx, (*saindex.Text)(lines), seeding)
	if err != nil {
		return nil, err
	}
	reference.longestWalk = longSeedWalk
	opts.Options = reference.opts.Options
	return &Aligner{(*dna.Text)(ref), reference, opts}, nil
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
	newJob(&plan, (*dna.Text)(ref), positions, opts)
	return dna.PackedBytes(positions) + plan.Bytes()
}

// Align compares query with the aligner's genome. The result is the same for any number of
// threads.
func (a *Aligner) Align(ctx context.Context, query *saindex.Text) (*Comparison, error) {
	if !a.reference.lease.Acquire() {
		return nil, errClosed
	}
	defer a.reference.lease.Release()
	ctx = a.reference.budget.Fork(ctx)
	strands, release, err := (*dna.Text)(query).Strands(ctx, a.opts.ForwardOnly, 0, query.Records())
	if err != nil {
		return nil, err
	}
	defer release()
	var plan memory.Plan
	defer plan.Free()
	j := newJob(&plan, a.reference.text, strands.Len(), a.opts)
	spare, err := memory.Commit(ctx, &plan)
	if err != nil {
		return nil, err
	}
	j.start(strands)

	c := &Comparison{ref: a.ref, query: (*dna.Text)(query)}
	// The plan has allowed for the anchors that the stages find, so they are not counted twice.
	pieces, err := j.findPieces(memory.WithBudget(ctx, nil), a.reference, spare, c)
	if err != nil {
		return nil, err
	}
	j.seeding.Free()
	c.Alignments, err = j.describe(ctx, pieces)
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
func newJob(plan *memory.Plan, ref *dna.Text, positions int, opts AlignOptions) *job {
	opts.Threads = parallel.Threads(opts.Threads)
	j := &job{texts: texts{ref: ref}, opts: opts, seeding: plan.Stage()}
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
	j.seeding.Allow(memory.ListBytes[match](opts.Threads*parallel.QueueLength) + bytesPerSeed*int64(mostSeeds(ref, positions)))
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

// findPieces returns the one-to-one pieces, and then any extra ones. It sets c.Repetitive.
func (j *job) findPieces(ctx context.Context, reference *Reference, spare int64, c *Comparison) ([]piece, error) {
	j.claims.reset(nil, neitherShared)
	seeds := j.newSeedList()
	if err := reference.scanAll(ctx, j.query, j.opts.Threads, spare, seeds.add); err != nil {
		return nil, err
	}
	pieces, err := j.place(ctx, seeds.all())
	if err != nil {
		return nil, err
	}
	j.rivals = j.findRivals(seeds)
	pieces, repetitive, err := j.complete(ctx, pieces)
	if err != nil {
		return nil, err
	}
	c.Repetitive = j.claims.unclaimedQueryBases(repetitive)
	if !j.opts.Many {
		return pieces, nil
	}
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
	const mostRounds, worthwhileShare = 8, 16
	for range mostRounds {
		before := j.claims.unclaimed()
		seeds, err := j.reseed(ctx)
		if err != nil {
			return nil, nil, err
		}
		found, err := j.place(ctx, seeds.all())
		if err != nil {
			return nil, nil, err
		}
		pieces, repetitive = append(pieces, found...), seeds.repetitive
		if before-j.claims.unclaimed() <= before/worthwhileShare {
			break
		}
	}
	j.rivals = rivals{}
	pieces, err = j.join(ctx, pieces)
	return pieces, repetitive, err
}
