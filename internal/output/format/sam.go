package format

import (
	"strconv"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/output/table"
)

// The flags of a SAM record.
const (
	samReverse       = 16
	samSecondary     = 256
	samSupplementary = 2048
)

type samWriter struct {
	stream
	ref        Genome
	version    string
	withFile   bool
	hasStarted bool
}

// SAM begins alignments with ref. The rest of a query record is hard-clipped, so the output is
// no larger than the alignments. With withFile, each record names its query's file.
func (o Output) SAM(ref Genome, version string, withFile bool) AlignmentWriter {
	return &samWriter{stream: newStream(o.Writer), ref: ref, version: version, withFile: withFile}
}

func (w *samWriter) writeHeader() {
	order := "coordinate"
	if w.withFile {
		order = "unsorted"
	}
	w.printf("@HD\tVN:1.6\tSO:%s\n", order)
	for record := range w.ref.Records() {
		if w.ref.Len(record) > 0 {
			w.printf("@SQ\tSN:%s\tLN:%d\n", w.ref.Name(record), w.ref.Len(record))
		}
	}
	w.printf("@PG\tID:sufseq\tPN:sufseq\tVN:%s\n", w.version)
}

func (w *samWriter) Write(query Genome, alignments []align.Alignment) error {
	if !w.hasStarted {
		w.writeHeader()
		w.hasStarted = true
	}
	primary := primaries(alignments)
	for i, a := range alignments {
		flags := 0
		switch {
		case primary[a.Query.Record] == i:
		case a.Extra:
			flags = samSecondary
		default:
			flags = samSupplementary
		}
		if err := w.writeRecord(query, a, flags); err != nil {
			return err
		}
	}
	return nil
}

// primaries returns the index of each query record's best alignment, a one-to-one one if it has any.
func primaries(alignments []align.Alignment) map[int]int {
	best := map[int]int{}
	for i, a := range alignments {
		earlier, isSet := best[a.Query.Record]
		if b := alignments[earlier]; !isSet || b.Extra && !a.Extra || b.Extra == a.Extra && a.Matches > b.Matches {
			best[a.Query.Record] = i
		}
	}
	return best
}

func (w *samWriter) writeRecord(query Genome, a align.Alignment, flags int) error {
	before, after := a.Query.Start, query.Len(a.Query.Record)-a.Query.End
	if a.Reverse {
		flags, before, after = flags|samReverse, after, before
	}
	w.printf("%s\t%d\t%s\t%d\t%d\t%s%s%s\t*\t0\t0\t", query.Name(a.Query.Record), flags,
		w.ref.Name(a.Ref.Record), a.Ref.Start+1, mappingQuality(a), hardClip(before), a.CIGAR(), hardClip(after))
	const batch = 4096
	bases, length := viewOf(query.Text, a.Query, a.Reverse), a.Query.End-a.Query.Start
	letters := make([]byte, 0, min(batch, length))
	for from := 0; from < length; from += batch {
		if err := w.put(bases.Append(letters, dna.Letters, from, min(from+batch, length))); err != nil {
			return err
		}
	}
	_, edits := countColumns(a)
	w.printf("\t*\tNM:i:%d", edits)
	if w.withFile {
		w.printf("\t%s%s", fileTag, table.Cell(query.File))
	}
	return w.put([]byte{'\n'})
}

func hardClip(bases int) string {
	if bases == 0 {
		return ""
	}
	return strconv.Itoa(bases) + "H"
}
