package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/repeats/kmer"
)

func qvCommand() command {
	k := 21
	var opts kmer.AssessOptions
	var spectrum bool
	return command{
		name: "qv", summary: "measure an assembly's error rate and completeness against reads",
		files: "ASSEMBLY READS...", minFiles: 2, maxFiles: anyNumber,
		description: `A window of the assembly that is in no read is missing, and qv is the error rate
that those imply: 40 is one in 10,000 bases. completeness is the percentage of
the reads' solid k-mers that the assembly holds. Reads may be larger than memory.

Example:
  $ echo GATTACAGGCT >asm; echo GATTACAGGAT | sufseq qv -q -k 5 --min-count 1 asm - | cut -f3-9
  kmers	missing	qv	min_count	solid	found	completeness
  7	2	11.8655	1	7	5	71.4286`,
		flags: []cli.Flag{
			numberFlag("k", "compare `K`-mers", &k, 1, dna.MaxPositions),
			numberFlag("min-count", "call a k-mer solid from `N` times on (default: the valley before the peak)", &opts.MinCount, 1, maxNumber),
			boolFlag("per-sequence", "print a row for each record", &opts.PerSequence),
			boolFlag("errors", "print BED of the missing windows instead", &opts.Errors),
			boolFlag("spectrum", "print the reads' histogram by copies in the assembly instead", &spectrum),
		},
		formats: tableFormats,
		check:   func(_ *session, c *cli.Context) error { return exclusive(c, "per-sequence", "errors", "spectrum") },
		run: func(s *session, files []string) error {
			assembly, err := s.loadAs(opts.PerSequence || opts.Errors, files[0])
			if err != nil {
				return err
			}
			opts.Options = s.kmerOptions()
			a, err := kmer.Assess(s.ctx, assembly.Text, s.feed(files[1:]...), k, opts)
			if err != nil {
				return err
			}
			for _, warning := range a.Warnings {
				s.warn(displayNames(files[1:]) + ": " + warning)
			}
			switch {
			case opts.Errors:
				return s.out.Regions(assembly.Text, a.Errors())
			case spectrum:
				return format.WriteSpectrum(s.out.Table(format.SpectrumColumns), a.ByCopies)
			}
			return printAccuracy(s, assembly, a, opts.PerSequence)
		},
	}
}

func printAccuracy(s *session, assembly genome, a *kmer.Assessment, perSequence bool) error {
	t := s.out.Table(format.AccuracyColumns)
	if !perSequence {
		return t.Close(format.AddAccuracy(t, assembly.File, a.Accuracy).End())
	}
	for record, accuracy := range a.Records {
		if err := format.AddAccuracy(t, assembly.Name(record), accuracy).End(); err != nil {
			return err
		}
	}
	return t.Close(nil)
}
