package format

import (
	"iter"

	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

// The columns of the tables that both a command and the report write.
const (
	RegionColumns  = "seq start end"
	PairColumns    = "seq1 start1 end1 seq2 start2 end2 length strand"
	StatsColumns   = "file sequences bases acgt gc distinct_substrings longest_repeat"
	SummaryColumns = "k total distinct unique max_count"
)

// AddRegion adds RegionColumns, the first three of BED.
func AddRegion(t *table.Writer, text *saindex.Text, r saindex.Region) *table.Writer {
	return t.Interval(text.Name(r.Record), r.Start, r.End-r.Start)
}

// addIntervals adds both intervals of a pair, the first in a and the second in b.
func addIntervals(t *table.Writer, a, b *saindex.Text, p saindex.Pair) *table.Writer {
	t.Interval(a.Name(p.First.Record), p.First.Start, p.Length)
	return t.Interval(b.Name(p.Second.Record), p.Second.Start, p.Length)
}

// AddPair adds PairColumns.
func AddPair(t *table.Writer, a, b *saindex.Text, p saindex.Pair) {
	addIntervals(t, a, b, p).Int(p.Length).Strand(p.Reverse)
}

// AddStats adds StatsColumns.
func AddStats(t *table.Writer, file string, records int, s saindex.Stats) {
	t.Text(file).Int(records).Int(s.Bases).Int(s.ACGT).Ratio(100*s.GC, s.ACGT, 2)
	t.Raw(s.DistinctSubstrings.Append(nil, 10)).Int(s.LongestRepeat)
}

// AddSummary adds SummaryColumns.
func AddSummary(t *table.Writer, s kmer.Summary) {
	t.Int(s.K).Int(s.Total).Int(s.Distinct).Int(s.Unique).Int(s.MaxCount)
}

// addRows adds a row for each item, with the cells that add gives it, and then file if withFile is set.
func addRows[T any](t *table.Writer, items iter.Seq[T], withFile bool, file string, add func(T)) error {
	for item := range items {
		add(item)
		if withFile {
			t.Text(file)
		}
		if err := t.End(); err != nil {
			return err
		}
	}
	return nil
}
