package cli

import "github.com/sufseq/sufseq/saindex"

func dumpCommand() command {
	return command{
		name: "dump", summary: "print the suffix and LCP arrays",
		files: "FILE", minFiles: 1, maxFiles: 1,
		description: `A suffix ends at a break, a shorter one sorts first, and equal ones keep input
order. lcp is with the row above. A suffix on - runs leftwards from its start.

Example:
  $ printf '>a\nACAAC\n' | sufseq dump --strand forward -
  #rank	seq	start	strand	lcp
  0	a	2	+	0
  1	a	3	+	1
  2	a	0	+	2
  3	a	4	+	0
  4	a	1	+	1`,
		formats: tableFormats,
		run: func(s *session, files []string) error {
			g, err := s.load(files...)
			if err != nil {
				return err
			}
			t, rank := s.out.Table("rank seq start strand lcp"), -1
			return t.Close(saindex.EachSuffix(s.ctx, g.Text, s.options(), func(row saindex.Suffix) error {
				rank++
				return t.Int(rank).Text(g.Name(row.Record)).Int(row.Start).Strand(row.Reverse).Int(row.LCP).End()
			}))
		},
	}
}
