package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/output/outfile"
	"github.com/sufseq/sufseq/internal/output/report"
)

func reportCommand() command {
	settings := report.Settings{K: 21}
	var names cli.StringSlice
	return command{
		name: "report", summary: "write a page on one genome, or on two and what they share",
		files: "A [B] -o DIR", minFiles: 1, maxFiles: 2, writesItself: true, hasTopology: true,
		description: `Writes DIR/report.html, which needs no other file and no network, with its figures
as SVG, its tables as TSV, summary.json and sections for MultiQC. Each input is
read once. A failed run leaves DIR as it was.

Example:
  $ printf '>a\nGATTACATTGATTACAG\n' | sufseq report -q - -o out; head -2 out/repeats_a.tsv
  #seq1	start1	end1	seq2	start2	end2	length	strand
  a	0	7	a	9	16	7	+`,
		flags: []cli.Flag{
			numberFlag("k", "draw the spectrum of `K`-mers", &settings.K, 1, dna.MaxPositions),
			numberFlag("min-length l", "count repeats and matches of at least `L` bases (default: 20; 32 above 16 Mb)", &settings.MinLength, 1, maxNumber),
			&cli.StringSliceFlag{Name: "name", Usage: "call the next file `NAME` on the page and in MultiQC; may be repeated", Destination: &names},
		},
		check: func(s *session, _ *cli.Context) error {
			if len(names.Value()) > len(s.files) || slices.Contains(names.Value(), "") {
				return usagef("--name takes a name that is not empty, at most once for each file")
			}
			if s.output == "" || s.output == "-" {
				return usagef("report needs -o with the folder to write")
			}
			return nil
		},
		run: func(s *session, files []string) error {
			settings.Options, settings.Version, settings.Command = s.options(), Version(), commandLine(s.args)
			settings.Names = names.Value()
			return runReport(s, files, settings)
		},
	}
}

func runReport(s *session, files []string, settings report.Settings) error {
	dir, err := outfile.CreateDir(s.output)
	if err != nil {
		return err
	}
	defer dir.Discard()
	genomes, err := s.loadEach(files)
	if err != nil {
		return err
	}
	var inputs []report.Input
	for _, g := range genomes {
		inputs = append(inputs, report.Input{File: g.File, Text: g.Text})
	}
	findings, err := report.Analyse(s.ctx, inputs, settings)
	if err != nil {
		return err
	}
	contents, err := findings.Files()
	if err != nil {
		return err
	}
	err = dir.Commit(contents, report.EarlierFiles(s.output), func(old, name string) {
		s.warn(fmt.Sprintf("%s was not written by sufseq; it is now %s", old, name))
	})
	if err == nil && !s.quiet && isTerminal(s.stderr) {
		say(s.stderr, "wrote %s", filepath.Join(s.output, "report.html"))
	}
	return err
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
