package cli

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/saindex"
)

// matchesJob is the flags of the matches command.
type matchesJob struct {
	opts                          align.MatchOptions
	mode                          string
	withBases, summary, unmatched bool
}

// modes are in the order of align's constants.
var modes = []string{"mem", "mumreference", "mum"}

func matchesCommand() command {
	j := &matchesJob{opts: align.MatchOptions{MinLength: 20}}
	return command{
		name: "matches", summary: "print the maximal exact matches, or MUMs, between genomes",
		files: "REF QUERY...", minFiles: 2, maxFiles: anyNumber, hasTopology: true,
		description: `Prints pairs with seq1 from REF. mumreference keeps those that are unique in REF,
and mum those that are also unique in their strand of their query record. Rows
come by query file and record; + by ascending start2, then - by descending end2.

Example:
  $ printf '>r\nCCGATTACAT\n' >r.fa; printf '>q\nTGATTACAGG\n' | sufseq matches -l 5 r.fa -
  #seq1	start1	end1	seq2	start2	end2	length	strand
  r	2	9	q	1	8	7	+`,
		flags: []cli.Flag{
			numberFlag("min-length l", "print matches of at least `L` bases", &j.opts.MinLength, 1, maxNumber),
			choiceFlag("mode", "choose matches by `MODE`", &j.mode, modes...),
			numberFlag("max-occurrences", "skip matches whose bases occur more than `N` times in REF", &j.opts.MaxOccurrences, 1, maxNumber),
			boolFlag("summary", "print the counts and coverage of each query instead", &j.summary),
			boolFlag("unmatched", "print BED of the query regions that no match covers instead", &j.unmatched),
			sequenceFlag(&j.withBases),
		},
		formats: slices.Concat(pairFormats, []format.Name{format.MUMmer}),
		check: func(s *session, c *cli.Context) error {
			if err := exclusive(c, "summary", "unmatched", "sequence"); err != nil {
				return err
			}
			if j.withBases && s.out.Format == format.MUMmer {
				return usagef("--sequence does not go with --format mummer")
			}
			if j.summary || j.unmatched {
				return s.onlyTables("--summary or --unmatched")
			}
			return nil
		},
		run: j.run,
	}
}

// A matchSearch yields the matches of one query.
type matchSearch func(yield func(saindex.Pair) error) error

func (search matchSearch) each(use func(saindex.Pair)) error {
	return search(func(m saindex.Pair) error {
		use(m)
		return nil
	})
}

// A matchPrinter prints the matches of one query after another.
type matchPrinter struct {
	// prepare states the memory that a query's output takes, and returns what prints it.
	prepare func(plan *memory.Plan, query genome) func(matchSearch) error
	close   func(failure error) error
}

func (j *matchesJob) printer(s *session, ref genome, several bool) matchPrinter {
	switch {
	case j.summary:
		return summaryPrinter(s.out, ref)
	case j.unmatched:
		return unmatchedPrinter(s.out, several)
	case s.out.Format == format.MUMmer:
		w := s.out.MUMmer(ref.Text, j.opts.ForwardOnly)
		return matchPrinter{close: w.Close, prepare: func(_ *memory.Plan, query genome) func(matchSearch) error {
			return func(search matchSearch) error { return w.Query(query.Text, search) }
		}}
	}
	w := s.out.Pairs(format.Extras{Bases: j.withBases, File: several})
	return matchPrinter{close: w.Close, prepare: func(_ *memory.Plan, query genome) func(matchSearch) error {
		return func(search matchSearch) error { return search(w.Between(ref.Genome, query.Genome)) }
	}}
}

func summaryPrinter(out format.Output, ref genome) matchPrinter {
	t := out.Table(format.MatchSummaryColumns)
	return matchPrinter{close: t.Close, prepare: func(plan *memory.Plan, query genome) func(matchSearch) error {
		sum := coverage.PlanMatches(plan, ref.Text, query.Text)
		return func(search matchSearch) error {
			if err := search.each(sum.Add); err != nil {
				return err
			}
			return format.WriteMatchSummary(t, query.File, sum)
		}
	}}
}

func unmatchedPrinter(out format.Output, several bool) matchPrinter {
	w := out.Uncovered(several)
	return matchPrinter{close: w.Close, prepare: func(plan *memory.Plan, query genome) func(matchSearch) error {
		covered := coverage.Plan(plan, query.Text)
		return func(search matchSearch) error {
			if err := search.each(func(m saindex.Pair) { covered.Add(m.Second, m.Length) }); err != nil {
				return err
			}
			return w.Write(query.Genome, covered)
		}
	}}
}

func (j *matchesJob) run(s *session, files []string) error {
	j.opts.Options, j.opts.Mode = s.options(), align.Mode(slices.Index(modes, j.mode))
	ref, err := s.load(files[0])
	if err != nil {
		return err
	}
	printer := j.printer(s, ref, len(files) > 2)
	queries, err := s.previewQueries(files[1:], func(query genome) (int64, error) {
		var output memory.Plan
		printer.prepare(&output, query)
		return align.QueryBytes(query.Text, s.options()) + output.Bytes(), nil
	})
	if err != nil {
		return err
	}
	prepared, err := memory.SettingAside(s.ctx, queries.workingBytes, func() (*align.Reference, error) {
		return align.NewReference(s.ctx, ref.Text, j.opts)
	})
	if err != nil {
		return err
	}
	defer prepared.Close()
	return printer.close(queries.each(func(query genome) error { return j.printQuery(s, prepared, query, printer) }))
}

func (j *matchesJob) printQuery(s *session, prepared *align.Reference, query genome, printer matchPrinter) error {
	var output memory.Plan
	defer output.Free()
	printMatches := printer.prepare(&output, query)
	if err := output.Take(s.ctx); err != nil {
		return err
	}
	return printMatches(func(yield func(saindex.Pair) error) error {
		skipped, err := prepared.Match(s.ctx, query.Text, yield)
		if err == nil && skipped.Regions > 0 {
			s.warn(fmt.Sprintf("%s: --max-occurrences skipped the matches within %s (%s), of which the reference has more than %s",
				query.File, plural(skipped.Regions, "region"), plural(skipped.Bases, "base"), plural(j.opts.MaxOccurrences, "occurrence")))
		}
		return err
	})
}
