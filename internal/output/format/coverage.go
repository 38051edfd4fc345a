package format

import (
	"iter"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/saindex"
)

// MatchSummaryColumns are the columns of WriteMatchSummary.
const MatchSummaryColumns = "query matches longest ref_bases ref_covered ref_share query_bases query_covered query_share " +
	"forward_matches reverse_matches forward_covered reverse_covered"

// WriteMatchSummary writes the row of one query.
func WriteMatchSummary(t *table.Writer, file string, m *coverage.Matches) error {
	t.Text(file).Int(m.Forward.Count + m.Reverse.Count).Int(m.Longest)
	for _, side := range []*coverage.Map{m.Ref, m.Query} {
		covered := side.Covered()
		t.Int(side.Positions()).Int(covered).Ratio(covered, side.Positions(), shareDecimals)
	}
	t.Int(m.Forward.Count).Int(m.Reverse.Count)
	return t.Int(m.Forward.Query.Covered()).Int(m.Reverse.Query.Covered()).End()
}

// Uncovered begins BED of the regions that nothing covers, with a last column for their file if withFile is set.
func (o Output) Uncovered(withFile bool) QueryWriter[*coverage.Map] {
	t := o.Table(RegionColumns + Extras{File: withFile}.columns())
	return QueryWriter[*coverage.Map]{func(g Genome, covered *coverage.Map) error {
		return addRows(t, covered.Uncovered(), withFile, g.File, func(r saindex.Region) { AddRegion(t, g.Text, r) })
	}, t.Close}
}

// Regions writes BED.
func (o Output) Regions(text *saindex.Text, regions iter.Seq[saindex.Region]) error {
	t := o.Table(RegionColumns)
	return t.Close(addRows(t, regions, false, "", func(r saindex.Region) { AddRegion(t, text, r) }))
}
