package cli

import (
	"bufio"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/output/format"
)

func alignCommand(s *session) command {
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
		flags:   []cli.Flag{choiceFlag("mode", "choose alignments by `MODE`", &mode, "one-to-one", "many"), s.perSequenceFlag()},
		formats: slices.Concat(pairFormats, []format.Name{format.SAM, format.Delta}),
		check: func(s *session, _ *cli.Context) error {
			if s.out.Format == format.Delta && (len(s.files) > 2 || s.perSequence) {
				return usagef("--format delta holds one query")
			}
			return nil
		},
		run: func(s *session, files []string) error {
			ref, err := s.loadReference(files[0])
			if err != nil {
				return err
			}
			c := s.newComparer(ref, files[1:], mode == "many")
			return c.print(func() (resultWriter, error) {
				w, err := s.alignmentWriter(ref, files, c.hasSeveral())
				write := func(query format.Genome, g collection.Aligned) error { return w.Write(query, g.Alignments) }
				return resultWriter{Write: write, Close: w.Close}, err
			})
		},
	}
}

func (s *session) alignmentWriter(ref genome, files []string, hasSeveral bool) (format.AlignmentWriter, error) {
	switch s.out.Format {
	case format.SAM:
		return s.out.SAM(ref.Genome, Version(), hasSeveral, s.warn), nil
	case format.Delta:
		refPath, refErr := s.pathForMUMmer(files[0])
		queryPath, queryErr := s.pathForMUMmer(files[1])
		return s.out.Delta(ref.Genome, refPath, queryPath), errors.Join(refErr, queryErr)
	}
	return s.out.Alignments(ref.Genome, hasSeveral), nil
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
