package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/cli/outfile"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/report"
)

// reportJob is the flags of the report command.
type reportJob struct {
	settings     report.Settings
	names, reads cli.StringSlice
	ploidy       int
}

func reportCommand() command {
	j := &reportJob{settings: report.Settings{K: 21}, ploidy: 2}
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
			ploidyFlag(&j.ploidy),
			numberFlag("k", "draw the spectra of `K`-mers", &j.settings.K, 1, dna.MaxPositions),
			numberFlag("min-length l", "count repeats and matches of at least `L` bases (default: 20; 32 above 16 Mb)", &j.settings.MinLength, 1, maxNumber),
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
	case len(names) > max(len(s.files), 1) || slices.Contains(names, ""):
		return usagef("--name takes a name that is not empty, at most once for each genome; reads go by the name of their assembly")
	case s.output == "" || s.output == "-":
		return usagef("report needs -o with the folder to write")
	}
	return nil
}

func (j *reportJob) run(s *session, files []string) error {
	j.settings.Options, j.settings.Version, j.settings.Command = s.options(), Version(), commandLine(s.args)
	j.settings.Names = j.names.Value()
	s.readsAdvice = "these are reads, which make a slow and misleading report when taken for a genome; give them with --reads"
	dir, err := outfile.CreateDir(s.output)
	if err != nil {
		return err
	}
	defer dir.Discard()
	analyse := j.analyse
	if len(files) > 2 {
		analyse = j.analyseCollection
	}
	findings, err := analyse(s, files)
	if err != nil {
		return err
	}
	for _, warning := range findings.Warnings {
		s.warn(warning)
	}
	if err := findings.Write(dir); err != nil {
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

func (j *reportJob) analyse(s *session, files []string) (*report.Report, error) {
	genomes, err := s.loadEach(files)
	if err != nil {
		return nil, err
	}
	var inputs []report.Input
	for _, g := range genomes {
		inputs = append(inputs, report.Input{File: g.File, Text: g.Text, AreReads: g.areReads})
	}
	var reads *report.Reads
	if paths := j.reads.Value(); len(paths) > 0 {
		// The topology was for the genome. Reads are lines.
		s.topologyName, s.circleNote, s.readsAdvice = "", nil, ""
		reads = &report.Reads{File: displayName(paths[0]), Input: s.feed(paths...), Ploidy: j.ploidy, MaskLowercase: s.masked}
	}
	return report.Analyse(s.ctx, inputs, reads, j.settings)
}

func (j *reportJob) analyseCollection(s *session, files []string) (*report.Report, error) {
	s.circleNote = nil // Alignment needs no circles.
	if err := memory.Allowance(report.RenderingBytes).Take(s.ctx); err != nil {
		return nil, err
	}
	var outlines []report.Outline
	_, pairs, err := s.measureDistances(files, shard{}, new(trust), func(g genome) {
		outlines = append(outlines, report.OutlineOf(report.Input{File: g.File, Text: g.Text}))
	})
	if err != nil {
		return nil, err
	}
	return report.OfCollection(outlines, pairs, j.settings), nil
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
