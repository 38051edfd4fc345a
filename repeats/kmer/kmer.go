// Package kmer counts k-mers exactly, for any k, with no cap and no filter.
//
// A k-mer is a window of k bases with no break. On both strands it is canonical:
// it stands for itself and its reverse complement, is spelled as the lower of
// the two, and each window counts once, palindromes too.
package kmer

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/repeats/internal/perrecord"
	"github.com/sufseq/sufseq/repeats/kmer/internal/tally"
	"github.com/sufseq/sufseq/saindex"
)

// Bin says that Kmers distinct k-mers occur Multiplicity times each.
type Bin struct {
	Multiplicity, Kmers int
}

// Summary describes the k-mers of one length.
type Summary struct {
	K int
	// Total counts windows, Distinct different k-mers, and Unique those that
	// occur once. MaxCount is the highest multiplicity.
	Total, Distinct, Unique, MaxCount int
}

// Summarize returns the summary of a histogram of k-mers.
func Summarize(k int, histogram []Bin) Summary {
	s := Summary{K: k}
	for _, bin := range histogram {
		s.Total += bin.Multiplicity * bin.Kmers
		s.Distinct += bin.Kmers
		s.MaxCount = max(s.MaxCount, bin.Multiplicity)
		if bin.Multiplicity == 1 {
			s.Unique = bin.Kmers
		}
	}
	return s
}

var errBadK = errors.New("kmer: k must be at least 1")

// Histogram returns the bins of the k-mers of text that are not empty, by
// ascending multiplicity. For input that is not in memory, use Count.
func Histogram(ctx context.Context, text *saindex.Text, k int, opts saindex.Options) ([]Bin, error) {
	job := jobOf(k, opts)
	job.Positions = (*dna.Text)(text).Len() + 1
	return count(memory.WithLimit(ctx, opts.Memory), job, false, func(c *Counter) error { return c.Add(text) })
}

// PerSequence yields the bins of each record's own histogram, in record order.
func PerSequence(ctx context.Context, text *saindex.Text, k int, opts saindex.Options, yield func(record int, bin Bin) error) error {
	type row struct {
		record int
		bin    Bin
	}
	return perrecord.Each(memory.WithLimit(ctx, opts.Memory), (*dna.Text)(text), perrecord.Job[row]{
		Threads: opts.Threads,
		Run: func(ctx context.Context, one *dna.Text, record, threads int, emit func(row) error) error {
			bins, err := Histogram(ctx, (*saindex.Text)(one), k, saindex.Options{ForwardOnly: opts.ForwardOnly, Threads: threads, TempDir: opts.TempDir})
			for _, bin := range bins {
				if err == nil {
					err = emit(row{record, bin})
				}
			}
			return err
		},
		Deliver: func(r row) error { return yield(r.record, r.bin) },
	})
}

const lowCounts = 256

// A tallyOfCounts has how many k-mers have each count.
type tallyOfCounts struct {
	low  [4][lowCounts]int
	high map[int]int
}

func (t *tallyOfCounts) add(count uint64) {
	if count < lowCounts {
		t.low[0][count]++
		return
	}
	if t.high == nil {
		t.high = map[int]int{}
	}
	t.high[int(count)]++
}

// addAll is add for many. Most counts are alike, so four tables take turns, and no addition waits
// for the one before.
func (t *tallyOfCounts) addAll(counts []uint64) {
	for i, count := range counts {
		if count < lowCounts {
			t.low[i&3][count]++
		} else {
			t.add(count)
		}
	}
}

// addTo adds the numbers to a map by count.
func (t *tallyOfCounts) addTo(sum map[int]int) {
	for count := range lowCounts {
		if kmers := t.low[0][count] + t.low[1][count] + t.low[2][count] + t.low[3][count]; kmers > 0 {
			sum[count] += kmers
		}
	}
	for count, kmers := range t.high {
		sum[count] += kmers
	}
}

func histogramOf(ctx context.Context, counter *tally.Counter) ([]Bin, error) {
	workers := make([]tallyOfCounts, counter.Threads)
	err := counter.Visit(ctx, func(worker int, g *tally.Group) error {
		workers[worker].addAll(g.Counts[tally.First])
		return nil
	})
	if err != nil {
		return nil, err
	}
	sum := map[int]int{}
	for i := range workers {
		workers[i].addTo(sum)
	}
	return binsOf(sum), nil
}

func binsOf(kmersByMultiplicity map[int]int) []Bin {
	var histogram []Bin
	for _, n := range slices.Sorted(maps.Keys(kmersByMultiplicity)) {
		histogram = append(histogram, Bin{n, kmersByMultiplicity[n]})
	}
	return histogram
}
