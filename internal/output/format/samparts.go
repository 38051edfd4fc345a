package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/output/table"
)

// splitParts spells SAM's tag SA, by which the one-to-one alignments of a query record name each other.
type splitParts struct {
	alignments []align.Alignment
	primary    map[int]int
	// byRecord has the indexes of each record's parts, by their start in the query.
	byRecord map[int][]int
	// rank is each part's place in that list, and entries what the others say of it.
	rank    []int
	entries []string
}

func newSplitParts(ref, query Genome, alignments []align.Alignment, primary map[int]int) *splitParts {
	s := &splitParts{alignments, primary, map[int][]int{}, make([]int, len(alignments)), make([]string, len(alignments))}
	for i, a := range alignments {
		if !a.Extra {
			s.byRecord[a.Query.Record] = append(s.byRecord[a.Query.Record], i)
			s.entries[i] = entryOf(ref, query, a)
		}
	}
	for _, parts := range s.byRecord {
		slices.SortFunc(parts, func(i, j int) int { return alignments[i].Query.Start - alignments[j].Query.Start })
		for rank, i := range parts {
			s.rank[i] = rank
		}
	}
	return s
}

// entryOf has a CIGAR with the right clips and spans and no more, as minimap2's has. The whole
// one would be written again for each other part.
func entryOf(ref, query Genome, a align.Alignment) string {
	before, after := clipsOf(query, a)
	refSpan, querySpan := a.Ref.End-a.Ref.Start, a.Query.End-a.Query.Start
	columns := cigarRun(min(refSpan, querySpan), "M") + cigarRun(querySpan-refSpan, "I") + cigarRun(refSpan-querySpan, "D")
	cigar := cigarRun(before, "S") + columns + cigarRun(after, "S")
	_, edits := countColumns(a)
	return fmt.Sprintf("%s,%d,%s,%s,%d,%d;", ref.Name(a.Ref.Record), a.Ref.Start+1, table.Sign(a.Reverse), cigar, mappingQuality(a), edits)
}

// othersOf returns the tag's value for alignment i, which is empty if it is whole or secondary. The
// primary lists all parts. The others list it and their neighbours, or a chromosome in thousands
// of parts would take gigabytes.
func (s *splitParts) othersOf(i int) string {
	const mostNeighbours = 256
	a := s.alignments[i]
	if a.Extra {
		return ""
	}
	parts, primary := s.byRecord[a.Query.Record], s.primary[a.Query.Record]
	var value strings.Builder
	if i != primary {
		value.WriteString(s.entries[primary])
		listed := min(len(parts), mostNeighbours+1)
		first := min(max(s.rank[i]-mostNeighbours/2, 0), len(parts)-listed)
		parts = parts[first : first+listed]
	}
	for _, other := range parts {
		if other != i && other != primary {
			value.WriteString(s.entries[other])
		}
	}
	return value.String()
}
