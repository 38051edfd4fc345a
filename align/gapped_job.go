package align

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/align/internal/band"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
)

// A job is the alignment of one query.
type job struct {
	texts
	opts AlignOptions
	*workshop
	claims claims
	// seeding is the stage of the plan that lasts until all pieces are found.
	seeding *memory.Plan
	table   seedTable
	// wholeTable, if not nil, serves in place of table.
	wholeTable *seedTable
	rivals     rivals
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
	plan.Stage().Allow(memory.SizeOf[Op](aligned/basesPerOp) + memory.SizeOf[Doubts](aligned/basesPerOp))

	j.claims.plan(j.seeding, ref.Len(), positions)
	j.table.plan(j.seeding, ref.Len())
	j.seeding.Allow(anchor.SetBytes(ref.Len()) + anchor.SetBytes(positions))
	j.seeding.Allow(memory.ListBytes[match](opts.Threads*parallel.QueueLength) + bytesPerSeed*int64(j.mostSeeds(positions)))
	return j
}

// A workshop is what one job leaves for the next.
type workshop struct {
	// kernels has each worker's, once it has needed one.
	kernels []*band.Aligner
	arrays  memory.Recycler
}

func (j *job) start(strands *dna.Text, shop *workshop, wholeTable *seedTable) {
	j.query, j.workshop, j.wholeTable = strands, shop, wholeTable
	j.seeding.Open(0)
	j.claims.texts = j.texts
	for len(j.kernels) < j.opts.Threads {
		j.kernels = append(j.kernels, nil)
	}
}

// kernel returns a worker's kernel.
func (j *job) kernel(worker int) *band.Aligner {
	if j.kernels[worker] == nil {
		j.kernels[worker] = &band.Aligner{Ref: j.ref}
	}
	j.kernels[worker].Query = j.query
	return j.kernels[worker]
}

// findings are what the stages find.
type findings struct {
	// pieces are the one-to-one ones, and then any extra ones.
	pieces     []piece
	others     otherCopies
	repetitive int
}

func (j *job) findPieces(ctx context.Context, ref *preparation, spare int64) (found findings, err error) {
	seeds, err := j.findLongSeeds(ctx, ref, spare)
	if err != nil {
		return found, err
	}
	long := seeds.all()
	var chains []chain
	var seeded seedSpans
	parallel.Together(j.opts.Threads,
		func() { chains = j.chainSeeds(long) }, func() { seeded = j.spansOf(long) }, func() { j.claims.reset(nil, neitherShared) })
	pieces, err := j.place(ctx, j.cutAtSwaps(chains, seeded))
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
	found.pieces = slices.DeleteFunc(pieces, func(p piece) bool { return j.isLeftover(p, found.others, ref.repeats) })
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
