package align

import (
	"cmp"
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/saindex"
)

// An arrangement is the records of a genome in an order that depends on their bases alone. Every
// stage breaks its ties by position, so aligning them in that order makes the result the same
// however a file lists them. Equal records come by name.
type arrangement struct {
	given   *dna.Text
	records []dna.Oriented
}

// arrangementBytes is the memory of an arrangement, and of the list of records of its text.
func arrangementBytes(given *dna.Text) int64 { return memory.SizeOf[int](4 * given.Records()) }

// arrange orders the records of a genome. With mayTurn, each is also read on its lower strand.
func arrange(given *dna.Text, mayTurn bool) arrangement {
	records := make([]dna.Oriented, given.Records())
	for i := range records {
		records[i].Record = i
		if turned := (dna.Oriented{Record: i, Reverse: true}); mayTurn && given.CompareRecords(turned, records[i]) < 0 {
			records[i] = turned
		}
	}
	slices.SortStableFunc(records, func(a, b dna.Oriented) int {
		return cmp.Or(given.CompareRecords(a, b), cmp.Compare(given.Name(a.Record), given.Name(b.Record)))
	})
	return arrangement{given, records}
}

// lines returns the text of an arrangement that turns nothing. A copy is on the budget of ctx
// until release.
func (a arrangement) lines(ctx context.Context, threads int) (_ *dna.Text, release func(), err error) {
	if slices.IsSortedFunc(a.records, func(x, y dna.Oriented) int { return x.Record - y.Record }) {
		return a.given.WithCircles(func(dna.Note) bool { return false }), func() {}, nil
	}
	return a.given.Arranged(ctx, a.records, false, threads)
}

// asGiven returns where a region of the arranged records lies in the given ones.
func (a arrangement) asGiven(r saindex.Region) saindex.Region {
	own := a.records[r.Record]
	if length := a.given.Length(own.Record); own.Reverse {
		r.Start, r.End = length-r.End, length-r.Start
	}
	r.Record = own.Record
	return r
}

// spansAsGiven is asGiven for spans of the arranged text, each within one record. It merges them.
func (a arrangement) spansAsGiven(arranged *dna.Text, all spans) spans {
	given := make(spans, len(all))
	for i, s := range all {
		region, _ := regionOf(arranged, s)
		given[i] = positionsOf(a.given, a.asGiven(region))
	}
	return given.merged()
}

func recordSpan(text *dna.Text, record int) span { return span{text.Start(record), text.End(record)} }
