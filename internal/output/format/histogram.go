package format

import (
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats/kmer"
)

// HistogramColumns are the columns of a k-mer histogram.
const HistogramColumns = "multiplicity kmers"

// Histogram writes bins as JSON if that was asked for, and else as GenomeScope reads
// them: two numbers a line, separated by a space, without a header.
func (o Output) Histogram(bins []kmer.Bin) error {
	t := table.New(o.Writer, table.Spaced, HistogramColumns)
	if o.Format == JSON {
		t = o.Table(HistogramColumns)
	}
	return table.Rows(t, bins, func(bin kmer.Bin) { t.Int(bin.Multiplicity).Int(bin.Kmers) })
}
