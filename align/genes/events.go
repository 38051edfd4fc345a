package genes

import (
	"cmp"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

func byStart(a, b saindex.Region) int { return cmp.Or(a.Record-b.Record, a.Start-b.Start) }

// largeDifferences returns the structural ones, and then what else takes or breaks the reference. withExtras
// is the sample's comparison as it was made.
func (s *sample) largeDifferences(withExtras *align.Comparison) []align.Event {
	if len(s.comparison.Alignments) == 0 {
		return nil
	}
	events := s.comparison.Structure()
	var ends []int
	for _, e := range events {
		ends = append(ends, s.spanOf(e.Ref).from, s.spanOf(e.Ref).to)
	}
	slices.Sort(ends)
	for _, e := range slices.Concat(s.lostRecords(withExtras), s.landings()) {
		own := s.spanOf(e.Ref)
		if next, _ := slices.BinarySearch(ends, own.from); next == len(ends) || ends[next] > own.to {
			events = append(events, e)
		}
	}
	slices.SortStableFunc(events, func(a, b align.Event) int { return byStart(a.Ref, b.Ref) })
	return events
}

func (s *sample) lostRecords(c *align.Comparison) (events []align.Event) {
	own, _ := c.OwnRecords()
	if len(own) == 0 {
		return nil
	}
	isLost := map[int]bool{}
	for _, record := range own {
		isLost[record.Record] = true
	}
	unaligned, _ := c.Unaligned()
	for _, u := range unaligned {
		if isLost[u.Record] {
			events = append(events, align.Event{Kind: align.Lost, Ref: u.Region})
		}
	}
	return events
}

// landings returns an insertion wherever the query has bases between two neighbours of the reference. If those
// align elsewhere, as a jumping element or an integrated plasmid does, no structural difference names that place.
func (s *sample) landings() (events []align.Event) {
	const large = 50
	query := (*dna.Text)(s.query)
	for i, after := range s.comparison.Alignments[1:] {
		before := s.comparison.Alignments[i]
		gap := saindex.Region{Record: before.Ref.Record, Start: before.Ref.End, End: after.Ref.Start}
		between, isInOrder := queryBetween(before, after)
		if !isInOrder || after.Ref.Record != gap.Record || gap.End-gap.Start >= large {
			continue
		}
		if bases, _ := query.Composition(query.Start(between.Record)+between.Start, query.Start(between.Record)+between.End); bases >= large {
			events = append(events, align.Event{Kind: align.Gained, Ref: gap, Query: between})
		}
	}
	return events
}

// queryBetween returns what lies between two alignments, and whether they follow each other along one strand.
func queryBetween(before, after align.Alignment) (between saindex.Region, isInOrder bool) {
	if after.Reverse {
		before, after = after, before
	}
	between = saindex.Region{Record: before.Query.Record, Start: before.Query.End, End: after.Query.Start}
	return between, before.Reverse == after.Reverse && after.Query.Record == between.Record && between.Start <= between.End
}
