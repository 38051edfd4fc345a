package format

import (
	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/saindex"
)

// AlignmentColumns are the columns of the table of alignments.
const AlignmentColumns = "seq1 start1 end1 seq2 start2 end2 strand matches mismatches gap_bases identity"

// An AlignmentWriter writes the alignments of one query after another.
type AlignmentWriter interface {
	Write(query Genome, alignments []align.Alignment) error
	// Close finishes the output if failure is nil, and else returns that.
	Close(failure error) error
}

// Alignments begins alignments with ref as a table, BEDPE or PAF. With withFile, each row names
// its query's file.
func (o Output) Alignments(ref Genome, withFile bool) AlignmentWriter {
	w := alignmentRows{ref: ref, withFile: withFile}
	last := Extras{File: withFile}.columns()
	switch o.Format {
	case PAF:
		w.Writer, w.add, w.fileTag = table.New(o.Writer, table.Bare, pafColumns+pafAlignmentTags+last), addPAFAlignment, fileTag
	case BEDPE:
		w.Writer, w.add = o.Table(bedpeColumns+last), addBEDPEAlignment
	default:
		w.Writer, w.add = o.Table(AlignmentColumns+last), AddAlignment
	}
	return w
}

type alignmentRows struct {
	*table.Writer
	ref      Genome
	add      func(t *table.Writer, ref, query *saindex.Text, a align.Alignment)
	withFile bool
	fileTag  string
}

func (w alignmentRows) Write(query Genome, alignments []align.Alignment) error {
	for _, a := range alignments {
		w.add(w.Writer, w.ref.Text, query.Text, a)
		if w.withFile {
			w.Text(w.fileTag + query.File)
		}
		if err := w.End(); err != nil {
			return err
		}
	}
	return nil
}

// AddAlignment adds AlignmentColumns.
func AddAlignment(t *table.Writer, ref, query *saindex.Text, a align.Alignment) {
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
