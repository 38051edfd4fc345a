package cli

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/saindex"
)

func lcsCommand() command {
	top, minFiles := 1, 0
	var withBases bool
	return command{
		name: "lcs", summary: "print the longest substring that two or more files share",
		files: "A B [C...]", minFiles: 2, maxFiles: anyNumber, hasTopology: true,
		description: `With two files, prints a pair with seq1 from A, or no row if they share no base.
With more files or --min-files, prints the first copy in each file that holds it.

Example:
  $ printf '>a\nCCGATTACAT\n' >a.fa; printf '>b\nCTGTAATCA\n' >b.fa; sufseq lcs a.fa b.fa
  #seq1	start1	end1	seq2	start2	end2	length	strand
  a	2	9	b	1	8	7	-`,
		flags: []cli.Flag{
			numberFlag("top", "print the `N` longest pairs of two files", &top, 1, maxNumber),
			numberFlag("min-files", "ask for `M` of the files (default: all)", &minFiles, 2, maxNumber),
			sequenceFlag(&withBases),
		},
		formats: pairFormats,
		check: func(s *session, _ *cli.Context) error {
			switch {
			case len(s.files) == 2 && minFiles == 0:
				return nil
			case minFiles > len(s.files):
				return usagef("--min-files %d is more than the %d files", minFiles, len(s.files))
			case top > 1:
				return usagef("--top goes with two files only, and not with --min-files")
			}
			return s.onlyTables("more than two files or --min-files")
		},
		run: func(s *session, files []string) error {
			genomes, err := s.loadEach(files)
			if err != nil {
				return err
			}
			if len(files) > 2 || minFiles > 0 {
				return printShared(s, genomes, cmp.Or(minFiles, len(files)), withBases)
			}
			a, b, w := genomes[0], genomes[1], s.out.Pairs(format.Extras{Bases: withBases})
			return w.Close(align.Longest(s.ctx, a.Text, b.Text, align.LongestOptions{Options: s.options(), Top: top}, w.Between(a.Genome, b.Genome)))
		},
	}
}

func printShared(s *session, genomes []genome, quorum int, withBases bool) error {
	texts := make([]*saindex.Text, len(genomes))
	for i, g := range genomes {
		texts[i] = g.Text
	}
	length, holders, err := align.LongestInMany(s.ctx, texts, quorum, s.options())
	columns := "file seq start end length strand"
	if withBases {
		columns += " sequence"
	}
	t := s.out.Table(columns)
	for _, h := range holders {
		g := genomes[h.Text]
		t.Text(g.File).Interval(g.Name(h.Record), h.Start, length).Int(length).Strand(h.Reverse)
		if withBases {
			t.Plain(g.Bases(h.Record, h.Start, h.Start+length))
		}
		err = cmp.Or(err, t.End())
	}
	return t.Close(err)
}
