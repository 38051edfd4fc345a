package format

import (
	"strconv"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/saindex"
)

// pafColumns are the twelve that PAF requires. They are never printed.
const pafColumns = "query length start end strand target length start end matches block quality"

// addPAFIntervals adds the first nine columns of PAF, in which the query comes first.
func addPAFIntervals(t *table.Writer, ref, query *saindex.Text, inRef, inQuery saindex.Region, reverse bool) {
	t.Text(query.Name(inQuery.Record)).Int(query.Len(inQuery.Record)).Int(inQuery.Start).Int(inQuery.End).Strand(reverse)
	t.Text(ref.Name(inRef.Record)).Int(ref.Len(inRef.Record)).Int(inRef.Start).Int(inRef.End)
}

// fileTag precedes the query's file in PAF and SAM.
const fileTag = "qf:Z:"

const pafAlignmentTags = " NM tp cg cs"

func addPAFAlignment(t *table.Writer, ref, query *saindex.Text, a align.Alignment) {
	columns, edits := countColumns(a)
	kind := "tp:A:P"
	if a.Extra {
		kind = "tp:A:S"
	}
	addPAFIntervals(t, ref, query, a.Ref, a.Query, a.Reverse)
	t.Int(a.Matches).Int(columns).Int(mappingQuality(a)).Plain("NM:i:" + strconv.Itoa(edits)).Plain(kind)
	t.Plain("cg:Z:" + a.CIGAR()).Raw(differenceTag(ref, query, a))
}

// differenceTag spells minimap2's cs tag, in its short form.
func differenceTag(ref, query *saindex.Text, a align.Alignment) []byte {
	const letters, bytesPerOp = "acgtn", 4
	inRef, inQuery := viewOf(ref, a.Ref, false), viewOf(query, a.Query, a.Reverse)
	tag := append(make([]byte, 0, bytesPerOp*len(a.Ops)), "cs:Z:"...)
	for s := range a.Steps() {
		switch s.Kind() {
		case align.Match:
			tag = strconv.AppendInt(append(tag, ':'), int64(s.Len()), 10)
		case align.Insertion:
			tag = inQuery.Append(append(tag, '+'), letters, s.Query, s.Query+s.Len())
		case align.Deletion:
			tag = inRef.Append(append(tag, '-'), letters, s.Ref, s.Ref+s.Len())
		case align.Mismatch, align.Unknown:
			for i := range s.Len() {
				tag = append(tag, '*', letters[inRef.Symbol(s.Ref+i)], letters[inQuery.Symbol(s.Query+i)])
			}
		}
	}
	return tag
}
