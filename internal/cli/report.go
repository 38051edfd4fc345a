package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/cli/outfile"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/report"
)

// reportJob is the flags of the report command.
type reportJob struct {
	opts         findings.Options
	names, reads cli.StringSlice
	ploidy       int
	trust
	annotating
	reference   string
	clusterSNPs int
	// annotationWarnings are for the page.
	annotationWarnings []string
	// recordNames has those of the genomes, if they are records.
	recordNames []string
}

func reportCommand(s *session) command {
	j := &reportJob{opts: findings.Options{K: 21}, ploidy: 2, clusterSNPs: 10}
	return command{
		name: "report", summary: "write a page on one genome, two, a collection, or reads",
		files: "[GENOME...] [--reads FILE] -o DIR", minFiles: 0, maxFiles: anyNumber, writesItself: true, hasTopology: true,
		description: `Writes DIR/report.html, which needs no other file and no network, with its figures
as SVG, its data as TSV, VCF and PAF, summary.json and sections for MultiQC. Of
two genomes, the first is the reference; if it has genes, the changed ones are
listed. Three or more get clusters and a tree; for many, give --reference.
Reads go with their assembly, or alone. A failed run leaves DIR as it was.

Example:
  $ printf '>a\nGATTACATTGATTACAG\n' | sufseq report -q - -o out; head -2 out/repeats_a.tsv
  #seq1	start1	end1	seq2	start2	end2	length	strand
  a	0	7	a	9	16	7	+`,
		flags: []cli.Flag{
			&cli.StringSliceFlag{Name: "reads", Usage: "size the genome, and check its assembly, from `FILE`; may be repeated", TakesFile: true, Destination: &j.reads},
			ploidyFlag(&j.ploidy), j.annotationFlag(), j.geneticCodeFlag(), j.maskFlag(),
			pathFlag("reference", "align each genome of a collection once, to `REF`", &j.reference), s.perSequenceFlag(),
			numberFlag("clusters", "join the genomes of a collection that are at most `N` trusted SNPs apart", &j.clusterSNPs, 0, maxNumber),
			numberFlag("k", "draw the spectra of `K`-mers", &j.opts.K, 1, dna.MaxPositions),
			numberFlag("min-length l", "count repeats and matches of at least `L` bases (default: 20; 32 above 16 Mb)", &j.opts.MinLength, 1, maxNumber),
			&cli.StringSliceFlag{Name: "name", Usage: "call the first genome `NAME` on the page and in MultiQC; repeat it for the others, in order", Destination: &j.names},
		},
		otherInputs: func() []string { return append(j.reads.Value(), j.reference, j.maskPath, j.annotationPath) },
		check:       j.check,
		run:         j.run,
	}
}

func (j *reportJob) check(s *session, c *cli.Context) error {
	switch names, reads := j.names.Value(), j.reads.Value(); {
	case len(s.files) == 0 && len(reads) == 0:
		return usagef("report needs a genome, or --reads FILE")
	case slices.Contains(reads, ""):
		return usagef("a file's name is empty")
	case len(s.files) > 1 && len(reads) > 0:
		return usagef("--reads goes with one genome at most, and got %d; each file of reads needs a --reads of its own", len(s.files))
	case s.perSequence && (len(reads) > 0 || len(names) > 0):
		return usagef("--per-sequence goes with neither --reads nor --name")
	case len(names) > max(len(s.files), 1) || slices.Contains(names, ""):
		return usagef("--name takes a name that is not empty, at most once for each genome; reads go by the name of their assembly")
	case s.output == "" || s.output == "-":
		return usagef("report needs -o with the folder to write")
	}
	return j.checkKind(s, c)
}

func (j *reportJob) isCollection(s *session) bool {
	return len(s.files) > 2 || s.perSequence || j.reference != ""
}

// checkKind refuses the options that this kind of report has no use for.
func (j *reportJob) checkKind(s *session, c *cli.Context) error {
	isPair := len(s.files) == 2 && !j.isCollection(s)
	hasReference := j.reference != "" || len(s.files) == 2
	switch {
	case !isPair && (c.IsSet("annotation") || c.IsSet("genetic-code")):
		return usagef("--annotation and --genetic-code go with a report on two genomes; for more, use diff --genes")
	case c.IsSet("clusters") && !j.isCollection(s):
		return usagef("--clusters goes with a collection: three genomes or more, --reference or --per-sequence")
	case j.maskPath != "" && !hasReference:
		return usagef("--mask needs two genomes, or --reference")
	case j.reference != "" && len(s.files) < 2 && !s.perSequence:
		return usagef("a collection has two genomes or more, and REF is one only if it is listed too; if a file's records are genomes, give --per-sequence")
	case j.reference != "":
		return reportLimit.check(len(s.files))
	}
	return nil
}

func (j *reportJob) run(s *session, files []string) error {
	j.opts.Options = s.options()
	s.readsAdvice = "these are reads, which make a slow and misleading report when taken for a genome; give them with --reads"
	dir, err := outfile.CreateDir(s.output)
	if err != nil {
		return err
	}
	defer dir.Discard()
	analyse := j.analyse
	if j.isCollection(s) {
		analyse = j.analyseCollection
	}
	results, err := analyse(s, files)
	if err != nil {
		return err
	}
	page := report.New(results, report.Settings{
		Command: commandLine(s.args), Version: Version(), Names: slices.Concat(j.names.Value(), j.recordNames), AnnotationWarnings: j.annotationWarnings,
	})
	for _, warning := range page.Warnings {
		s.warn(warning)
	}
	if err := page.Write(dir); err != nil {
		return err
	}
	err = dir.Commit(report.EarlierFiles(s.output), func(old, name string) {
		s.warn(fmt.Sprintf("%s was not written by sufseq; it is now %s", old, name))
	})
	if err == nil && !s.quiet && isTerminal(s.stderr) {
		say(s.stderr, "wrote %s", filepath.Join(s.output, "report.html"))
	}
	return err
}

func (j *reportJob) analyse(s *session, files []string) (*findings.Results, error) {
	load := s.loadEach
	if len(files) == 2 {
		load = func(files []string) ([]genome, error) { return j.loadPair(s, files[0], files[1]) }
	}
	genomes, err := load(files)
	if err != nil {
		return nil, err
	}
	var inputs []findings.Input
	for _, g := range genomes {
		inputs = append(inputs, findings.Input{File: g.File, Text: g.Text, AreReads: g.areReads})
	}
	// Calls serve only the VCF, which cannot hold every name.
	j.opts.WithCalls = len(genomes) == 2 && format.VCF.CheckReference(genomes[0].Genome) == nil
	var reads *findings.Reads
	if paths := j.reads.Value(); len(paths) > 0 {
		// The topology was for the genome. Reads are lines.
		s.topologyName, s.circleNote, s.readsAdvice = "", nil, ""
		reads = &findings.Reads{File: displayName(paths[0]), Input: s.feed(paths...), Ploidy: j.ploidy, MaskLowercase: s.masked}
	}
	return findings.Analyse(s.ctx, inputs, reads, j.opts)
}

// loadPair takes the genes and the mask of the reference too. Genes that were not asked for never stop a report.
func (j *reportJob) loadPair(s *session, refPath, queryPath string) ([]genome, error) {
	ref, laid, err := j.loadAnnotated(s, refPath, func(path string) (genome, error) { return s.load(path) })
	_, isInFeatures := errors.AsType[annotationError](err)
	switch {
	case isInFeatures && s.ctx.Err() == nil:
		j.annotationWarnings = []string{err.Error() + "; so the report lists no genes"}
	case err != nil:
		return nil, err
	case laid != nil && !laid.IsEmpty():
		j.opts.Genes, j.annotationWarnings = laid, laid.Warnings
	case j.annotationPath != "":
		j.annotationWarnings = laid.Warnings
	}
	if j.opts.Mask, err = j.readMask(s, ref, true); err != nil {
		return nil, err
	}
	query, err := s.load(queryPath)
	return []genome{ref, query}, err
}

// commandLine spells arguments so that a shell would read them back.
func commandLine(args []string) string {
	line := "sufseq"
	for _, arg := range args {
		if arg == "" || strings.Trim(strings.ToLower(arg), "abcdefghijklmnopqrstuvwxyz0123456789-_./=:,+@%") != "" {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		line += " " + arg
	}
	return line
}
