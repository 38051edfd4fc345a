package cli

import (
	"cmp"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/cohort"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/sample"
)

// diffJob is the flags of the diff command.
type diffJob struct {
	summary, structure, unaligned, aligned, core bool
	trust
}

func diffCommand() command {
	j := new(diffJob)
	return command{
		name: "diff", summary: "print how genomes differ: SNPs, indels, identity and rearrangements",
		files: "REF QUERY...", minFiles: 2, maxFiles: anyNumber, hasTopology: true,
		description: `Prints VCF of the SNPs and of the indels under 50 bases, from the alignments that
align prints. Each query is a haploid sample, whose genotype is . where it does
not align. FILTER says PASS, or why assembly or alignment could have made the
variant; use --trusted to count SNPs between drafts.
--format tsv or json lists the variants with 0-based coordinates.
--structure prints a table, or VCF with --format vcf. With --topology, a large
difference or an unaligned stretch at the origin of a circle is one row.

Example:
  $ echo GATTACAGGCTTAACCGTATGCAAGTCCAT >r; echo GATTACAGGCTTAACCGTATGCAAGACCAT | sufseq diff -q r - | tail -2
  #CHROM	POS	ID	REF	ALT	QUAL	FILTER	INFO	FORMAT	stdin
  r	26	.	T	A	.	edge	.	GT	1`,
		flags: []cli.Flag{
			boolFlag("summary", "print each query's identity, aligned shares and counts instead", &j.summary),
			boolFlag("structure", "print the differences of 50 bases or more instead", &j.structure),
			boolFlag("unaligned", "print the stretches of 200 bases or more without an alignment instead", &j.unaligned),
			boolFlag("aligned", "print BED of the REF positions that every query aligns to instead", &j.aligned),
			boolFlag("core", "print FASTA of the SNP sites at which every genome has a base instead", &j.core),
			j.trustedFlag(), j.maskFlag(),
		},
		formats:     []format.Name{format.VCF, format.TSV, format.JSON},
		check:       j.check,
		otherInputs: j.inputs,
		run:         j.run,
	}
}

func (j *diffJob) check(s *session, c *cli.Context) error {
	if err := exclusive(c, "summary", "structure", "unaligned", "aligned", "core"); err != nil {
		return err
	}
	for _, table := range []string{"structure", "unaligned"} {
		if err := cmp.Or(exclusive(c, table, "trusted"), exclusive(c, table, "mask")); err != nil {
			return err
		}
	}
	if j.core && c.IsSet("format") {
		return usagef("--core writes FASTA, and takes no --format")
	}
	if !j.summary && !j.structure && !j.unaligned {
		s.circleNote = nil // Circles change nothing else.
	}
	if !j.summary && !j.structure && !j.unaligned && !j.aligned && !j.core {
		return nil
	}
	if !c.IsSet("format") {
		s.out.Format = format.TSV
	}
	if j.structure {
		return nil
	}
	return s.onlyTables("--summary, --unaligned or --aligned")
}

func (j *diffJob) run(s *session, files []string) error {
	ref, err := s.loadReference(files[0])
	if err != nil {
		return err
	}
	if ref.mask, err = j.readMask(s, ref); err != nil {
		return err
	}
	var w format.DiffWriter
	switch several := len(files) > 2; {
	case j.summary:
		w = s.out.DiffSummaries(ref.Genome)
	case j.unaligned:
		w = s.out.Unaligned(ref.Genome, several)
	case j.structure && s.out.Format == format.VCF:
		return j.runEventCohort(s, ref, files[1:])
	case j.structure:
		w = s.out.Events(ref.Genome, several)
	case j.aligned || j.core || s.out.Format == format.VCF:
		return j.runCohort(s, ref, files[1:])
	default:
		w = s.out.Variants(ref.Genome, several)
	}
	return w.Close(j.alignEach(s, ref, files[1:], j.summary || j.structure, func(query genome, c *align.Comparison) error {
		return w.Write(query.Genome, c)
	}))
}

// alignEach is the session's, with the variants that were asked for.
func (j *diffJob) alignEach(s *session, ref genome, paths []string, many bool, use func(genome, *align.Comparison) error) error {
	if j.structure || j.unaligned {
		return s.alignEach(ref, paths, many, use)
	}
	err := s.alignEach(ref, paths, many, func(query genome, c *align.Comparison) error {
		return use(query, j.choose(s, query.File, c))
	})
	if err == nil && !j.aligned {
		j.warnOfDoubts(s, len(paths))
	}
	return err
}

// runEventCohort prints the structural differences of all queries as one VCF.
func (j *diffJob) runEventCohort(s *session, ref genome, paths []string) error {
	samples := cohort.NewEvents(s.ctx, ref.Text)
	var files []string
	err := s.alignEach(ref, paths, true, func(query genome, c *align.Comparison) error {
		files = append(files, query.File)
		return samples.Add(c)
	})
	if err != nil {
		return err
	}
	return s.out.EventVCF(ref.Text, sample.Names(files), samples.Sites())
}

// runCohort prints what takes all queries to know.
func (j *diffJob) runCohort(s *session, ref genome, paths []string) error {
	samples := cohort.New(s.ctx, ref.Text)
	var files []string
	err := j.alignEach(s, ref, paths, false, func(query genome, c *align.Comparison) error {
		files = append(files, query.File)
		return samples.Add(c)
	})
	if err != nil {
		return err
	}
	if !j.aligned && !j.core {
		return s.out.VCF(ref.Text, sample.Names(files), samples.Sites())
	}
	for _, shrink := range samples.Shrinks() {
		s.warn(fmt.Sprintf("%s shrinks the core by %.1f%%, from %d to %d bases; it is kept, and may be incomplete or an outgroup",
			files[shrink.Sample], 100*float64(shrink.Without-shrink.With)/float64(shrink.Without), shrink.Without, shrink.With))
	}
	if j.aligned {
		return s.out.Regions(ref.Text, samples.Aligned())
	}
	return s.out.Core(sample.Words(append([]string{ref.File}, files...)), samples.Core())
}
