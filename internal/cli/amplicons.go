package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/input/listfile"
	"github.com/sufseq/sufseq/saindex"
)

// ampliconsJob is the flags of the amplicons command.
type ampliconsJob struct {
	opts      saindex.AmpliconOptions
	list      string
	typed     [2]listfile.Patterns
	withBases bool
}

func ampliconsCommand() command {
	j := &ampliconsJob{opts: saindex.AmpliconOptions{MaxLength: 5000}}
	primerFlag := func(name string, to *listfile.Patterns) cli.Flag {
		return parsedFlag(name, "take `PRIMER` for the "+name+" one, in place of a file", func(text string) error {
			*to = listfile.Patterns{}
			return to.AddTyped(text)
		})
	}
	return command{
		name: "amplicons", summary: "print the PCR products of pairs of primers",
		files: "FILE...", minFiles: 1, maxFiles: anyNumber, hasTopology: true,
		description: `Prints BED6 of every product, nested ones too, with the mismatches of both primers.
The strand is + if the forward primer comes first. Both primers are written from
5' to 3'. A list has both on one line, or names that end in _F and _R.

Example:
  $ printf '>a\nTTGATTACAGGCCATGCAAGT\n' | sufseq amplicons --forward GATTAC --reverse TTGCAT -
  #seq	start	end	name	mismatches	strand
  a	2	19	GATTAC+TTGCAT	0	+`,
		flags: []cli.Flag{
			pathFlag("primer-file f", "read pairs of primers from `FILE`", &j.list),
			primerFlag("forward", &j.typed[0]), primerFlag("reverse", &j.typed[1]),
			numberFlag("mismatches m", "allow `N` mismatches in each primer (default: 0)", &j.opts.Mismatches, 0, maxNumber),
			numberFlag("max-length", "print products of at most `L` bases", &j.opts.MaxLength, 1, maxNumber),
			boolFlag("sequence", "add a column with the product's bases, on the forward strand", &j.withBases),
		},
		formats:     tableFormats,
		otherInputs: func() []string { return []string{j.list} },
		check: func(_ *session, c *cli.Context) error {
			if c.IsSet("forward") != c.IsSet("reverse") || c.IsSet("forward") == (j.list != "") {
				return usagef("amplicons needs either -f FILE, or --forward and --reverse")
			}
			return nil
		},
		run: j.run,
	}
}

func (j *ampliconsJob) pairs(s *session) ([]saindex.PrimerPair, error) {
	if forward, reverse := j.typed[0], j.typed[1]; j.list == "" {
		return []saindex.PrimerPair{{Name: forward.Names[0] + "+" + reverse.Names[0], Forward: forward.Letters[0], Reverse: reverse.Letters[0]}}, nil
	}
	list, err := s.readList(j.list)
	if err != nil {
		return nil, err
	}
	return list.PrimerPairs(s.ctx)
}

func (j *ampliconsJob) run(s *session, files []string) error {
	pairs, err := j.pairs(s)
	if err != nil {
		return err
	}
	subject, err := s.openSearchable(files)
	if err != nil {
		return err
	}
	columns, bases := "seq start end name mismatches strand", subject.text
	if j.withBases {
		columns += " sequence"
	}
	if j.withBases && bases == nil {
		if bases, err = subject.index.Text(s.ctx); err != nil {
			return err
		}
	}
	j.opts.Options = s.options()
	t := s.out.Table(columns)
	return t.Close(subject.Amplicons(s.ctx, pairs, j.opts, func(a saindex.Amplicon) error {
		for _, row := range s.out.Rows(a.Region, subject.length(a.Record)) {
			t.Interval(subject.Name(a.Record), row.Start, row.End-row.Start).Text(pairs[a.Pair].Name).Int(a.Mismatches).Strand(a.Reverse)
			if j.withBases {
				t.Plain(bases.Bases(a.Record, a.Start, a.End))
			}
			if err := t.End(); err != nil {
				return err
			}
		}
		return nil
	}))
}
