package cli

import (
	"bufio"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/output/format"
)

func alignCommand() command {
	var mode string
	return command{
		name: "align", summary: "print the gapped alignments of whole genomes",
		files: "REF QUERY...", minFiles: 2, maxFiles: anyNumber,
		description: `Aligns genomes of about 85% identity or more, finished or in contigs. No base of
either is in two alignments; --mode many adds the best alignment of each stretch
that would have none. A gap of 50 bases ends an alignment. Rows come by query
file, seq1 and start1.

Example:
  $ echo GATTACAGGCTTAACCGTATGCAAGTCCAT >r; echo GATTACAGGCTTAACCGTATGCAAGACCAT | sufseq align r -
  #seq1	start1	end1	seq2	start2	end2	strand	matches	mismatches	gap_bases	identity
  r	0	30	stdin	0	30	+	29	1	0	96.6667`,
		flags:   []cli.Flag{choiceFlag("mode", "choose alignments by `MODE`", &mode, "one-to-one", "many")},
		formats: slices.Concat(pairFormats, []format.Name{format.SAM, format.Delta}),
		check: func(s *session, _ *cli.Context) error {
			if s.out.Format == format.Delta && len(s.files) > 2 {
				return usagef("--format delta holds one query")
			}
			return nil
		},
		run: func(s *session, files []string) error {
			ref, err := s.loadReference(files[0])
			if err != nil {
				return err
			}
			w, err := s.alignmentWriter(ref, files)
			if err != nil {
				return err
			}
			return w.Close(s.alignEach(ref, files[1:], mode == "many", func(query genome, c *align.Comparison) error {
				return w.Write(query.Genome, c.Alignments)
			}))
		},
	}
}

func (s *session) alignmentWriter(ref genome, files []string) (format.AlignmentWriter, error) {
	switch s.out.Format {
	case format.SAM:
		return s.out.SAM(ref.Genome, Version(), len(files) > 2, s.warn), nil
	case format.Delta:
		refPath, refErr := s.pathForMUMmer(files[0])
		queryPath, queryErr := s.pathForMUMmer(files[1])
		return s.out.Delta(ref.Genome, refPath, queryPath), errors.Join(refErr, queryErr)
	}
	return s.out.Alignments(ref.Genome, len(files) > 2), nil
}

// pathForMUMmer returns the absolute path of an input, and warns if show-snps could not read it.
func (s *session) pathForMUMmer(path string) (string, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	isPlain := false
	if isRereadable(path) {
		err = s.withStream(path, func(r *bufio.Reader, _ int) error {
			head, _ := r.Peek(1) // Loading the file reports any failure.
			isPlain = string(head) == ">"
			return nil
		})
	}
	words := strings.Fields(absolute)
	if !isPlain || len(words) > 1 {
		s.warn(fmt.Sprintf("%s: show-snps and show-aligns open the files that a delta names; they need plain FASTA, at a path without spaces", displayName(path)))
	}
	return strings.Join(words, "_"), err
}
