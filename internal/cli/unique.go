package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

func uniqueCommand() command {
	var k int
	return command{
		name: "unique", summary: "print how many bases it takes to be unique at each position",
		files: "FILE", minFiles: 1, maxFiles: 1,
		description: `Prints bedGraph of the length of the shortest substring that starts at each position
and occurs once, with no value where there is none. On both strands a palindrome
occurs twice.

Example:
  $ printf '>a\nACAAC\n' | sufseq unique --strand forward -
  #seq	start	end	length
  a	0	1	3
  a	1	3	2`,
		flags:   []cli.Flag{numberFlag("k", "print BED of the positions where a unique `K`-mer starts", &k, 1, maxNumber)},
		formats: tableFormats,
		run: func(s *session, files []string) error {
			g, err := s.load(files...)
			if err != nil {
				return err
			}
			if k > 0 {
				t := s.out.Table(format.RegionColumns)
				return t.Close(repeats.UniqueKmers(s.ctx, g.Text, k, s.options(), func(r saindex.Region) error { return format.AddRegion(t, g.Text, r).End() }))
			}
			t := s.out.Table("seq start end length")
			return t.Close(repeats.UniqueLengths(s.ctx, g.Text, s.options(), func(r saindex.Region, length int) error {
				return format.AddRegion(t, g.Text, r).Int(length).End()
			}))
		},
	}
}
