package kmer

import (
	"cmp"
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/load"
	"github.com/sufseq/sufseq/repeats/kmer/internal/tally"
	"github.com/sufseq/sufseq/saindex"
)

// Options configure a Counter.
type Options struct {
	saindex.Options
	// MaskLowercase makes Read take lower-case letters for breaks.
	MaskLowercase bool
}

// Input feeds sequences to a Counter. It is called once.
type Input func(*Counter) error

// A Counter takes in the sequences of an Input, which may be any number of times larger than
// memory. Its methods may be called from several goroutines at once.
type Counter struct {
	ctx           context.Context //nolint:containedctx // A Counter lives within one call.
	tally         *tally.Counter
	source        tally.Source
	maskLowercase bool
	// check, if not nil, is shown each input too.
	check *readCheck
}

// Read takes in all records of r. It packs them in batches, which other threads cut up meanwhile.
func (c *Counter) Read(r *fasta.Reader) error {
	k := c.tally.K
	size := max(tuning.Of(c.ctx).KmerBatch, min(4*k, dna.MaxPositions))
	cutting, ctx := errgroup.WithContext(c.ctx)
	cutting.SetLimit(c.tally.Cutters())
	batch := dna.Builder{MaskLowercase: c.maskLowercase}
	batch.BeginRecord("")
	file := c.check.begin(r.File())
	defer file.end()
	handOver := func() *dna.Text {
		full, areReads := batch.Finish(), r.HoldsReads()
		cutting.Go(func() error { return cmp.Or(file.scan(ctx, full, areReads), c.tally.Add(ctx, full, c.source)) })
		return full
	}
	err := load.Each(ctx, r, func() error {
		batch.AddBreak()
		return nil
	}, func(letters []byte) error {
		if batch.Len()+len(letters) > size && batch.Len() >= k {
			full := handOver()
			batch.Grow(full.Len() + len(letters))
			batch.BeginRecord("")
			batch.AddRange(full, full.End(0)-k+1, full.End(0)) // The start of the windows to come.
		}
		batch.AddLetters(letters)
		return nil
	})
	if err == nil {
		handOver()
	}
	return cmp.Or(cutting.Wait(), err)
}

// Add takes in all records of text. A circle has a window at each position, unless it is shorter
// than k.
func (c *Counter) Add(text *saindex.Text) error {
	packed, k := (*dna.Text)(text), c.tally.K
	if err := c.check.scanWhole(c.ctx, packed); err != nil {
		return err
	}
	if err := c.tally.Add(c.ctx, packed, c.source); err != nil || !packed.HasCircles() {
		return err
	}
	circles := slices.DeleteFunc(packed.Circles(), func(record int) bool { return packed.Length(record) < k })
	return c.tally.Add(c.ctx, packed.Junctions(circles, k-1), c.source)
}

func jobOf(k int, opts saindex.Options) tally.Job {
	return tally.Job{K: k, ForwardOnly: opts.ForwardOnly, Threads: opts.Threads, TempDir: opts.TempDir}
}

// fill feeds each input to a new counter, as a source of its own. The caller must close it.
func fill(ctx context.Context, job tally.Job, maskLowercase bool, inputs ...Input) (*tally.Counter, error) {
	if job.K < 1 {
		return nil, errBadK
	}
	counter, err := tally.New(ctx, job)
	if err != nil {
		return nil, err
	}
	for source, input := range inputs {
		if err := input(&Counter{ctx, counter, tally.Source(source), maskLowercase, nil}); err != nil {
			counter.Close()
			return nil, err
		}
	}
	return counter, nil
}

// Count returns the histogram of the k-mers of input, like Histogram.
func Count(ctx context.Context, input Input, k int, opts Options) ([]Bin, error) {
	return count(memory.WithLimit(ctx, opts.Memory), jobOf(k, opts.Options), opts.MaskLowercase, input)
}

func count(ctx context.Context, job tally.Job, maskLowercase bool, input Input) ([]Bin, error) {
	counter, err := fill(ctx, job, maskLowercase, input)
	if err != nil {
		return nil, err
	}
	defer counter.Close()
	return histogramOf(ctx, counter)
}

// Overlap compares the distinct k-mers of two inputs.
type Overlap struct {
	Shared, OnlyA, OnlyB int
}

// Compare counts the distinct k-mers of a, of b and of both together, reading each
// input once.
func Compare(ctx context.Context, a, b Input, k int, opts Options) (all Overlap, err error) {
	ctx = memory.WithLimit(ctx, opts.Memory)
	counter, err := fill(ctx, jobOf(k, opts.Options), opts.MaskLowercase, a, b)
	if err != nil {
		return Overlap{}, err
	}
	defer counter.Close()
	workers := make([]Overlap, counter.Threads)
	err = counter.Visit(ctx, func(worker int, g *tally.Group) error {
		own := workers[worker]
		for i, inA := range g.Counts[tally.First] {
			switch {
			case inA == 0:
				own.OnlyB++
			case g.Counts[tally.Second][i] == 0:
				own.OnlyA++
			default:
				own.Shared++
			}
		}
		workers[worker] = own
		return nil
	})
	for _, own := range workers {
		all = Overlap{all.Shared + own.Shared, all.OnlyA + own.OnlyA, all.OnlyB + own.OnlyB}
	}
	return all, err
}
