package format

import (
	"cmp"
	"slices"

	"github.com/sufseq/sufseq/align"
)

// Delta begins MUMmer's delta format, for one query. Its readers open the two absolute paths.
func (o Output) Delta(ref Genome, refPath, queryPath string) AlignmentWriter {
	out := newStream(o.Writer)
	out.printf("%s %s\nNUCMER\n", refPath, queryPath)
	return AlignmentWriter{func(query Genome, alignments []align.Alignment) error {
		// Each pair of records has one heading, as in nucmer's.
		byRecords := func(a, b align.Alignment) int {
			return cmp.Or(a.Ref.Record-b.Ref.Record, a.Query.Record-b.Query.Record)
		}
		sorted := slices.SortedStableFunc(slices.Values(alignments), byRecords)
		for i, a := range sorted {
			if i == 0 || byRecords(sorted[i-1], a) != 0 {
				out.printf(">%s %s %d %d\n", ref.Name(a.Ref.Record), query.Name(a.Query.Record), ref.Len(a.Ref.Record), query.Len(a.Query.Record))
			}
			first, last := a.Query.Start+1, a.Query.End
			if a.Reverse {
				first, last = last, first
			}
			_, edits := countColumns(a)
			out.printf("%d %d %d %d %d %d 0\n", a.Ref.Start+1, a.Ref.End, first, last, edits, edits)
			writeGaps(out, a.Ops)
			if err := out.put([]byte("0\n")); err != nil {
				return err
			}
		}
		return nil
	}, out.Close}
}

// writeGaps writes each gap column's distance from the one before, negative for a query base.
func writeGaps(out stream, ops []align.Op) {
	distance := 1
	for _, op := range ops {
		sign := ""
		switch op.Kind() {
		case align.Insertion:
			sign = "-"
		case align.Deletion:
		default:
			distance += op.Len()
			continue
		}
		for range op.Len() {
			out.printf("%s%d\n", sign, distance)
			distance = 1
		}
	}
}
