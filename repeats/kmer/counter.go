package kmer

import (
	"context"
	"errors"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/input/load"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/tuning"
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

// A Counter takes in the sequences of an Input, which may be any number of times
// larger than memory. It gathers them in a chunk; when that is full, the chunk's
// k-mers are counted and go to a temporary file as a sorted run.
type Counter struct {
	query
	ctx context.Context //nolint:containedctx // A Counter lives within one call.
	// also, if not nil, gets the same sequences.
	also *Counter

	chunk dna.Builder
	// chunkSize is the length at which a chunk is full, and leastChunk the shortest worth counting.
	chunkSize, leastChunk int
	// room is the memory that the counter may use.
	room   int64
	meter  *memory.Meter
	runs   runs
	digest digest
}

// newCounter plans for so many counters to be filled side by side.
func newCounter(ctx context.Context, k int, opts Options, counters int) (*Counter, error) {
	if k < 1 {
		return nil, errBadK
	}
	c := &Counter{
		query: query{k: min(k, dna.MaxPositions), forwardOnly: opts.ForwardOnly, threads: parallel.Threads(opts.Threads)},
		ctx:   ctx, meter: memory.NewMeter(ctx), runs: runs{dir: opts.TempDir}, leastChunk: tuning.Of(ctx).LeastChunk,
	}
	// Even if all its k-mers are one, the least chunk can be counted in this much.
	const worstBytesPerBase = 80
	least := int64(counters * worstBytesPerBase * c.leastChunk)
	spare, err := memory.Require(ctx, least)
	if err != nil {
		return nil, err
	}
	c.room = least + spare
	// A chunk takes about a quarter of the room, and leaves the rest for sorting.
	bytesPerBase := int64(2)
	if k > wordBases {
		bytesPerBase = 6
	}
	c.chunkSize = max(min(int(c.room/bytesPerBase), tuning.Of(ctx).LongestChunk), min(4*c.k, dna.MaxPositions))
	c.chunk.MaskLowercase = opts.MaskLowercase
	c.chunk.BeginRecord("")
	return c, nil
}

func (c *Counter) close() {
	c.chunk.Finish().Discard()
	c.meter.Release()
	c.runs.close()
}

// Read takes in all records of r.
func (c *Counter) Read(r *fasta.Reader) error {
	return load.Each(c.ctx, r,
		func() error { return c.extend((*dna.Builder).AddBreak) },
		func(letters []byte) error { return c.extend(func(b *dna.Builder) { b.AddLetters(letters) }) })
}

// Add takes in all records of text.
func (c *Counter) Add(text *saindex.Text) error {
	packed := (*dna.Text)(text)
	err := c.extend((*dna.Builder).AddBreak)
	for from := 0; from < packed.ForwardLen() && err == nil; from += c.leastChunk {
		err = c.extend(func(b *dna.Builder) { b.AddRange(packed, from, min(from+c.leastChunk, packed.ForwardLen())) })
	}
	return err
}

func (c *Counter) extend(add func(*dna.Builder)) error {
	for ; c != nil; c = c.also {
		add(&c.chunk)
		if err := c.meter.Set(c.chunk.Bytes()); err != nil {
			return err
		}
		if c.chunk.Len() < c.chunkSize {
			continue
		}
		full := c.chunk.Finish()
		c.chunk.BeginRecord("")
		c.chunk.AddRange(full, max(full.End(0)-c.k+1, 0), full.End(0)) // The start of the windows to come.
		err := c.spill(full)
		full.Discard()
		if err != nil {
			return err
		}
	}
	return nil
}

// spill counts text into runs.
func (c *Counter) spill(text *dna.Text) error {
	d, err := c.tally(c.ctx, text, c.runs.begin(c.keyBytes()))
	if c.shouldHalve(text, err) {
		return c.spillHalves(text)
	}
	if err != nil {
		return err
	}
	c.digest.add(d)
	return c.runs.end()
}

// shouldHalve reports whether err says that text is too much to count at once,
// as one with a great many like k-mers may be, and its halves may do.
func (c *Counter) shouldHalve(text *dna.Text, err error) bool {
	_, refused := errors.AsType[*memory.NeedError](err)
	return refused && text.Len() > max(c.leastChunk/2, 4*c.k)
}

func (c *Counter) spillHalves(text *dna.Text) error {
	middle := text.End(0) / 2
	for _, half := range [][2]int{{0, middle + c.k - 1}, {middle, text.End(0)}} {
		aside := memory.Allowance(dna.PackedBytes(half[1] - half[0]))
		if err := aside.Take(c.ctx); err != nil {
			return err
		}
		var b dna.Builder
		b.Grow(half[1] - half[0] + 1)
		b.BeginRecord("")
		b.AddRange(text, half[0], half[1])
		part := b.Finish()
		err := c.spill(part)
		part.Discard()
		aside.Free()
		if err != nil {
			return err
		}
	}
	return nil
}

// finish shows v the k-mers of all that was taken in.
func (c *Counter) finish(v visitor) error {
	text := c.chunk.Finish()
	if c.runs.empty() {
		if d, err := c.tally(c.ctx, text, v); !c.shouldHalve(text, err) {
			c.digest.add(d)
			text.Discard()
			return err
		}
	}
	err := c.spill(text)
	text.Discard()
	c.meter.Release()
	if err != nil {
		return err
	}
	return c.runs.merge(c.ctx, c.threads, c.room, v)
}

// fill feeds input to a new counter, which the caller must close.
func fill(ctx context.Context, input Input, k int, opts Options, shard, shards int) (*Counter, error) {
	c, err := newCounter(ctx, k, opts, 1)
	if err != nil {
		return nil, err
	}
	c.shard, c.shards = shard, shards
	if err := input(c); err != nil {
		c.close()
		return nil, err
	}
	return c, nil
}

// Count returns the histogram of the k-mers of input, like Histogram.
func Count(ctx context.Context, input Input, k int, opts Options) ([]Bin, error) {
	c, err := fill(memory.WithLimit(ctx, opts.Memory), input, k, opts, 0, 0)
	if err != nil {
		return nil, err
	}
	defer c.close()
	return histogramOf(c.threads, c.finish)
}

// Overlap compares the distinct k-mers of two inputs.
type Overlap struct {
	Shared, OnlyA, OnlyB int
}

// Compare counts the distinct k-mers of a, of b and of both together, reading each
// input once.
func Compare(ctx context.Context, a, b Input, k int, opts Options) (Overlap, error) {
	ctx = memory.WithLimit(ctx, opts.Memory)
	union, err := newCounter(ctx, k, opts, 2)
	if err != nil {
		return Overlap{}, err
	}
	defer union.close()
	var distinct [2]int
	for i, input := range []Input{a, b} {
		bins, err := Count(ctx, func(c *Counter) error {
			c.also, c.chunkSize = union, union.chunkSize
			return input(c)
		}, k, Options{saindex.Options{ForwardOnly: opts.ForwardOnly, Threads: opts.Threads, TempDir: opts.TempDir}, opts.MaskLowercase})
		if err != nil {
			return Overlap{}, err
		}
		distinct[i] = Summarize(k, bins).Distinct
	}
	bins, err := histogramOf(union.threads, union.finish)
	either := Summarize(k, bins).Distinct
	return Overlap{distinct[0] + distinct[1] - either, either - distinct[1], either - distinct[0]}, err
}
