package cli

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/search/pairwalk"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

func repeatsCommand() command {
	var opts repeats.Options
	var withBases, families bool
	return command{
		name: "repeats", summary: "print the longest exact repeats, direct and inverted",
		files: "FILE...", minFiles: 1, maxFiles: anyNumber,
		description: `Prints maximal pairs, longest first: the 10 longest, or all from a length on.
Each pair appears once, the earlier interval first, and the two may overlap.
--format bed prints the merged regions that those pairs cover.

Example:
  $ printf '>a\nGATTACATTGATTACAG\n' | sufseq repeats --top 1 --sequence -
  #seq1	start1	end1	seq2	start2	end2	length	strand	sequence
  a	0	7	a	9	16	7	+	GATTACA`,
		flags: []cli.Flag{
			numberFlag("min-length l", "print all repeats of at least `L` bases", &opts.MinLength, 1, maxNumber),
			numberFlag("top", "print only the `N` longest (default: 10 without -l)", &opts.Top, 1, maxNumber),
			boolFlag("per-sequence", "analyse each record alone", &opts.PerSequence),
			boolFlag("families", "print each repeat once, with all its places", &families),
			sequenceFlag(&withBases),
		},
		formats: slices.Concat(pairFormats, []format.Name{format.BED}),
		check: func(s *session, _ *cli.Context) error {
			if withBases && s.out.Format == format.BED {
				return usagef("--sequence does not go with --format bed")
			}
			if families {
				return s.onlyTables("--families")
			}
			return nil
		},
		run: func(s *session, files []string) error {
			g, err := s.load(files...)
			if err != nil {
				return err
			}
			opts.Options = s.options()
			switch {
			case families:
				w := s.out.Families(g.Text, withBases)
				return w.Close(repeats.Families(s.ctx, g.Text, opts, w.Write))
			case s.out.Format == format.BED:
				t := s.out.Table(format.RegionColumns)
				return t.Close(repeats.Regions(s.ctx, g.Text, opts, func(r saindex.Region) error { return format.AddRegion(t, g.Text, r).End() }))
			}
			w := s.out.Pairs(format.Extras{Bases: withBases})
			return w.Close(repeats.Find(pairwalk.WithFloodWarning(s.ctx, s.warnOfFlood), g.Text, opts, w.Between(g.Genome, g.Genome)))
		},
	}
}

func (s *session) warnOfFlood(pairs int) {
	s.warn(fmt.Sprintf("there are about %d million pairs, which will take long to sort and print; --top N prints the longest, "+
		"--families each repeat once, and --format bed the regions that they cover", pairs/1e6))
}
