package format

import (
	"maps"
	"slices"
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
	names      queryNames
}

// SAM begins alignments with ref. The rest of a query record is hard-clipped, so no base is
// written again for each part. With withFile, each record names its query's file, and warn
// hears if the files share a name.
func (o Output) SAM(ref Genome, version string, withFile bool, warn func(message string)) AlignmentWriter {
	w := &samWriter{stream: newStream(o.Writer), ref: ref, version: version, withFile: withFile, names: queryNames{warn: warn}}
	return AlignmentWriter{w.write, w.Close}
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

func (w *samWriter) write(query Genome, alignments []align.Alignment) error {
	if !w.hasStarted {
		w.writeHeader()
		w.hasStarted = true
	}
	primary := primaries(alignments)
	parts := newSplitParts(w.ref, query, alignments, primary)
	name := query.Name
	if w.withFile {
		name = w.names.claim(query, slices.Sorted(maps.Keys(primary)))
	}
	for i, a := range alignments {
		flags := 0
		switch {
		case primary[a.Query.Record] == i:
		case a.Extra:
			flags = samSecondary
		default:
			flags = samSupplementary
		}
		if err := w.writeRecord(query, name(a.Query.Record), a, flags, parts.othersOf(i)); err != nil {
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

func (w *samWriter) writeRecord(query Genome, name string, a align.Alignment, flags int, otherParts string) error {
	if a.Reverse {
		flags |= samReverse
	}
	before, after := clipsOf(query, a)
	w.printf("%s\t%d\t%s\t%d\t%d\t%s%s%s\t*\t0\t0\t", name, flags,
		w.ref.Name(a.Ref.Record), a.Ref.Start+1, mappingQuality(a), cigarRun(before, "H"), a.CIGAR(), cigarRun(after, "H"))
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
	if otherParts != "" {
		w.printf("\tSA:Z:%s", otherParts)
	}
	if w.withFile {
		w.printf("\t%s%s", fileTag, table.Cell(query.File))
	}
	return w.put([]byte{'\n'})
}

// clipsOf returns the bases of the query record on either side of a, in the reference's direction.
func clipsOf(query Genome, a align.Alignment) (before, after int) {
	before, after = a.Query.Start, query.Len(a.Query.Record)-a.Query.End
	if a.Reverse {
		return after, before
	}
	return before, after
}

// cigarRun spells an operation, as several if its length does not fit the 28 bits that samtools has.
func cigarRun(length int, letter string) (run string) {
	const longest = 1<<28 - 1
	for ; length > 0; length -= longest {
		run += strconv.Itoa(min(length, longest)) + letter
	}
	return run
}
