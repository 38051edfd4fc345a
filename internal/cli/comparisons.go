package cli

import (
	"fmt"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/job/memory"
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
	// The queries' memory is set aside, so that one refusal names the whole need.
	aside := memory.Allowance(queries.workingBytes)
	if err := aside.Take(s.ctx); err != nil {
		return err
	}
	aligner, err := align.NewAligner(s.ctx, ref.Text, opts)
	aside.Free()
	if err != nil {
		return err
	}
	defer aligner.Close()
	return queries.each(func(query genome) error {
		c, err := aligner.Align(s.ctx, query.Text)
		if err != nil {
			return err
		}
		s.warnOfUnaligned(ref, query, c)
		return use(query, c)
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
