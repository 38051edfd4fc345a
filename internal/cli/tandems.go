package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/repeats"
)

func tandemsCommand() command {
	opts := repeats.TandemOptions{MinLength: 12}
	var minCopies []int
	setMinCopies := func(text string) error {
		minCopies = nil
		for word := range strings.SplitSeq(text, ",") {
			copies, err := parseNumber(strings.TrimSpace(word), 2, maxNumber>>16)
			if err != nil {
				return fmt.Errorf("of each number between the commas, %w", err)
			}
			minCopies = append(minCopies, copies)
		}
		return nil
	}
	return command{
		name: "tandems", summary: "print exact tandem runs, from microsatellites to large arrays",
		files: "FILE", minFiles: 1, maxFiles: 1, hasTopology: true,
		description: `Prints each maximal run of two or more copies, by its shortest unit. The last copy
may be partial. Rows come by record, start and end.

Example:
  $ printf '>a\nTTCAGCAGCAGCAGCATT\n' | sufseq tandems -
  #seq	start	end	period	copies	unit
  a	2	16	3	4.67	CAG`,
		flags: []cli.Flag{
			numberFlag("min-length l", "print runs of at least `L` bases", &opts.MinLength, 1, maxNumber),
			numberFlag("max-period", "print units of at most `P` bases", &opts.MaxPeriod, 1, maxNumber),
			parsedFlag("min-copies", "ask for so many whole `COPIES` of a unit of 1, 2, ... bases, as in 10,6,5,5,5,5", setMinCopies),
		},
		formats: []format.Name{format.TSV, format.JSON, format.MISA, format.GFF3},
		run: func(s *session, files []string) error {
			g, err := s.load(files...)
			if err != nil {
				return err
			}
			opts.Options = s.options()
			if minCopies == nil && s.out.Format == format.MISA {
				minCopies = []int{10, 6, 5, 5, 5, 5}
			}
			if minCopies != nil && !s.isSet("min-length") {
				opts.MinLength = 0
			}
			if s.out.Format == format.MISA {
				w := s.out.MISA(g.Text)
				return w.Close(repeats.Compounds(s.ctx, g.Text, minCopies, opts, w.Write))
			}
			w := s.out.Tandems(g.Text)
			if minCopies == nil {
				return w.Close(repeats.Tandems(s.ctx, g.Text, opts, w.Write))
			}
			return w.Close(repeats.Microsatellites(s.ctx, g.Text, minCopies, opts, w.Write))
		},
	}
}
