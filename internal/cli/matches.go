package cli

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/search/coverage"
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
		files: "REF QUERY...", minFiles: 2, maxFiles: anyNumber,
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
type matchSearch = func(yield func(saindex.Pair) error) error

// A matchPrinter prints the matches of one query after another.
type matchPrinter struct {
	print func(query genome, search matchSearch) error
	close func(failure error) error
}

func (j *matchesJob) printer(s *session, ref genome, several bool) matchPrinter {
	switch {
	case j.summary:
		t := s.out.Table(format.MatchSummaryColumns)
		return matchPrinter{close: t.Close, print: func(query genome, search matchSearch) error {
			sum := coverage.NewMatches(ref.Text, query.Text)
			defer sum.Free()
			err := search(func(m saindex.Pair) error {
				sum.Add(m)
				return nil
			})
			if err != nil {
				return err
			}
			return format.WriteMatchSummary(t, query.File, sum)
		}}
	case j.unmatched:
		w := s.out.Uncovered(several)
		return matchPrinter{close: w.Close, print: func(query genome, search matchSearch) error {
			covered := coverage.New(query.Text)
			defer covered.Free()
			err := search(func(m saindex.Pair) error {
				covered.Add(m.Second, m.Length)
				return nil
			})
			if err != nil {
				return err
			}
			return w.Write(query.Genome, covered)
		}}
	case s.out.Format == format.MUMmer:
		w := s.out.MUMmer(ref.Text, j.opts.ForwardOnly)
		return matchPrinter{close: w.Close, print: func(query genome, search matchSearch) error { return w.Query(query.Text, search) }}
	}
	w := s.out.Pairs(format.Extras{Bases: j.withBases, File: several})
	return matchPrinter{close: w.Close, print: func(query genome, search matchSearch) error { return search(w.Between(ref.Genome, query.Genome)) }}
}

func (j *matchesJob) run(s *session, files []string) error {
	j.opts.Options, j.opts.Mode = s.options(), align.Mode(slices.Index(modes, j.mode))
	ref, err := s.load(files[0])
	if err != nil {
		return err
	}
	paths := files[1:]
	queries, working, err := j.previewQueries(s, paths)
	if err != nil {
		return err
	}
	if j.summary {
		err = s.hold(coverage.Bytes(ref.Text))
	}
	release, holdErr := memory.Hold(s.ctx, working)
	if err = cmp.Or(err, holdErr); err != nil {
		return err
	}
	prepared, err := align.NewReference(s.ctx, ref.Text, j.opts)
	if release(); err != nil {
		return err
	}
	defer prepared.Close()
	printer := j.printer(s, ref, len(paths) > 1)
	for i, query := range queries {
		if query.Text == nil {
			if query, err = s.reload(paths[i]); err != nil {
				return err
			}
		}
		if err := j.printQuery(s, prepared, query, printer); err != nil {
			return err
		}
		query.discard()
	}
	return printer.close(nil)
}

// previewQueries reads every query before the first row is printed, so that a bad one
// leaves no output. Of several, it keeps only those that cannot be read again. It
// returns the most memory that matching any one takes.
func (j *matchesJob) previewQueries(s *session, paths []string) (kept []genome, working int64, err error) {
	kept = make([]genome, len(paths))
	for i, path := range paths {
		query, err := s.load(path)
		if err != nil {
			return nil, 0, err
		}
		need := align.QueryBytes(query.Text, s.options()) + j.trackingBytes(query)
		if len(paths) > 1 && isRereadable(path) {
			need += query.tab.Bytes()
			query.discard()
		} else {
			kept[i] = query
		}
		working = max(working, need)
	}
	return kept, working, nil
}

// reload reads a file again, without repeating its warnings.
func (s *session) reload(path string) (genome, error) {
	defer func(quiet bool) { s.quiet = quiet }(s.quiet)
	s.quiet = true
	return s.load(path)
}

func (j *matchesJob) trackingBytes(query genome) int64 {
	if j.summary || j.unmatched {
		return 3 * coverage.Bytes(query.Text)
	}
	return 0
}

func (j *matchesJob) printQuery(s *session, prepared *align.Reference, query genome, printer matchPrinter) error {
	release, err := memory.Hold(s.ctx, j.trackingBytes(query))
	if err != nil {
		return err
	}
	defer release()
	return printer.print(query, func(yield func(saindex.Pair) error) error {
		skipped, err := prepared.Match(s.ctx, query.Text, yield)
		if err == nil && skipped.Regions > 0 {
			s.warn(fmt.Sprintf("%s: --max-occurrences skipped the matches within %s (%s), of which the reference has more than %s",
				query.File, plural(skipped.Regions, "region"), plural(skipped.Bases, "base"), plural(j.opts.MaxOccurrences, "occurrence")))
		}
		return err
	})
}
