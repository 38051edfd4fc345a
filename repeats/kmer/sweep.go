package kmer

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/suffix/sweep"
	"github.com/sufseq/sufseq/saindex"
)

// MaxSweep is the most values of k in one Sweep.
const MaxSweep = 100_000

// tableBases is the longest k-mer that is counted in a plain table, without sorting.
const tableBases = 8

// Sweep returns the summary for every k from low to high, from one pass over the
// LCP array.
func Sweep(ctx context.Context, text *saindex.Text, low, high int, opts saindex.Options) ([]Summary, error) {
	if low < 1 || high < low || high-low >= MaxSweep || high > dna.MaxPositions {
		return nil, fmt.Errorf("kmer: %d..%d is not a range of 1 to %d values of k", low, high, MaxSweep)
	}
	ctx, opts.Memory = memory.WithLimit(ctx, opts.Memory), 0
	// Keeping the suffixes of a very short k-mer in one block would take too much
	// memory, and a table of those is filled at once anyway.
	lastCounted := min(high, tableBases)
	if hasManyJunctions(text, low, high) {
		lastCounted = high
	}
	var swept, counted []Summary
	if from := max(low, lastCounted+1); from <= high {
		var err error
		swept, err = sweepRange(ctx, text, from, high, opts)
		if err != nil {
			return nil, err
		}
	}
	for k := low; k <= lastCounted; k++ {
		bins, err := Histogram(ctx, text, k, opts)
		if err != nil {
			return nil, err
		}
		counted = append(counted, Summarize(k, bins))
	}
	return append(counted, swept...), nil
}

// sweepRange sweeps the records as lines, and adds the windows that cross an origin.
func sweepRange(ctx context.Context, text *saindex.Text, low, high int, opts saindex.Options) (summaries []Summary, err error) {
	sweepLines := func(ctx context.Context) error {
		found, err := sweep.Job{Low: low, High: high, ForwardOnly: opts.ForwardOnly, Threads: opts.Threads}.Run(ctx, (*dna.Text)(text))
		for _, s := range found {
			summaries = append(summaries, Summary(s))
		}
		return err
	}
	if !(*dna.Text)(text).HasCircles() {
		err = sweepLines(ctx)
		return summaries, err
	}
	addCircles := func(ctx context.Context) error { return addJunctions(ctx, text, low, high, opts, summaries) }
	steps := []memory.Step{{AtMost: math.MaxInt64, Run: sweepLines}, {AtMost: math.MaxInt64, Run: addCircles}}
	if _, err := memory.Rehearse(ctx, slices.Values(steps)); err != nil {
		return nil, err
	}
	summaries = nil
	if err := sweepLines(ctx); err != nil {
		return nil, err
	}
	return summaries, addCircles(ctx)
}
