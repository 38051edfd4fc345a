package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/cli/outfile"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/report"
	"github.com/sufseq/sufseq/internal/output/sample"
)

// reportJob is the flags of the report command.
type reportJob struct {
	opts         findings.Options
	names, reads cli.StringSlice
	ploidy       int
	// recordNames has those of the genomes, if they are records.
	recordNames []string
}

func reportCommand(s *session) command {
	j := &reportJob{opts: findings.Options{K: 21}, ploidy: 2}
	return command{
		name: "report", summary: "write a page on one genome, two, a collection, or reads",
		files: "[GENOME...] [--reads FILE] -o DIR", minFiles: 0, maxFiles: anyNumber, writesItself: true, hasTopology: true,
		description: `Writes DIR/report.html, which needs no other file and no network, with its figures
as SVG, its data as TSV, VCF and PAF, summary.json and sections for MultiQC. Of
two genomes, the first is the reference. Reads go with their assembly, or alone.
A failed run leaves DIR as it was.

Example:
  $ printf '>a\nGATTACATTGATTACAG\n' | sufseq report -q - -o out; head -2 out/repeats_a.tsv
  #seq1	start1	end1	seq2	start2	end2	length	strand
  a	0	7	a	9	16	7	+`,
		flags: []cli.Flag{
			&cli.StringSliceFlag{Name: "reads", Usage: "size the genome, and check its assembly, from `FILE`; may be repeated", TakesFile: true, Destination: &j.reads},
			ploidyFlag(&j.ploidy), s.perSequenceFlag(),
			numberFlag("k", "draw the spectra of `K`-mers", &j.opts.K, 1, dna.MaxPositions),
			numberFlag("min-length l", "count repeats and matches of at least `L` bases (default: 20; 32 above 16 Mb)", &j.opts.MinLength, 1, maxNumber),
			&cli.StringSliceFlag{Name: "name", Usage: "call the first genome `NAME` on the page and in MultiQC; repeat it for the others, in order", Destination: &j.names},
		},
		otherInputs: j.reads.Value,
		check:       j.check,
		run:         j.run,
	}
}

func (j *reportJob) check(s *session, _ *cli.Context) error {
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
	if len(files) > 2 || s.perSequence {
		analyse = j.analyseCollection
	}
	results, err := analyse(s, files)
	if err != nil {
		return err
	}
	page := report.New(results, report.Settings{Command: commandLine(s.args), Version: Version(), Names: slices.Concat(j.names.Value(), j.recordNames)})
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
	genomes, err := s.loadEach(files)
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

func (j *reportJob) analyseCollection(s *session, files []string) (*findings.Results, error) {
	s.circleNote = nil // Alignment needs no circles.
	if err := memory.Allowance(findings.RenderingBytes).Take(s.ctx); err != nil {
		return nil, err
	}
	var outlines []findings.Outline
	// Of two files the first is the reference, which stays whole.
	var whole []string
	if len(files) == 2 {
		whole, files = files[:1:1], files[1:]
	}
	d, err := s.alignAllPairs(whole, files, collection.AllPairsOptions{BytesPerPair: findings.BytesPerPair}, func(g collection.Genome) {
		outlines = append(outlines, findings.OutlineOf(g.Name, g.Text))
	})
	if err != nil {
		return nil, err
	}
	if len(outlines) < 2 {
		return nil, fmt.Errorf("%s has one record, which is no collection; leave out --per-sequence", displayName(files[0]))
	}
	if s.perSequence {
		j.recordNames = s.namesWithout(sample.UnfitForCell, d.Names[:len(whole)], d.Names[len(whole):])
	}
	var pairs []collection.Pair
	err = d.Pairs(s.ctx, func(p collection.Pair) error {
		pairs = append(pairs, p)
		return nil
	})
	return findings.OfCollection(outlines, pairs, j.opts), err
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
