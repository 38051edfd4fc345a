package cli

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

// qvJob is the flags of the qv command.
type qvJob struct {
	k          int
	opts       kmer.AssessOptions
	spectrum   bool
	haplotypes cli.StringSlice
}

func qvCommand() command {
	j := &qvJob{k: 21}
	return command{
		name: "qv", summary: "measure an assembly's error rate and completeness against reads",
		files: "ASSEMBLY READS...", minFiles: 2, maxFiles: anyNumber,
		description: `A window of the assembly that is in no read is missing, and qv is the error rate
that those imply: 40 is one in 10,000 bases. completeness is the percentage of
the reads' solid k-mers that the assembly holds. Reads may be larger than memory.
With --haplotype there is a row for each assembly, and then one for all together.

Example:
  $ echo GATTACAGGCT >asm; echo GATTACAGGAT | sufseq qv -q -k 5 --min-count 1 asm - | cut -f3-9
  kmers	missing	qv	min_count	solid	found	completeness
  7	2	11.8655	1	7	5	71.4286`,
		flags: []cli.Flag{
			numberFlag("k", "compare `K`-mers", &j.k, 1, dna.MaxPositions),
			&cli.StringSliceFlag{
				Name: "haplotype", Usage: "assess `FILE` too, a further assembly of the same individual; may be repeated",
				Destination: &j.haplotypes, TakesFile: true, KeepSpace: true,
			},
			numberFlag("min-count", "call a k-mer solid from `N` times on (default: the valley before the peak)", &j.opts.MinCount, 1, maxNumber),
			boolFlag("per-sequence", "print a row for each record", &j.opts.PerSequence),
			boolFlag("errors", "print BED of the missing windows instead", &j.opts.Errors),
			boolFlag("spectrum", "print the reads' histogram by copies in the assembly instead", &j.spectrum),
		},
		formats:     tableFormats,
		otherInputs: j.haplotypes.Value,
		check: func(_ *session, c *cli.Context) error {
			if slices.Contains(j.haplotypes.Value(), "") {
				return usagef("--haplotype: the path is empty")
			}
			return exclusive(c, "per-sequence", "errors", "spectrum")
		},
		run: j.run,
	}
}

// An assessed is an assembly, or all together, which have no Text.
type assessed struct {
	format.Genome
	*kmer.Assessment
}

func (j *qvJob) run(s *session, files []string) error {
	var results []assessed
	var texts []*saindex.Text
	for _, path := range slices.Concat(files[:1], j.haplotypes.Value()) {
		assembly, err := s.loadAs(j.opts.PerSequence || j.opts.Errors, path)
		if err != nil {
			return err
		}
		results, texts = append(results, assessed{Genome: assembly.Genome}), append(texts, assembly.Text)
	}
	j.opts.Options = s.kmerOptions()
	each, together, err := kmer.AssessHaplotypes(s.ctx, texts, s.feed(files[1:]...), j.k, j.opts)
	if err != nil {
		return err
	}
	// Files that are read side by side end in any order.
	slices.SortStableFunc(together.AssembliesInReads, func(a, b string) int { return slices.Index(files[1:], a) - slices.Index(files[1:], b) })
	for _, file := range together.AssembliesInReads {
		s.warn(file + ": this looks like an assembly, but is counted as reads, which hides errors; give a further assembly with --haplotype")
	}
	for _, warning := range together.Warnings {
		s.warn(displayNames(files[1:]) + ": " + warning)
	}
	for i, a := range each {
		results[i].Assessment = a
	}
	withAll := results
	if len(results) > 1 {
		withAll = append(withAll, assessed{format.Genome{File: "all"}, together})
	}
	switch {
	case j.opts.PerSequence:
		return printAssessed(s, format.AccuracyColumns, results, addRecords)
	case j.opts.Errors:
		return printAssessed(s, format.RegionColumns, results, addErrors)
	case j.spectrum:
		return printAssessed(s, format.SpectrumColumns, withAll, addSpectrum)
	}
	t := s.out.Table(format.AccuracyColumns)
	return table.Rows(t, withAll, func(a assessed) { format.AddAccuracy(t, a.File, a.Accuracy) })
}

// printAssessed prints the rows that add gives for each result. Haplotypes often share their
// records' names, so with several a last column has the file.
func printAssessed(s *session, columns string, results []assessed, add func(t *table.Writer, a assessed, endRow func() error) error) error {
	withFile := len(results) > 1
	if withFile {
		columns += " file"
	}
	t := s.out.Table(columns)
	for _, a := range results {
		endRow := func() error {
			if withFile {
				t.Text(a.File)
			}
			return t.End()
		}
		if err := add(t, a, endRow); err != nil {
			return err
		}
	}
	return t.Close(nil)
}

func addRecords(t *table.Writer, a assessed, endRow func() error) error {
	for record, accuracy := range a.Records {
		format.AddAccuracy(t, a.Name(record), accuracy)
		if err := endRow(); err != nil {
			return err
		}
	}
	return nil
}

func addErrors(t *table.Writer, a assessed, endRow func() error) error {
	for region := range a.Errors() {
		format.AddRegion(t, a.Text, region)
		if err := endRow(); err != nil {
			return err
		}
	}
	return nil
}

func addSpectrum(t *table.Writer, a assessed, endRow func() error) error {
	return format.AddSpectrum(t, a.ByCopies, endRow)
}
