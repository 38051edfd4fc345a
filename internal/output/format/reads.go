package format

import (
	"maps"
	"slices"
	"strconv"

	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats/kmer"
)

// The columns of what reads say of a genome, and of an assembly.
const (
	ProfileColumns  = "k ploidy coverage genome_size repeat_share heterozygosity error_rate fit size_with_all size_without_common"
	AccuracyColumns = "assembly k kmers missing qv min_count solid found completeness qv_is_lower_bound"
	SpectrumColumns = "copies multiplicity kmers"
)

// AddProfile adds ProfileColumns.
func AddProfile(t *table.Writer, p kmer.Profile) *table.Writer {
	t.Int(p.K).Int(p.Ploidy).Float(p.Coverage, 2).Int(p.GenomeSize).Float(p.RepeatShare, 4)
	return t.Float(p.Heterozygosity, 4).Float(p.ErrorRate, 4).Float(p.Fit, 2).Int(p.SizeWithAll).Int(p.SizeWithoutCommon)
}

// AddAccuracy adds AccuracyColumns.
func AddAccuracy(t *table.Writer, name string, a kmer.Accuracy) *table.Writer {
	t.Text(name).Int(a.K).Int(a.Kmers).Int(a.Missing).Float(a.QV(), 4).Int(a.MinCount).Int(a.Solid).Int(a.Found)
	return t.Float(a.Completeness(), 4).Raw(strconv.AppendBool(nil, a.Missing == 0 && a.Kmers > 0))
}

// AddSpectrum adds rows of SpectrumColumns, by copies and multiplicity, and has endRow end each.
func AddSpectrum(t *table.Writer, byCopies map[int][]kmer.Bin, endRow func() error) error {
	for _, copies := range slices.Sorted(maps.Keys(byCopies)) {
		for _, bin := range byCopies[copies] {
			t.Int(copies).Int(bin.Multiplicity).Int(bin.Kmers)
			if err := endRow(); err != nil {
				return err
			}
		}
	}
	return nil
}

// Histogram writes bins as a table for JSON or a spreadsheet, and else as GenomeScope reads
// them: two numbers a line, separated by a space, without a header.
func (o Output) Histogram(bins []kmer.Bin) error {
	style := o.style()
	if style == table.TSV {
		style = table.Spaced
	}
	t := table.New(o.Writer, style, "multiplicity kmers")
	return table.Rows(t, bins, func(bin kmer.Bin) { t.Int(bin.Multiplicity).Int(bin.Kmers) })
}
