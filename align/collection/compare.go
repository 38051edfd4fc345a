package distance

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/saindex"
)

// A Pool is genomes that are read as they are needed.
type Pool struct {
	align.AlignOptions
	Mask    []saindex.Region
	Sources []func(ctx context.Context, use func(*saindex.Text) error) error
	// WorkingBytes is the most that aligning one takes, and ReadingBytes what each further reader does.
	WorkingBytes, ReadingBytes int64
}

// AlignEach aligns as many genomes at once as the threads and the budget allow. use gets them in
// order, one call at a time.
func (p Pool) AlignEach(ctx context.Context, ref *saindex.Text, use func(int, *saindex.Text, *align.Comparison) error) error {
	aligner, err := memory.SettingAside(ctx, p.WorkingBytes, func() (*align.Aligner, error) { return align.NewAligner(ctx, ref, p.AlignOptions) })
	if err != nil {
		return err
	}
	defer aligner.Close()
	spare, err := memory.Require(ctx, p.WorkingBytes)
	if err != nil {
		return err
	}
	// Half of the spare memory is left for the results.
	count := len(p.Sources)
	workers := int(min(int64(min(p.Threads, count)), 1+spare/2/(p.WorkingBytes+p.ReadingBytes)))
	each := aligner.WithMask(p.Mask).WithThreads((p.Threads + workers - 1) / workers)
	bar := progress.Hidden
	if count > 1 {
		bar = progress.Start(ctx, "aligning genomes", count)
		ctx = progress.With(ctx, nil)
	}
	defer bar.Finish()
	return parallel.InTurns(ctx, workers, count, func(_, i int, awaitTurn func() error) error {
		defer bar.Add(1)
		return p.Sources[i](ctx, func(query *saindex.Text) error {
			c, err := each.Align(ctx, query)
			if err := cmp.Or(awaitTurn(), err); err != nil {
				return err
			}
			return use(i, query, c)
		})
	})
}

// Fill aligns the pairs that may be related, and takes their figures from summarize.
func (t *Table) Fill(ctx context.Context, pool Pool, summarize func(ref, query int, c *align.Comparison) align.Summary) error {
	const worstBytesPerBase = 200
	bar, alignments := progress.Hidden, 0
	var steps []memory.Step
	for _, round := range t.Rounds() {
		queries := pool
		queries.Sources = nil
		for _, query := range round.Queries {
			queries.Sources = append(queries.Sources, pool.Sources[query])
		}
		alignments += len(round.Queries)
		run := func(ctx context.Context) error {
			return pool.Sources[round.Ref](ctx, func(ref *saindex.Text) error {
				return queries.AlignEach(ctx, ref, func(i int, _ *saindex.Text, c *align.Comparison) error {
					round.Set(i, summarize(round.Ref, round.Queries[i], c))
					bar.Add(1)
					return nil
				})
			})
		}
		steps = append(steps, memory.Step{AtMost: 2*pool.WorkingBytes + worstBytesPerBase*int64(t.sketches[round.Ref].positions), Run: run})
	}
	quiet := progress.With(ctx, nil)
	if _, err := memory.Rehearse(quiet, slices.Values(steps)); err != nil {
		return err
	}
	bar = progress.Start(ctx, fmt.Sprintf("aligning %d pairs", alignments), alignments)
	defer bar.Finish()
	for _, step := range steps {
		if err := step.Run(quiet); err != nil {
			return err
		}
	}
	return nil
}
