package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
)

// loadReference is load for a genome whose records the output's format must be able to name.
func (s *session) loadReference(path string) (genome, error) {
	ref, err := s.load(path)
	if err != nil {
		return genome{}, err
	}
	return ref, s.out.Format.CheckReference(ref.Genome)
}

// alignEach checks all queries, and then passes one after another to use, aligned with ref.
func (s *session) alignEach(ref genome, paths []string, many bool, use func(query genome, c *align.Comparison) error) error {
	opts := align.AlignOptions{Options: s.options(), Many: many}
	queries, err := s.previewQueries(paths, func(query genome) (int64, error) {
		return opts.Bytes(ref.Text, query.Text), s.out.Format.CheckQuery(query.Genome)
	})
	if err != nil {
		return err
	}
	return s.alignQueries(s.ctx, ref, queries, many, func(query genome, c *align.Comparison) error {
		s.warnOfUnaligned(ref, query, c)
		return use(query, c)
	})
}

// alignQueries aligns as many queries at once as the threads and the budget allow. use gets them in
// order, one call at a time.
func (s *session) alignQueries(ctx context.Context, ref genome, queries *queries, many bool, use func(genome, *align.Comparison) error) error {
	aligner, err := memory.SettingAside(ctx, queries.workingBytes, func() (*align.Aligner, error) {
		return align.NewAligner(ctx, ref.Text, align.AlignOptions{Options: s.options(), Many: many})
	})
	if err != nil {
		return err
	}
	defer aligner.Close()
	spare, err := memory.Require(ctx, queries.workingBytes)
	if err != nil {
		return err
	}
	// Half of the spare memory is left for the results.
	count := len(queries.paths)
	workers := int(min(int64(min(s.threads, count)), 1+spare/2/(queries.workingBytes+s.windows.Bytes())))
	each := aligner.WithMask(ref.mask).WithThreads((s.threads + workers - 1) / workers)
	bar := progress.Hidden
	if count > 1 {
		bar = progress.Start(ctx, "aligning genomes", count)
		ctx = progress.With(ctx, nil)
	}
	defer bar.Finish()
	return parallel.InTurns(ctx, workers, count, func(_, i int, awaitTurn func() error) error {
		defer bar.Add(1)
		return queries.with(ctx, i, func(query genome) error {
			c, err := each.Align(ctx, query.Text)
			if err := cmp.Or(awaitTurn(), err); err != nil {
				return err
			}
			return use(query, c)
		})
	})
}

func (s *session) warnOfUnaligned(ref, query genome, c *align.Comparison) {
	if c.Repetitive > 0 {
		s.warn(fmt.Sprintf("%s: %s were left unaligned, because they repeat too often in %s to try every copy",
			query.File, plural(c.Repetitive, "base"), ref.File))
	}
	if len(c.Alignments) == 0 {
		s.warn(fmt.Sprintf("%s: nothing aligns with %s; they are unrelated, or far below 85%% identity", query.File, ref.File))
	}
}
