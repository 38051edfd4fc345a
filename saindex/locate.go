package saindex

import (
	"context"
	"errors"
	"fmt"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/lease"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

// SearchOptions say which hits to find. An index of either strands answers for
// either.
type SearchOptions struct {
	Options
	// Mismatches is the most bases of a hit that the pattern does not take.
	Mismatches int
}

// Hit is an occurrence of a pattern, as long as the pattern. It covers no break.
type Hit struct {
	// Pattern counts the patterns from 0.
	Pattern int
	Copy
	Mismatches int
}

// searchBytes returns the memory of a search: each worker's sorter and queue, and the counts.
func searchBytes(workers, patterns int) int64 {
	return int64(workers)*(spill.LeastBytes+memory.ListBytes[Hit](parallel.QueueLength)) + memory.SizeOf[int](patterns)
}

// search prepares a finder for each worker, and calls run with them and the number
// of patterns that make a task.
func (ix *Index) search(ctx context.Context, patterns []string, opts SearchOptions, run func(finders []finder, perTask int, spare int64) error) error {
	if opts.Mismatches < 0 {
		return errors.New("saindex: Mismatches is negative")
	}
	for _, pattern := range patterns {
		if err := CheckPattern(pattern); err != nil {
			return fmt.Errorf("saindex: %w", err)
		}
	}
	finders := make([]finder, min(parallel.Threads(opts.Threads), max(len(patterns), 1)))
	for i := range finders {
		finders[i] = finder{Index: ix, opts: opts, seedingBias: tuning.Of(ctx).SeedingBias}
	}
	mapped := ix.file.leastResident(len(finders))
	spare, err := memory.Require(memory.WithLimit(ctx, opts.Memory), searchBytes(len(finders), len(patterns))+mapped)
	if err != nil {
		return err
	}
	perTask := min(len(patterns)/(64*len(finders))+1, 1024)
	spare /= 8
	ix.file.bound(mapped+7*spare, len(finders))
	return ix.use(func() error { return run(finders, perTask, spare/int64(len(finders))) })
}

// locateWithin is Locate for the hits that cross no origin.
func (ix *Index) locateWithin(ctx context.Context, patterns []string, opts SearchOptions, yield func(Hit) error) error {
	return ix.search(ctx, patterns, opts, func(finders []finder, perTask int, spare int64) error {
		task := progress.Start(ctx, "locating", len(patterns))
		defer task.Finish()
		sorters := make([]*spill.Sorter, len(finders))
		for i := range sorters {
			sorters[i] = spill.NewSorter(opts.TempDir)
			sorters[i].Allow(spare)
			defer sorters[i].Close()
		}
		tasks := (len(patterns) + perTask - 1) / perTask
		return parallel.Stream(ctx, len(finders), tasks, func(worker, t int, out *parallel.Queue[Hit]) error {
			f, hits, from, to := &finders[worker], sorters[worker], t*perTask, min((t+1)*perTask, len(patterns))
			defer task.Add(to - from)
			return f.each(patterns, from, to, func(i int) error {
				err := f.find(ctx, nil, func(start, mismatches int, reverse bool) error {
					row := spill.Row{A: start, C: mismatches}
					if reverse {
						row.B = 1
					}
					return hits.Add(row)
				})
				if err != nil {
					return err
				}
				return hits.Drain(ctx, func(row spill.Row) error {
					record, start := ix.text.Place(row.A)
					return out.Push(Hit{i, Copy{Place{record, start}, row.B == 1}, row.C})
				})
			})
		}, yield)
	})
}

// countWithin is Count for the same.
func (ix *Index) countWithin(ctx context.Context, patterns []string, opts SearchOptions) ([]int, error) {
	counts := make([]int, len(patterns))
	err := ix.search(ctx, patterns, opts, func(finders []finder, perTask int, _ int64) error {
		task := progress.Start(ctx, "counting", len(patterns))
		defer task.Finish()
		return parallel.Ranges(ctx, len(finders), len(patterns), perTask, func(worker, from, to int) error {
			defer task.Add(to - from)
			return finders[worker].each(patterns, from, to, func(i int) error {
				return finders[worker].find(ctx, &counts[i], func(int, int, bool) error {
					counts[i]++
					return nil
				})
			})
		})
	})
	if err != nil {
		return nil, err
	}
	return counts, nil
}

// Locate is Index.Locate for a single use of a text.
func (t *Text) Locate(ctx context.Context, patterns []string, opts SearchOptions, yield func(Hit) error) error {
	return t.indexed(ctx, patterns, opts, func(ctx context.Context, ix *Index, opts SearchOptions) error {
		return ix.Locate(ctx, patterns, opts, yield)
	})
}

// Count is Index.Count for a single use of a text.
func (t *Text) Count(ctx context.Context, patterns []string, opts SearchOptions) (counts []int, err error) {
	err = t.indexed(ctx, patterns, opts, func(ctx context.Context, ix *Index, opts SearchOptions) error {
		counts, err = ix.Count(ctx, patterns, opts)
		return err
	})
	return counts, err
}

// scanPatterns is the most patterns for which scanning beats sorting.
const scanPatterns = 2

// indexed calls use with the least index that serves the patterns: none at all for
// very few, and else the forward suffixes, sorted as deep as the longest pattern.
func (t *Text) indexed(ctx context.Context, patterns []string, opts SearchOptions, use func(context.Context, *Index, SearchOptions) error) error {
	ctx, opts.Memory = memory.WithLimit(ctx, opts.Memory), 0
	text := t.packed()
	if len(patterns) <= scanPatterns {
		return use(ctx, &Index{text: text, lease: lease.New(func() {})}, opts)
	}
	depth := dna.WindowBases
	for _, pattern := range patterns {
		depth = max(depth, len(pattern))
	}
	// The search's memory is set aside first, so that one refusal names the whole need.
	aside := memory.Allowance(searchBytes(parallel.Threads(opts.Threads), len(patterns)))
	if err := aside.Take(ctx); err != nil {
		return err
	}
	ix, err := build(ctx, text, Options{ForwardOnly: true, Threads: opts.Threads}, depth)
	aside.Free()
	if err != nil {
		return err
	}
	defer ix.lease.End()
	return use(ctx, ix, opts)
}
