package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/saindex"
)

func lceCommand() command {
	var pairsFile string
	return command{
		name: "lce", summary: "compare pairs of suffixes: their common prefix and their order",
		files: "FILE --pairs TSV", minFiles: 1, maxFiles: 1,
		description: `Each line of TSV is "seq1 start1 seq2 start2", and perhaps a length to cut both
forward suffixes to. Each is answered in constant time.

Example:
  $ printf '>a\nACAAC\n' >a.fa; printf 'a 0 a 3\na 0 a 3 2\n' | sufseq lce a.fa --pairs -
  #lce	order
  2	>
  2	=`,
		flags:       []cli.Flag{pathFlag("pairs", "read the pairs from `TSV`", &pairsFile)},
		formats:     tableFormats,
		otherInputs: func() []string { return []string{pairsFile} },
		check: func(*session, *cli.Context) error {
			if pairsFile == "" {
				return usagef("lce needs --pairs TSV")
			}
			return nil
		},
		run: func(s *session, files []string) error { return runLCE(s, files[0], pairsFile) },
	}
}

func runLCE(s *session, file, pairsFile string) error {
	g, err := s.load(file)
	if err != nil {
		return err
	}
	list, err := s.readList(pairsFile)
	if err != nil {
		return err
	}
	comparisons, err := list.Comparisons(g.Text)
	if err != nil {
		return err
	}
	comparer, err := saindex.NewComparer(s.ctx, g.Text, s.options())
	if err != nil {
		return err
	}
	t := s.out.Table("lce order")
	for _, c := range comparisons {
		common, order, err := comparer.Compare(saindex.Place(c.A), saindex.Place(c.B), c.Length)
		if err == nil {
			err = t.Int(common).Plain("<=>"[order+1 : order+2]).End()
		}
		if err != nil {
			return err
		}
	}
	return t.Close(nil)
}
