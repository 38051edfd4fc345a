package cli

import (
	"cmp"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/align/genes"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/format"
)

// diffJob is the flags of the diff command.
type diffJob struct {
	summary, structure, unaligned, aligned, core, full, constantSites, withGenes bool
	trust
	annotating
	// genes are those of REF, with --genes.
	genes *genes.Map
}

func diffCommand(s *session) command {
	j := new(diffJob)
	return command{
		name: "diff", summary: "print how genomes differ: SNPs, indels, identity and rearrangements",
		files: "REF QUERY...", minFiles: 2, maxFiles: anyNumber, hasTopology: true,
		description: `Prints VCF of the SNPs and of the indels under 50 bases, from the alignments that
align prints. Each query is a haploid sample, whose genotype is . where it does
not align. FILTER says PASS, or why assembly or alignment could have made the
variant; use --trusted to count SNPs between drafts.
--format tsv or json lists the variants with 0-based coordinates.
--genes prints a table of what each difference does to each gene, or VCF with ANN.
The genes come from REF, if it is GenBank, EMBL or GFF3, or from --annotation.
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
			boolFlag("full", "print FASTA of all REF positions for each genome instead", &j.full),
			boolFlag("constant-sites", "print the counts of A, C, G and T that --core leaves out instead", &j.constantSites),
			boolFlag("genes", "print the genes and the amino acids that each difference changes instead", &j.withGenes),
			j.annotationFlag(), j.geneticCodeFlag(), j.trustedFlag(), j.maskFlag(), s.perSequenceFlag(),
		},
		formats:     []format.Name{format.VCF, format.TSV, format.JSON},
		check:       j.check,
		otherInputs: func() []string { return []string{j.maskPath, j.annotationPath} },
		run:         j.run,
	}
}

func (j *diffJob) check(s *session, c *cli.Context) error {
	if err := exclusive(c, "summary", "structure", "unaligned", "aligned", "core", "full", "constant-sites", "genes"); err != nil {
		return err
	}
	for _, name := range []string{"annotation", "genetic-code"} {
		if c.IsSet(name) && !j.withGenes {
			return usagef("--%s needs --genes", name)
		}
	}
	for _, table := range []string{"structure", "unaligned"} {
		if err := cmp.Or(exclusive(c, table, "trusted"), exclusive(c, table, "mask")); err != nil {
			return err
		}
	}
	if (j.core || j.full) && c.IsSet("format") {
		return usagef("--core or --full writes FASTA, and takes no --format")
	}
	if err := exclusive(c, "constant-sites", "format"); err != nil {
		return err
	}
	if !j.summary && !j.structure && !j.unaligned {
		s.circleNote = nil // Circles change nothing else.
	}
	if !j.summary && !j.structure && !j.unaligned && !j.withGenes && !j.takesAllGenomes() {
		return nil
	}
	if !c.IsSet("format") {
		s.out.Format = format.TSV
	}
	if j.structure || j.withGenes {
		return nil
	}
	return s.onlyTables("--summary, --unaligned or --aligned")
}

// takesAllGenomes reports whether the output is no VCF, and yet has to wait for the last query.
func (j *diffJob) takesAllGenomes() bool { return j.aligned || j.core || j.full || j.constantSites }

func (j *diffJob) run(s *session, files []string) error {
	ref, err := j.loadReference(s, files[0])
	if err != nil {
		return err
	}
	// Extra alignments tell a duplication from an insertion, and a redundant contig from a lost one.
	many := j.summary || j.structure || j.withGenes && ref.Records() > 1
	c, isVCF := s.newComparer(ref, files[1:], many), s.out.Format == format.VCF
	if c.opts.Mask, err = j.readMask(s, ref, isVCF); err != nil {
		return err
	}
	switch {
	case j.structure && isVCF:
		err = printEventSites(c)
	case j.takesAllGenomes() || isVCF:
		err = j.printCollection(c)
	default:
		err = c.print(func() (resultWriter, error) { return j.tableOf(c), nil })
	}
	if err == nil {
		j.warnOfDoubts(s)
	}
	return err
}

func (j *diffJob) loadReference(s *session, path string) (ref genome, err error) {
	if !j.withGenes {
		return s.loadReference(path)
	}
	ref, j.genes, err = j.loadAnnotated(s, path, s.loadReference)
	if err != nil {
		return ref, err
	}
	if j.genes == nil {
		return ref, fmt.Errorf("%s has no annotation; give REF as GenBank, EMBL or GFF3, or name such a file with --annotation", displayName(path))
	}
	for _, warning := range j.genes.Warnings {
		s.warn(warning)
	}
	return ref, nil
}

// tableOf begins a table that has rows for one query after another.
func (j *diffJob) tableOf(c *comparer) resultWriter {
	if j.withGenes {
		w := c.out.Effects(c.ref.Genome, c.hasSeveral())
		write := func(query format.Genome, g collection.Aligned) error {
			return w.Write(query, j.genes.Effects(g.Text, j.counted(c, g).Comparison))
		}
		return resultWriter{Write: write, Close: w.Close}
	}
	var w format.DiffWriter
	switch {
	case j.summary:
		w = c.out.DiffSummaries(c.ref.Genome)
	case j.unaligned:
		w = c.out.Unaligned(c.ref.Genome, c.hasSeveral())
	case j.structure:
		w = c.out.Events(c.ref.Genome, c.hasSeveral())
	default:
		w = c.out.Variants(c.ref.Genome, c.hasSeveral())
	}
	write := func(query format.Genome, g collection.Aligned) error {
		return w.Write(query, j.counted(c, g).Comparison)
	}
	return resultWriter{Write: write, Close: w.Close}
}

// counted returns a genome with the variants that were asked for.
func (j *diffJob) counted(c *comparer, g collection.Aligned) collection.Aligned {
	switch {
	case j.onlyTrusted:
		g.Comparison = g.Trusted()
	case !c.quiet && !j.structure && !j.unaligned && !j.aligned:
		j.noteGenome(g)
	}
	return g
}

// printEventSites prints the structural differences of all queries as one VCF.
func printEventSites(c *comparer) error {
	events := collection.NewEvents(c.ctx, c.ref.Text)
	var names []string
	err := c.gather(func(g collection.Aligned) error {
		names = append(names, g.Name)
		return events.Add(g.Comparison)
	})
	if err != nil {
		return err
	}
	return c.out.EventVCF(c.ref.Text, c.sampleNames(names), events.Sites())
}

func (j *diffJob) printCollection(c *comparer) error {
	var rowBytes int64
	if j.full {
		rowBytes = 2 * int64(c.ref.packed().Len())
	}
	if err := memory.Allowance(rowBytes).Take(c.ctx); err != nil {
		return err
	}
	genomes := collection.New(c.ctx, c.ref.Text, c.opts)
	gather := c.gather
	var annotations *format.Annotations
	if j.withGenes {
		// The entries of ANN can outweigh the alignment, so a dry run has to count them, even for one query.
		gather, annotations = c.readOnce, format.NewAnnotations(memory.NewMeter(c.ctx))
	}
	err := gather(func(g collection.Aligned) error {
		g = j.counted(c, g)
		if err := genomes.Add(g); err != nil || !j.withGenes {
			return err
		}
		return annotations.Add(j.genes.Effects(g.Text, g.Comparison))
	})
	if err != nil {
		return err
	}
	if _, err := memory.Require(c.ctx, 0); err != nil {
		return err
	}
	names := genomes.Names()
	switch {
	case j.full:
		return c.out.Core(c.leafNames(names, c.ref.File), genomes.Full())
	case !j.takesAllGenomes():
		return c.out.VCF(c.ctx, c.threads, c.ref.Text, c.sampleNames(names), genomes.Sites(), annotations)
	}
	for _, shrink := range genomes.Shrinks() {
		c.warnOfMany("genomes shrink the core by over a tenth", fmt.Sprintf(
			"%s shrinks the core by %.1f%%, from %d to %d bases; it is kept, and may be incomplete or an outgroup",
			names[shrink.Genome], 100*float64(shrink.Without-shrink.With)/float64(shrink.Without), shrink.Without, shrink.With))
	}
	switch {
	case j.aligned:
		return c.out.Regions(c.ref.Text, genomes.Examined())
	case j.constantSites:
		return c.out.ConstantSites(genomes.ConstantSites())
	}
	return c.out.Core(c.leafNames(names, c.ref.File), func(yield func(int, []byte) bool) {
		for row, letters := range genomes.Core() {
			if row == 0 && len(letters) == 0 {
				c.warn("the core has no site: the genomes do not differ where all have a base; leave out fragments and strangers, or use --full")
			}
			if !yield(row, letters) {
				return
			}
		}
	})
}
