package collection

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"sort"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/saindex"
)

// Events is the structural differences of some genomes, its samples, against one reference.
type Events struct {
	ref    *saindex.Text
	events []sampleEvent
	// aligned has each sample's one-to-one alignments, in the order of the reference.
	aligned [][]saindex.Region
	meter   *memory.Meter
}

// An EventSite is a structural difference that one sample or more have.
type EventSite struct {
	Kind align.EventKind
	// Region is the reference's interval.
	saindex.Region
	// NewBases is the length of the query's interval if the event adds those bases, and else 0.
	NewBases int
	// Genotypes has 1 for each sample with the event, 0 for one that aligns through both of its
	// ends, and else Missing.
	Genotypes []int8
}

type sampleEvent struct {
	EventSite
	sample int
}

// NewEvents returns a list without samples. Their events go on the budget of ctx.
func NewEvents(ctx context.Context, ref *saindex.Text) *Events {
	return &Events{ref: ref, meter: memory.NewMeter(ctx)}
}

// Add adds the query of a comparison with the reference, as the next sample.
func (c *Events) Add(comparison *align.Comparison) error {
	events := comparison.Structure()
	for _, e := range events {
		site := EventSite{Kind: e.Kind, Region: e.Ref}
		if e.Kind == align.Gained || e.Kind == align.Replaced || e.Kind == align.Duplicated {
			site.NewBases = e.Query.End - e.Query.Start
		}
		c.events = append(c.events, sampleEvent{site, len(c.aligned)})
	}
	var aligned []saindex.Region
	for _, a := range comparison.Alignments {
		if !a.Extra {
			aligned = append(aligned, a.Ref)
		}
	}
	c.aligned = append(c.aligned, aligned)
	added := memory.ListBytes[sampleEvent](len(events)) + memory.ListBytes[saindex.Region](len(aligned))
	return c.meter.Set(c.meter.Bytes() + added)
}

// Sites yields the events by their start. Samples share a site if their events are of one kind and
// size, and start within 50 bases, since an event between repeated bases can be placed at any of them.
func (c *Events) Sites() iter.Seq[EventSite] {
	const greatestShift = 50
	return func(yield func(EventSite) bool) {
		slices.SortStableFunc(c.events, func(a, b sampleEvent) int { return cmp.Or(a.Record-b.Record, a.Start-b.Start) })
		isTaken := make([]bool, len(c.events))
		for first, own := range c.events {
			if isTaken[first] {
				continue
			}
			site := own.EventSite
			site.Genotypes = c.genotypesWithout(site.Region)
			for i := first; i < len(c.events); i++ {
				e := c.events[i]
				if e.Record != site.Record || e.Start > site.Start+greatestShift {
					break
				}
				// Two like events of one sample, such as two further copies, stay two.
				if !isTaken[i] && site.isLike(e.EventSite) && site.Genotypes[e.sample] != 1 {
					site.Genotypes[e.sample], isTaken[i] = 1, true
				}
			}
			if !yield(site) {
				return
			}
		}
	}
}

func (s EventSite) isLike(other EventSite) bool {
	return s.Kind == other.Kind && s.End-s.Start == other.End-other.Start && s.NewBases == other.NewBases
}

// genotypesWithout returns the genotype that each sample has if it lacks an event at r.
func (c *Events) genotypesWithout(r saindex.Region) []int8 {
	genotypes := make([]int8, len(c.aligned))
	for sample := range genotypes {
		if !c.alignsThrough(sample, r.Record, r.Start) || !c.alignsThrough(sample, r.Record, r.End) {
			genotypes[sample] = Missing
		}
	}
	return genotypes
}

// alignsThrough reports whether one alignment of a sample holds the bases on both sides of a
// boundary. No alignment crosses a record's end, so there it is enough that the outermost bases
// align and that the sample has no event between them.
func (c *Events) alignsThrough(sample, record, boundary int) bool {
	lap := c.ref.Len(record)
	switch {
	case boundary%lap != 0:
		return c.holds(sample, record, boundary%lap-1, boundary%lap+1)
	case !c.ref.IsCircle(record):
		return c.holds(sample, record, max(boundary-1, 0), min(boundary+1, lap))
	}
	isAtOrigin := func(e sampleEvent) bool {
		return e.sample == sample && e.Record == record && (e.Start == 0 || e.End == lap)
	}
	return c.holds(sample, record, 0, 1) && c.holds(sample, record, lap-1, lap) && !slices.ContainsFunc(c.events, isAtOrigin)
}

// holds reports whether one alignment of a sample holds all of [start, end).
func (c *Events) holds(sample, record, start, end int) bool {
	aligned := c.aligned[sample]
	i := sort.Search(len(aligned), func(i int) bool { return cmp.Or(aligned[i].Record-record, aligned[i].End-end) >= 0 })
	return i < len(aligned) && aligned[i].Record == record && aligned[i].Start <= start
}
