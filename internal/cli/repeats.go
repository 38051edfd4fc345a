package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/output/table"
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
		formats: slices.Concat(pairFormats, []string{"bed"}),
		check: func(s *session, _ *cli.Context) error {
			if withBases && s.format == "bed" {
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
				return printFamilies(s, g, opts, withBases)
			case s.format == "bed":
				t := s.table("seq start end")
				return t.Close(repeats.Regions(s.ctx, g.Text, opts, func(r saindex.Region) error { return t.Region(g.Text, r).End() }))
			}
			w := s.pairWriter(withBases, false)
			return w.Close(repeats.Find(s.ctx, g.Text, opts, w.between(g, g)))
		},
	}
}

func printFamilies(s *session, g genome, opts repeats.Options, withBases bool) error {
	columns := "length copies places"
	if withBases {
		columns += " sequence"
	}
	t := s.table(columns)
	return t.Close(repeats.Families(s.ctx, g.Text, opts, func(f repeats.Family) error {
		places := make([]string, len(f.Copies))
		for i, c := range f.Copies {
			name, end, strand := g.Name(c.Record), c.Start+f.Length, table.Sign(c.Reverse)
			if t.IsJSON() {
				places[i] = fmt.Sprintf(`{"seq":%s,"start":%d,"end":%d,"strand":%q}`, table.Quote(name), c.Start, end, strand)
			} else {
				places[i] = fmt.Sprintf("%s:%d-%d:%s", name, c.Start, end, strand)
			}
		}
		// A space can part places, since no name holds one.
		if t.Int(f.Length).Int(len(f.Copies)); t.IsJSON() {
			t.Raw([]byte("[" + strings.Join(places, ",") + "]"))
		} else {
			t.Text(strings.Join(places, " "))
		}
		if first := f.Copies[0]; withBases {
			t.Plain(g.Bases(first.Record, first.Start, first.Start+f.Length))
		}
		return t.End()
	}))
}
