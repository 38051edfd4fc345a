package table

import (
	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

// PairColumns are the columns of the pair table.
const PairColumns = "seq1 start1 end1 seq2 start2 end2 length strand"

// Interval adds a record's name, a start and an end.
func (w *Writer) Interval(name string, start, length int) *Writer {
	return w.Text(name).Int(start).Int(start + length)
}

// Region adds the first three columns of BED.
func (w *Writer) Region(text *saindex.Text, r saindex.Region) *Writer {
	return w.Interval(text.Name(r.Record), r.Start, r.End-r.Start)
}

// Intervals adds both intervals of a pair, the first in a and the second in b.
func (w *Writer) Intervals(a, b *saindex.Text, p saindex.Pair) *Writer {
	return w.Interval(a.Name(p.First.Record), p.First.Start, p.Length).Interval(b.Name(p.Second.Record), p.Second.Start, p.Length)
}

// Pair adds PairColumns.
func (w *Writer) Pair(a, b *saindex.Text, p saindex.Pair) *Writer {
	return w.Intervals(a, b, p).Int(p.Length).Strand(p.Reverse)
}

// StatsColumns are the columns of Stats.
const StatsColumns = "file sequences bases acgt gc distinct_substrings longest_repeat"

// Stats adds StatsColumns.
func (w *Writer) Stats(file string, records int, s saindex.Stats) *Writer {
	w.Text(file).Int(records).Int(s.Bases).Int(s.ACGT).Ratio(100*s.GC, s.ACGT, 2)
	return w.Raw(s.DistinctSubstrings.Append(nil, 10)).Int(s.LongestRepeat)
}

// SummaryColumns are the columns of Summary.
const SummaryColumns = "k total distinct unique max_count"

// Summary adds SummaryColumns.
func (w *Writer) Summary(s kmer.Summary) *Writer {
	return w.Int(s.K).Int(s.Total).Int(s.Distinct).Int(s.Unique).Int(s.MaxCount)
}

// Rows writes a row for each item, with the cells that add gives it, and closes w.
func Rows[T any](w *Writer, items []T, add func(T)) error {
	for _, item := range items {
		add(item)
		if err := w.End(); err != nil {
			return err
		}
	}
	return w.Close(nil)
}
