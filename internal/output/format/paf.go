package format

import (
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
