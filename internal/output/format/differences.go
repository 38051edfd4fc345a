package format

import (
	"slices"
	"strconv"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/saindex"
)

// A DiffWriter writes how each query differs from a reference.
type DiffWriter = QueryWriter[*align.Comparison]

// DiffSummaryColumns are the columns of AddDiffSummary.
const DiffSummaryColumns = "query identity ref_aligned ref_share query_aligned query_share snps insertions deletions " +
	"large_deletions large_insertions replacements duplications inversions moves"

// EventKinds are in the order of those columns.
var EventKinds = []align.EventKind{align.Lost, align.Gained, align.Replaced, align.Duplicated, align.Inverted, align.Moved}

// DiffSummaries begins a row for each query.
func (o Output) DiffSummaries(ref Genome) DiffWriter {
	t := o.Table(DiffSummaryColumns)
	return DiffWriter{func(query Genome, c *align.Comparison) error {
		AddDiffSummary(t, ref, query, c.Summary(), c.Structure())
		return t.End()
	}, t.Close}
}

// AddDiffSummary adds DiffSummaryColumns.
func AddDiffSummary(t *table.Writer, ref, query Genome, s align.Summary, events []align.Event) {
	t.Text(query.File).Float(s.Identity(), identityDecimals)
	t.Int(s.RefAligned).Ratio(s.RefAligned, ref.Positions(), shareDecimals)
	t.Int(s.QueryAligned).Ratio(s.QueryAligned, query.Positions(), shareDecimals)
	t.Int(s.SNPs).Int(s.Insertions).Int(s.Deletions)
	counts := map[align.EventKind]int{}
	for _, e := range events {
		counts[e.Kind]++
	}
	for _, kind := range EventKinds {
		t.Int(counts[kind])
	}
}

// Positions returns the length of all records together, breaks included.
func (g Genome) Positions() int { return (*dna.Text)(g.Text).ForwardLen() - g.Records() }

// EventColumns are the columns of AddEvent.
const EventColumns = "kind seq1 start1 end1 seq2 start2 end2"

// AddEvent adds EventColumns.
func AddEvent(t *table.Writer, ref, query *saindex.Text, e align.Event) {
	AddRegion(t.Plain(string(e.Kind)), ref, e.Ref)
	AddRegion(t, query, e.Query)
}

// Events begins a list of structural differences.
func (o Output) Events(ref Genome, withFile bool) DiffWriter {
	t := o.Table(EventColumns + Extras{File: withFile}.columns())
	return DiffWriter{func(query Genome, c *align.Comparison) error {
		return addRows(t, slices.Values(c.Structure()), withFile, query.File, func(e align.Event) { AddEvent(t, ref.Text, query.Text, e) })
	}, t.Close}
}

// Unaligned begins a list of the stretches without an alignment, for each query the reference's
// first. withQuery adds the query's file, without which a stretch of the reference could be any query's.
func (o Output) Unaligned(ref Genome, withQuery bool) DiffWriter {
	columns := "file " + RegionColumns + " length whole"
	if withQuery {
		columns += " query"
	}
	t := o.Table(columns)
	list := func(owner, query Genome, stretches []align.UnalignedRegion) error {
		return addRows(t, slices.Values(stretches), withQuery, query.File, func(s align.UnalignedRegion) {
			AddRegion(t.Text(owner.File), owner.Text, s.Region)
			t.Int(s.End - s.Start).Raw(strconv.AppendBool(nil, s.Whole))
		})
	}
	return DiffWriter{func(query Genome, c *align.Comparison) error {
		inRef, inQuery := c.Unaligned()
		if err := list(ref, query, inRef); err != nil {
			return err
		}
		return list(query, query, inQuery)
	}, t.Close}
}

// Variants begins a list of what VCF would hold, with the coordinates of every other table.
func (o Output) Variants(ref Genome, withFile bool) DiffWriter {
	t := o.Table(RegionColumns + " ref alt" + Extras{File: withFile}.columns())
	return DiffWriter{func(query Genome, c *align.Comparison) error {
		return addRows(t, c.Variants(), withFile, query.File, func(v align.Variant) {
			t.Interval(ref.Name(v.Record), v.Start, len(v.Ref)).Plain(v.Ref).Plain(v.Alt)
		})
	}, t.Close}
}
