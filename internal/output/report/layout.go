package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/sufseq/sufseq/align"
)

// A layout lays a genome's records end to end along an axis.
type layout struct {
	*genome
	// order has the records from left to right. starts and turned are by record.
	order, starts []int
	turned        []bool
}

// newLayout keeps the order of the file.
func newLayout(g *genome) *layout {
	records := g.Text.Records()
	l := &layout{g, make([]int, records), make([]int, records), make([]bool, records)}
	for record := range records {
		l.order[record], l.starts[record] = record, g.Offset(record)
	}
	return l
}

// at returns where a position of a record lies.
func (l *layout) at(record, position int) int {
	if l.turned[record] {
		position = l.Text.Len(record) - position
	}
	return l.starts[record] + position
}

// follow turns each record to the strand on which most of it aligns with guide, and puts it where the
// median of its aligned bases lies there. Records that do not align come last. isQuery says which side
// of the alignments the records are on.
func (l *layout) follow(guide *layout, alignments []align.Alignment, isQuery bool) {
	type piece struct{ place, bases int }
	pieces := map[int][]piece{}
	aligned, reversed := map[int]int{}, map[int]int{}
	for _, a := range alignments {
		own, other := a.Ref, a.Query
		if isQuery {
			own, other = other, own
		}
		pieces[own.Record] = append(pieces[own.Record], piece{guide.at(other.Record, (other.Start+other.End)/2), size(own)})
		aligned[own.Record] += size(own)
		reversed[own.Record] += strandOf(a.Reverse) * size(own)
	}
	places := slices.Repeat([]int{math.MaxInt}, len(l.order))
	for record, own := range pieces {
		l.turned[record] = 2*reversed[record] > aligned[record]
		slices.SortFunc(own, func(a, b piece) int { return cmp.Compare(a.place, b.place) })
		for before := 0; 2*before < aligned[record]; own = own[1:] {
			places[record] = own[0].place
			before += own[0].bases
		}
	}
	slices.SortStableFunc(l.order, func(a, b int) int { return cmp.Compare(places[a], places[b]) })
	start := 0
	for _, record := range l.order {
		l.starts[record] = start
		start += l.Text.Len(record)
	}
}

// markedShare is the least part of a genome that a record must be to get borders.
const markedShare = 150

// marksBorder reports whether the i-th record from the left has a line before it.
func (l *layout) marksBorder(i int) bool {
	return markedShare*max(l.Text.Len(l.order[i-1]), l.Text.Len(l.order[i])) >= l.Outline.Bases
}

// bordersNote explains the marks of the records.
func bordersNote(layouts ...*layout) (note string) {
	for _, l := range layouts {
		for i := 1; i < len(l.order); i++ {
			if !l.marksBorder(i) {
				return " Sequences lie end to end; only long ones are separated by grey lines."
			}
			note = " Sequences lie end to end, separated by grey lines."
		}
	}
	return note
}
