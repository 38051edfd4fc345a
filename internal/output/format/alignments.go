package format

import (
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/saindex"
)

// An AlignmentWriter writes the alignments of each query.
type AlignmentWriter = QueryWriter[[]align.Alignment]

// Alignments begins alignments with ref as a table, BEDPE or PAF. With withFile, each row names
// its query's file.
func (o Output) Alignments(ref Genome, withFile bool) AlignmentWriter {
	last, beforeFile := Extras{File: withFile}.columns(), ""
	t, add := o.Table(alignmentColumns+last), addAlignment
	switch o.Format {
	case PAF:
		t, add, beforeFile = table.New(o.Writer, table.Bare, pafColumns+pafAlignmentTags+last), addPAFAlignment, fileTag
	case BEDPE:
		t, add = o.Table(bedpeColumns+last), addBEDPEAlignment
	}
	return AlignmentWriter{func(query Genome, alignments []align.Alignment) error {
		return addRows(t, slices.Values(alignments), withFile, beforeFile+query.File, func(a align.Alignment) { add(t, ref.Text, query.Text, a) })
	}, t.Close}
}

const alignmentColumns = "seq1 start1 end1 seq2 start2 end2 strand matches mismatches gap_bases identity"

func addAlignment(t *table.Writer, ref, query *saindex.Text, a align.Alignment) {
	AddRegion(t, ref, a.Ref)
	AddRegion(t, query, a.Query).Strand(a.Reverse)
	t.Int(a.Matches).Int(a.Mismatches).Int(a.GapBases).Float(a.Identity(), identityDecimals)
}

func addBEDPEAlignment(t *table.Writer, ref, query *saindex.Text, a align.Alignment) {
	AddRegion(t, ref, a.Ref)
	AddRegion(t, query, a.Query).Plain(".").Int(a.Matches).Strand(false).Strand(a.Reverse)
}

// The decimals of a percentage of matches, and of a part of a whole.
const (
	identityDecimals = 4
	shareDecimals    = 6
)

// countColumns returns the number of all columns, and of those that are no match. Other
// programs count columns with a break too.
func countColumns(a align.Alignment) (all, edits int) {
	for _, op := range a.Ops {
		all += op.Len()
	}
	return all, all - a.Matches
}

// mappingQuality is the highest for a one-to-one alignment, which paftools would otherwise skip.
func mappingQuality(a align.Alignment) int {
	const certain = 60
	if a.Extra {
		return 0
	}
	return certain
}

func viewOf(text *saindex.Text, r saindex.Region, reverse bool) dna.View {
	return (*dna.Text)(text).View(r.Record, r.Start, r.End, reverse)
}
