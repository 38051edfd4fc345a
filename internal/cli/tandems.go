package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

// tandemsJob is the flags of the tandems command.
type tandemsJob struct {
	opts      repeats.TandemOptions
	minCopies []int
	inexact   bool
	minScore  int
}

// leastScore keeps out what random bases have everywhere.
const leastScore = 20

func tandemsCommand() command {
	j := &tandemsJob{opts: repeats.TandemOptions{MinLength: 12}, minScore: 50}
	return command{
		name: "tandems", summary: "print tandem repeats, from microsatellites to centromeres",
		files: "FILE", minFiles: 1, maxFiles: 1, hasTopology: true,
		description: `Prints each maximal exact run of two or more copies, by its shortest unit. The last
copy may be partial. Rows come by record, start and end.
--inexact allows mismatches and indels, as Tandem Repeats Finder does. An array is
then one row, at its shortest good period, with its consensus as the unit.

Example:
  $ printf '>a\nTTCAGCAGCAGCAGCATT\n' | sufseq tandems -
  #seq	start	end	period	copies	unit
  a	2	16	3	4.67	CAG`,
		flags: []cli.Flag{
			numberFlag("min-length l", "print runs of at least `L` bases", &j.opts.MinLength, 1, maxNumber),
			numberFlag("max-period", "print units of at most `P` bases; with --inexact, 2000 by default", &j.opts.MaxPeriod, 1, maxNumber),
			parsedFlag("min-copies", "ask for so many whole `COPIES` of a unit of 1, 2, ... bases, as in 10,6,5,5,5,5", j.setMinCopies),
			boolFlag("inexact", "allow mismatches and indels", &j.inexact),
			numberFlag("min-score", "with --inexact, print arrays that score `S`: 2 for a match, -7 for a mismatch or a gap base", &j.minScore, leastScore, maxNumber),
		},
		formats: []format.Name{format.TSV, format.JSON, format.MISA, format.GFF3, format.BED, format.TRF},
		check:   j.check,
		run:     j.run,
	}
}

func (j *tandemsJob) setMinCopies(text string) error {
	j.minCopies = nil
	for word := range strings.SplitSeq(text, ",") {
		copies, err := parseNumber(strings.TrimSpace(word), 2, maxNumber>>16)
		if err != nil {
			return fmt.Errorf("of each number between the commas, %w", err)
		}
		j.minCopies = append(j.minCopies, copies)
	}
	return nil
}

func (j *tandemsJob) check(s *session, c *cli.Context) error {
	switch name := s.out.Format; {
	case j.inexact && name == format.MISA:
		return usagef("--format misa is for exact runs, and does not go with --inexact")
	case j.inexact:
		return exclusive(c, "inexact", "min-copies")
	case c.IsSet("min-score"):
		return usagef("--min-score needs --inexact")
	case name == format.TRF || name == format.BED:
		return usagef("--format %s needs --inexact", name)
	}
	return nil
}

func (j *tandemsJob) run(s *session, files []string) error {
	g, err := s.load(files...)
	if err != nil {
		return err
	}
	j.opts.Options = s.options()
	if j.minCopies == nil && s.out.Format == format.MISA {
		j.minCopies = []int{10, 6, 5, 5, 5, 5}
	}
	if (j.minCopies != nil || j.inexact) && !s.isSet("min-length") {
		j.opts.MinLength = 0
	}
	if j.inexact {
		return j.printInexact(s, g)
	}
	if s.out.Format == format.MISA {
		w := s.out.MISA(g.Text)
		return w.Close(repeats.Compounds(s.ctx, g.Text, j.minCopies, j.opts, w.Write))
	}
	w := s.out.Tandems(g.Text)
	if j.minCopies == nil {
		return w.Close(repeats.Tandems(s.ctx, g.Text, j.opts, w.Write))
	}
	return w.Close(repeats.Microsatellites(s.ctx, g.Text, j.minCopies, j.opts, w.Write))
}

func (j *tandemsJob) printInexact(s *session, g genome) error {
	opts := repeats.InexactTandemOptions{Options: j.opts.Options, MinScore: j.minScore, MinLength: j.opts.MinLength, MaxPeriod: j.opts.MaxPeriod}
	if s.out.Format != format.BED {
		w := s.out.InexactTandems(g.Text)
		return w.Close(repeats.InexactTandems(s.ctx, g.Text, opts, w.Write))
	}
	return s.printCovered(g, func(covered *coverage.Map) error {
		return repeats.InexactTandems(s.ctx, g.Text, opts, func(a repeats.InexactTandem) error {
			covered.Add(saindex.Place{Record: a.Record, Start: a.Start}, a.End-a.Start)
			return nil
		})
	})
}
