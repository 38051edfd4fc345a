package align

import (
	"cmp"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// EventKind is a kind of structural difference.
type EventKind string

// The structural differences, as what happened to the reference to give the query.
const (
	// Lost bases of the reference are missing. The query's interval is empty.
	Lost EventKind = "deletion"
	// Gained bases of the query are new. The reference's interval is empty.
	Gained EventKind = "insertion"
	// Replaced bases have unlike ones in their place.
	Replaced EventKind = "replacement"
	// Duplicated bases of the reference have a further copy in the query's interval.
	Duplicated EventKind = "duplication"
	// Inverted bases are in their place, on the other strand.
	Inverted EventKind = "inversion"
	// Moved bases are in another place. Of two pieces that changed places, the shorter moved.
	Moved EventKind = "move"
)

// Event is a structural difference. An interval that goes on across the origin of a circle
// ends past its record's length.
type Event struct {
	Kind       EventKind
	Ref, Query saindex.Region
}

// Structure returns the differences of 50 bases or more, in the order of the reference. Another
// strand, another origin of a circle, a record's end or a run of breaks is none. It takes
// AlignOptions.Many to tell a duplication from an insertion. Where the genomes have circles, a
// difference at an origin is one event, as anywhere else.
func (c *Comparison) Structure() []Event {
	l := c.newLayout()
	events := slices.Concat(l.unalignedEvents(), l.rearrangements())
	events = slices.DeleteFunc(events, func(e Event) bool { return max(length(e.Ref), length(e.Query)) < structuralGap })
	slices.SortFunc(events, func(a, b Event) int {
		return cmp.Or(byStart(a.Ref, b.Ref), a.Ref.End-b.Ref.End, byStart(a.Query, b.Query))
	})
	return events
}

func byStart(a, b saindex.Region) int { return cmp.Or(a.Record-b.Record, a.Start-b.Start) }

// The sides of an interval.
const (
	left = iota
	right
)

// A tile is where a one-to-one alignment lies, with the next on each side in each genome's record.
// The tiles of a circle form a ring.
type tile struct {
	Ref, Query     saindex.Region
	Reverse        bool
	inRef, inQuery [2]*tile
	// index is the tile's place in the order of the reference.
	index int
}

// querySide returns the side of the query's interval that is aligned with a side of the
// reference's, or the other way round.
func querySide(side int, reverse bool) int {
	if reverse {
		return 1 - side
	}
	return side
}

// layout is how the alignments lie in both genomes.
type layout struct {
	*Comparison
	byRef, byQuery []*tile
	// copies are the Extra alignments, in the order of the query.
	copies []*tile
}

func (c *Comparison) newLayout() layout {
	l := layout{Comparison: c}
	for _, a := range c.Alignments {
		t := &tile{Ref: a.Ref, Query: a.Query, Reverse: a.Reverse}
		if a.Extra {
			l.copies = append(l.copies, t)
		} else {
			t.index = len(l.byRef)
			l.byRef = append(l.byRef, t)
		}
	}
	linkTiles(l.ref, l.byRef, func(t *tile) (saindex.Region, *[2]*tile) { return t.Ref, &t.inRef })
	l.preferFlankedCopies()
	inQueryOrder := func(a, b *tile) int { return byStart(a.Query, b.Query) }
	slices.SortStableFunc(l.copies, inQueryOrder)
	l.byQuery = slices.SortedFunc(slices.Values(l.byRef), inQueryOrder)
	linkTiles(l.query, l.byQuery, func(t *tile) (saindex.Region, *[2]*tile) { return t.Query, &t.inQuery })
	for _, t := range l.byRef {
		l.crossOrigin(tileEnd{t, left})
		l.crossOrigin(tileEnd{t, right})
	}
	return l
}

// linkTiles gives the tiles their neighbours in one genome, in whose order they are.
func linkTiles(text *dna.Text, order []*tile, placeOf func(*tile) (saindex.Region, *[2]*tile)) {
	join := func(a, b *tile) {
		_, ofA := placeOf(a)
		_, ofB := placeOf(b)
		ofA[right], ofB[left] = b, a
	}
	recordAt := func(i int) int {
		region, _ := placeOf(order[i])
		return region.Record
	}
	first := 0
	for i, t := range order {
		if i+1 < len(order) && recordAt(i+1) == recordAt(i) {
			join(t, order[i+1])
			continue
		}
		if text.IsCircle(recordAt(i)) {
			join(t, order[first])
		}
		first = i + 1
	}
}

// A hole is the unaligned positions between two tiles of a record.
type hole struct {
	saindex.Region
	// bases leaves the breaks out.
	bases int
	// isKnown is false beyond a record's last tile, and for a run of breaks: anything may be there.
	isKnown bool
}

// holeBeside returns the hole between r and the next tile's interval on a side of it.
func (t *thresholds) holeBeside(text *dna.Text, r, next saindex.Region, side int) hole {
	if side == left {
		r, next = next, r
	}
	h := hole{Region: gapBetween(text, r, next)}
	h.bases = basesOf(text, h.Region)
	breaks := length(h.Region) - h.bases
	h.isKnown = breaks == 0 || breaks < t.runOfBreaks && h.bases >= structuralGap
	return h
}

// A tileEnd is one end of a tile, by its side in the reference.
type tileEnd struct {
	*tile
	side int
}

func (l layout) refHole(e tileEnd) hole {
	if e.inRef[e.side] == nil {
		return hole{}
	}
	return l.holeBeside(l.ref, e.Ref, e.inRef[e.side].Ref, e.side)
}

func (l layout) queryHole(e tileEnd) hole {
	side := querySide(e.side, e.Reverse)
	next := e.inQuery[side]
	if next == nil {
		return hole{}
	}
	return l.holeBeside(l.query, e.Query, next.Query, side)
}

// edge returns the empty interval at a side of r.
func edge(text *dna.Text, r saindex.Region, side int) saindex.Region {
	if side == left {
		r.End = r.Start
	} else {
		r.Start = r.End
	}
	return inFirstLap(text, r)
}

// longerFirst orders the two tile ends beside a hole. The longer tile is the likelier to be in
// its place, so the event is placed by it.
func longerFirst(a, b tileEnd) [2]tileEnd {
	if length(b.Ref) > length(a.Ref) {
		return [2]tileEnd{b, a}
	}
	return [2]tileEnd{a, b}
}

// unalignedEvents explains the holes. One counts if the other genome is known to go on without
// it at both of its ends. Two that start at the same tile end are a replacement.
func (l layout) unalignedEvents() (events []Event) {
	isLost := func(e tileEnd) bool {
		other := e.inRef[e.side]
		return other != nil && l.queryHole(e).isKnown && l.queryHole(tileEnd{other, 1 - e.side}).isKnown
	}
	explained := map[saindex.Region]bool{}
	for _, t := range l.byQuery {
		next := t.inQuery[right]
		if next == nil {
			continue
		}
		ends := longerFirst(tileEnd{t, querySide(right, t.Reverse)}, tileEnd{next, querySide(left, next.Reverse)})
		gained := l.queryHole(ends[0])
		if !l.refHole(ends[0]).isKnown || !l.refHole(ends[1]).isKnown {
			continue
		}
		replaced := slices.IndexFunc(ends[:], func(e tileEnd) bool {
			lost := l.refHole(e)
			return isLost(e) && !explained[lost.Region] && areCounterparts(lost.bases, gained.bases)
		})
		if replaced >= 0 {
			lost := l.refHole(ends[replaced])
			explained[lost.Region] = true
			events = append(events, Event{Replaced, lost.Region, gained.Region})
		} else if gained.bases >= structuralGap {
			events = append(events, l.gainOf(gained.Region, ends[0]))
		}
	}
	for _, t := range l.byRef {
		e := tileEnd{t, right}
		if lost := l.refHole(e); lost.bases >= structuralGap && isLost(e) && !explained[lost.Region] {
			e = longerFirst(e, tileEnd{t.inRef[right], left})[0]
			events = append(events, Event{Lost, lost.Region, edge(l.query, e.Query, querySide(e.side, e.Reverse))})
		}
	}
	return events
}

// areCounterparts reports whether holes of these sizes are a replacement: both are structural,
// or one is and the other is nearly as long.
func areCounterparts(a, b int) bool {
	shorter, longer := min(a, b), max(a, b)
	return shorter >= structuralGap || longer >= structuralGap && longer-shorter < structuralGap && 2*shorter >= longer
}
