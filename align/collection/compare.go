package collection

import (
	"cmp"
	"context"
	"iter"
	"sync"
	"sync/atomic"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/saindex"
)

// Genome is the records of one individual.
type Genome struct {
	Name string
	Text *saindex.Text
}

// A Source reads one genome, or a few small ones, and passes them to use. They need only last until
// that returns. Several sources may run at once.
type Source func(ctx context.Context, use func(...Genome) error) error

// Hold returns a source of genomes that are in memory.
func Hold(genomes ...Genome) Source {
	return func(_ context.Context, use func(...Genome) error) error { return use(genomes...) }
}

// Aligned is a genome, and its comparison with a reference.
type Aligned struct {
	Genome
	*align.Comparison
	// HoldsSeveral says that the genome has the reference about twice or more, as a file of many does.
	HoldsSeveral bool
}

// Compare aligns genomes with ref, as many at once as the threads and the memory allow. It runs each
// source once. visit gets the genomes in order, one call at a time, and an error from it stops the job.
func Compare(ctx context.Context, ref *saindex.Text, sources iter.Seq[Source], opts Options, visit func(Aligned) error) error {
	ctx = memory.WithLimit(ctx, opts.Memory)
	opts.Memory, opts.Threads = 0, parallel.Threads(opts.Threads)
	aligner, err := memory.SettingAside(ctx, opts.LargestBytes, func() (*align.Aligner, error) {
		return align.NewAligner(ctx, ref, opts.AlignOptions)
	})
	if err != nil {
		return err
	}
	defer aligner.Close()
	spare, err := memory.Require(ctx, opts.LargestBytes)
	if err != nil {
		return err
	}
	next, first, stop := pullAhead(sources, opts.Threads)
	defer stop()
	j := &job{ref: ref, opts: opts, visit: visit, refSketch: sync.OnceValue(func() sketch { return newSketch(ref) })}
	// Until a larger one comes, the genomes are taken to be like the reference. Half of the spare memory
	// is left for what visit keeps.
	usual := opts.AlignOptions
	usual.Threads = 1
	j.largest.Store(cmp.Or(opts.LargestBytes, (*dna.Text)(ref).Bytes()+usual.Bytes(ref, ref)))
	j.workers = int(min(int64(max(first, 1)), 1+spare/2/(j.largest.Load()+readerBytes)))
	j.opts.Threads = (opts.Threads + j.workers - 1) / j.workers
	j.aligner = aligner.WithMask(opts.Mask).WithThreads(j.opts.Threads)
	if first > 1 {
		ctx = progress.With(ctx, nil) // The steps of several genomes would overwrite each other's bars.
	}
	return parallel.Pipeline(ctx, j.workers, next, func(_ int, source Source, awaitTurn func() error) error {
		return j.run(ctx, source, awaitTurn)
	})
}

// readerBytes allows for the buffers of a further source that runs, and for an ordinary window of its compression.
const readerBytes = 16 << 20

// pullAhead returns the sources one by one, and how many there are, up to most.
func pullAhead(sources iter.Seq[Source], most int) (next func() (Source, bool), count int, stop func()) {
	pull, stop := iter.Pull(sources)
	var waiting []Source
	for len(waiting) < max(most, 2) {
		source, isThere := pull()
		if !isThere {
			break
		}
		waiting = append(waiting, source)
	}
	return func() (Source, bool) {
		if len(waiting) == 0 {
			return pull()
		}
		source := waiting[0]
		waiting[0], waiting = nil, waiting[1:]
		return source, true
	}, min(len(waiting), most), stop
}

// A job is one call of Compare.
type job struct {
	ref       *saindex.Text
	refSketch func() sketch
	aligner   *align.Aligner
	opts      Options
	visit     func(Aligned) error
	workers   int
	// largest is the most memory that a source has taken.
	largest atomic.Int64
}

// run aligns the genomes of a source, and visits them in its turn. Each source has a copy of the budget,
// so that none is refused for what another holds. If they would not fit together, it waits for its turn
// first, and so runs alone.
func (j *job) run(ctx context.Context, source Source, awaitTurn func() error) error {
	awaitRoom := func() error {
		if j.workers > 1 && memory.Room(ctx) < int64(j.workers)*(j.largest.Load()+readerBytes) {
			return awaitTurn()
		}
		return nil
	}
	if err := awaitRoom(); err != nil {
		return err
	}
	own := memory.BudgetOf(ctx).Fork(ctx)
	return source(own, func(genomes ...Genome) error {
		var texts, work int64
		for _, g := range genomes {
			texts, work = texts+(*dna.Text)(g.Text).Bytes(), max(work, j.opts.Bytes(j.ref, g.Text))
		}
		for seen := j.largest.Load(); seen < texts+work && !j.largest.CompareAndSwap(seen, texts+work); {
			seen = j.largest.Load()
		}
		if err := awaitRoom(); err != nil {
			return err
		}
		if _, err := memory.Require(own, work); err != nil {
			return err
		}
		results, err := j.align(own, genomes)
		err = cmp.Or(awaitTurn(), err)
		for i := 0; i < len(results) && err == nil; i++ {
			err = j.visit(results[i])
		}
		return err
	})
}

func (j *job) align(ctx context.Context, genomes []Genome) ([]Aligned, error) {
	results := make([]Aligned, len(genomes))
	for i, g := range genomes {
		c, err := j.aligner.Align(ctx, g.Text)
		if err != nil {
			return nil, err
		}
		results[i] = Aligned{g, c, j.holdsSeveral(g.Text, c)}
	}
	return results, nil
}

// holdsSeveral tells a file of many genomes from one large genome of which the reference is a part. It
// counts a sample of the reference's k-mers, of which a copy has as many as its identity leaves whole.
func (j *job) holdsSeveral(query *saindex.Text, c *align.Comparison) bool {
	const aboutTwice = 1.7
	if query.Records() < 2 || len(c.Alignments) == 0 || float64(positionsOf(query)) < aboutTwice*float64(positionsOf(j.ref)) {
		return false
	}
	sampled := j.refSketch()
	inOneCopy := float64(sampled.countIn(j.ref)) * sharedAt(c.Summary().Identity())
	return inOneCopy > 0 && float64(sampled.countIn(query)) >= aboutTwice*inOneCopy
}
