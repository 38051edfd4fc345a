// Package tally is the one k-mer counter: exact, for any k, and for input of any size.
//
// Outline:
//
//  1. A window's minimizer is the lowest hash of its short words, on either strand
//     (minimizer.go). Equal k-mers have equal minimizers, and so mostly do neighbours.
//  2. Each run of windows with one minimizer is cut out as one string, a strip (cut.go). That
//     takes about a byte for each k-mer, at any k.
//  3. The strip goes into the bin that its minimizer names. Bins that outgrow memory go to
//     disk (store.go).
//  4. Each bin is split until it is small (visit.go), and is then counted in a hash table that
//     fits in cache (table.go).
//
// So a k-mer is handled on its own only once, and never outside the cache.
package tally

import (
	"context"
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

// A Source is one of two inputs, whose counts are kept apart.
type Source int

// The sources. Strips of Second remember their places if Job.KeepsPlaces is set.
const (
	First Source = iota
	Second
)

// Job says which k-mers to count.
type Job struct {
	K           int
	ForwardOnly bool
	Threads     int
	TempDir     string
	// Shard, from 0, is the one of so many to count, unless Shards is 0.
	Shard, Shards int
	// Positions, if positive, is all that will be added. A small input then needs less memory.
	Positions   int
	KeepsPlaces bool
}

// Counter takes in texts, and then shows their k-mers once.
type Counter struct {
	Job
	tuning *tuning.Values
	plan   memory.Plan
	// cutters has those that are idle, of allCutters.
	cutters    chan *cutter
	allCutters []*cutter
	binBits    int
	// workerBytes is the memory of each worker that counts.
	workerBytes int64
}

const (
	// leastBytes serves any input with two threads, and leastThreadBytes each further thread.
	leastBytes       = 16 << 20
	leastThreadBytes = leastBytes / 2
	// mostCutters can keep up with any reader. More would only hold more half-empty pages.
	mostCutters = 8
)

// New is the job's gate. The caller must Close the counter.
func New(ctx context.Context, job Job) (*Counter, error) {
	c := &Counter{Job: job, tuning: tuning.Of(ctx)}
	c.K, c.Threads = min(job.K, dna.MaxPositions), parallel.Threads(job.Threads)
	// Scratch has a few numbers for each base of a k-mer.
	const bytesPerK, plannedK, bytesPerPosition = 128, 1 << 20, 256
	least := leastBytes + bytesPerK*int64(min(c.K, plannedK))
	if job.Positions > 0 {
		least = min(least, bytesPerPosition*int64(job.Positions))
	}
	c.plan.Allow(least)
	spare, err := memory.Commit(ctx, &c.plan)
	if err != nil {
		return nil, err
	}
	room := leastBytes + spare
	c.Threads = int(min(int64(c.Threads), max(room/(leastThreadBytes+bytesPerK*int64(c.K)), 2)))
	const ampleWorkerBytes = 256 << 20
	c.workerBytes = min(max(room/8/int64(c.Threads), leastThreadBytes/2), ampleWorkerBytes)

	cutters := min(c.Threads, mostCutters)
	storeBytes := min((room-int64(c.Threads)*c.workerBytes)/int64(cutters), c.tuning.KmerStore)
	// At least half of a store's pages should be full when it spills.
	c.binBits = min(bits.Len64(uint64(storeBytes)/uint64(4*c.pageBytes())), c.tuning.KmerBinBits)
	if job.Positions > 0 {
		c.binBits = min(c.binBits, bits.Len(uint(job.Positions/c.tuning.KmerLeaf)))
	}
	if c.wordBases() == 0 {
		c.binBits = 0
	}
	c.cutters = make(chan *cutter, cutters)
	for range cutters {
		own := &cutter{Counter: c, store: c.newStore(c.binBits, storeBytes)}
		c.allCutters = append(c.allCutters, own)
		c.cutters <- own
	}
	return c, nil
}

// Close releases the counter's memory and its files.
func (c *Counter) Close() {
	for _, own := range c.allCutters {
		own.store.close()
	}
	c.plan.Free()
}

// Add takes in the forward strand of text, on all threads.
func (c *Counter) Add(ctx context.Context, text *dna.Text, source Source) error {
	return c.AddAt(ctx, text, source, 0)
}

// AddAt is Add for one of several texts whose places are kept. A window's place is its position
// plus firstPlace.
func (c *Counter) AddAt(ctx context.Context, text *dna.Text, source Source, firstPlace int) error {
	size := max(c.tuning.KmerBatch, 4*c.K)
	return parallel.Ranges(ctx, len(c.allCutters), text.ForwardLen(), size, func(_, from, to int) error {
		own := <-c.cutters
		defer func() { c.cutters <- own }()
		return own.cut(text, from, to, source, firstPlace)
	})
}

// Cutters returns the number of calls of Add that can work at once.
func (c *Counter) Cutters() int { return len(c.allCutters) }

// A Digest identifies a multiset of k-mers, however it was cut up or ordered.
type Digest struct {
	Windows int
	Sum     uint64
}

// Digest returns that of all k-mers that a shard's counter has seen, its own or not.
func (c *Counter) Digest() (all Digest) {
	for _, own := range c.allCutters {
		all.Windows += own.digest.Windows
		all.Sum += own.digest.Sum
	}
	return all
}
