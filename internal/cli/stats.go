package cli

import (
	"errors"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/saindex"
)

func statsCommand() command {
	return command{
		name: "stats", summary: "print sizes, GC content, distinct substrings and the longest repeat",
		files: "FILE...", minFiles: 1, maxFiles: anyNumber,
		description: `Prints a row for each file. acgt counts the bases that are no break, and gc is the
percentage of those that are G or C. Substrings hold no break.

Example:
  $ printf '>a\nACAACNN\n' | sufseq stats --strand forward -
  #file	sequences	bases	acgt	gc	distinct_substrings	longest_repeat
  stdin	1	7	5	40.00	11	2`,
		formats: tableFormats,
		run:     runStats,
	}
}

type statsRow struct {
	file    string
	records int
	saindex.Stats
}

func runStats(s *session, files []string) error {
	var rows []statsRow
	// After a refusal the other files are only measured, so that it names enough for all.
	var refusal *memory.NeedError
	for _, path := range files {
		g, err := s.loadAs(false, path)
		if err != nil {
			return err
		}
		for _, source := range g.packed().Sources() {
			stats, err := s.summarize(g.packed(), source)
			if need, refused := errors.AsType[*memory.NeedError](err); refused && !need.Partial {
				s.budget.DryRun = true
				if refusal == nil || need.Need > refusal.Need {
					refusal = need
				}
			} else if err != nil {
				return err
			}
			rows = append(rows, statsRow{source.Name, source.EndRecord - source.FirstRecord, stats})
		}
		g.discard()
	}
	if refusal != nil {
		return refusal
	}
	t := s.out.Table(format.StatsColumns)
	return table.Rows(t, rows, func(row statsRow) { format.AddStats(t, row.file, row.records, row.Stats) })
}

// summarize describes one of the files that a text, or an index, was made from.
func (s *session) summarize(text *dna.Text, source dna.Source) (saindex.Stats, error) {
	if len(text.Sources()) > 1 {
		aside := memory.Allowance(text.Bytes())
		if err := aside.Take(s.ctx); err != nil {
			return saindex.Stats{}, err
		}
		defer aside.Free()
		text = text.Slice(source.FirstRecord, source.EndRecord)
		defer text.Discard()
	}
	return saindex.Summarize(s.ctx, (*saindex.Text)(text), s.options())
}
