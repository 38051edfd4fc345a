package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/repeats"
)

func tandemsCommand() command {
	opts := repeats.TandemOptions{MinLength: 12}
	return command{
		name: "tandems", summary: "print exact tandem runs, from microsatellites to large arrays",
		files: "FILE", minFiles: 1, maxFiles: 1,
		description: `Prints each maximal run of two or more copies, by its shortest unit. The last copy
may be partial. Rows come by record, start and end.

Example:
  $ printf '>a\nTTCAGCAGCAGCAGCATT\n' | sufseq tandems -
  #seq	start	end	period	copies	unit
  a	2	16	3	4.67	CAG`,
		flags: []cli.Flag{
			numberFlag("min-length l", "print runs of at least `L` bases", &opts.MinLength, 1, maxNumber),
			numberFlag("max-period", "print units of at most `P` bases", &opts.MaxPeriod, 1, maxNumber),
		},
		formats: tableFormats,
		run: func(s *session, files []string) error {
			g, err := s.load(files...)
			if err != nil {
				return err
			}
			opts.Options = s.options()
			t := s.out.Table("seq start end period copies unit")
			return t.Close(repeats.Tandems(s.ctx, g.Text, opts, func(run repeats.Tandem) error {
				format.AddRegion(t, g.Text, run.Region).Int(run.Period).Ratio(run.End-run.Start, run.Period, 2)
				return t.Plain(g.Bases(run.Record, run.Start, run.Start+run.Period)).End()
			}))
		},
	}
}
