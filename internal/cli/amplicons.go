package cli

import (
	"fmt"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/cli/listfile"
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
5' to 3'. A list has both on one line, or names that end in _F and _R. A
warning says why a pair has no product.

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
	listed, err := list.PrimerPairs(s.ctx)
	pairs := make([]saindex.PrimerPair, len(listed))
	for i, pair := range listed {
		pairs[i] = saindex.PrimerPair(pair)
	}
	return pairs, err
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
	failed, err := subject.Amplify(s.ctx, pairs, j.opts, func(a saindex.Amplicon) error {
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
	})
	if err := t.Close(err); err != nil {
		return err
	}
	warnOfFailed(s, pairs, failed)
	return nil
}

var failureCauses = []string{
	saindex.NeitherHits:   "neither primer hits anywhere; -m allows mismatches",
	saindex.ForwardMisses: "the forward primer hits nowhere; -m allows mismatches",
	saindex.ReverseMisses: "the reverse primer hits nowhere; -m allows mismatches",
	saindex.OtherRecords:  "the primers hit different records",
	saindex.OneStrand:     "both primers hit one strand; write each from 5' to 3', the reverse one as the reverse complement",
	saindex.FacingAway:    "the primers face away from each other; across the origin of a circle, that takes --topology",
	saindex.Overlapping:   "the primers overlap",
	saindex.TooLong:       "the product is longer than --max-length",
	saindex.ReverseFirst:  "the product is on the strand that --strand forward leaves out",
}

// warnOfFailed has a line for each of a few pairs, and else one for each cause.
func warnOfFailed(s *session, pairs []saindex.PrimerPair, failed []saindex.FailedPair) {
	describe := func(f saindex.FailedPair) string {
		if f.Cause == saindex.TooLong {
			return fmt.Sprintf("%q (%d bases)", pairs[f.Pair].Name, f.Length)
		}
		return strconv.Quote(pairs[f.Pair].Name)
	}
	warnOfOne := func(f saindex.FailedPair) {
		s.warn(fmt.Sprintf("no product from pair %s: %s", describe(f), failureCauses[f.Cause]))
	}
	const mostListed = 5
	if len(failed) <= mostListed {
		for _, f := range failed {
			warnOfOne(f)
		}
		return
	}
	byCause := make([][]saindex.FailedPair, len(failureCauses))
	for _, f := range failed {
		byCause[f.Cause] = append(byCause[f.Cause], f)
	}
	for cause, alike := range byCause {
		switch {
		case len(alike) == 1:
			warnOfOne(alike[0])
		case len(alike) > 1:
			s.warn(fmt.Sprintf("no product from %d of %d pairs, such as %s: %s", len(alike), len(pairs), describe(alike[0]), failureCauses[cause]))
		}
	}
}
