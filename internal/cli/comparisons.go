package cli

import (
	"context"
	"fmt"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/distance"
	"github.com/sufseq/sufseq/saindex"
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
	pool := s.poolOf(queries)
	pool.Many, pool.Mask = many, ref.mask
	return pool.AlignEach(s.ctx, ref.Text, func(i int, text *saindex.Text, c *align.Comparison) error {
		query := queries.kept[i]
		query.Text = text
		s.warnOfUnaligned(ref, query, c)
		return use(query, c)
	})
}

func (s *session) poolOf(q *queries) distance.Pool {
	pool := distance.Pool{AlignOptions: align.AlignOptions{Options: s.options()}, WorkingBytes: q.workingBytes, ReadingBytes: s.windows.Bytes()}
	for i := range q.paths {
		pool.Sources = append(pool.Sources, func(ctx context.Context, use func(*saindex.Text) error) error {
			return q.with(ctx, i, func(g genome) error { return use(g.Text) })
		})
	}
	return pool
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
