package align

import (
	"slices"
	"sort"

	"github.com/sufseq/sufseq/saindex"
)

// A source is bases of the reference, of which so many gained bases are a copy.
type source struct {
	saindex.Region
	reverse bool
	copied  int
}

// gainOf returns a duplication if one copy makes up most of gained, and else an insertion at flank.
func (l layout) gainOf(gained saindex.Region, flank tileEnd) Event {
	site := edge(l.ref, flank.Ref, flank.side)
	// Where there is a circle, a tile may have grown into a copy.
	margin := 0
	if l.ref.IsCircle(site.Record) || l.query.IsCircle(gained.Record) {
		margin = l.longestStub
	}
	copies := l.copiesIn(gained, margin)
	if lap := l.query.Length(gained.Record); gained.End > lap {
		afterOrigin := saindex.Region{Record: gained.Record, End: gained.End - lap}
		copies = append(copies, l.copiesIn(afterOrigin, margin)...)
	}
	isCut := l.isNearOrigin(l.query, gained) || slices.ContainsFunc(copies, func(t tile) bool { return l.isNearOrigin(l.ref, t.Ref) })
	for side := 0; isCut && side < 2; side++ {
		// A tandem copy can start anywhere in its unit, so a stub at either end may go on from site.
		copies = append(copies, tile{Ref: site, Query: edge(l.query, gained, side), Reverse: flank.Reverse})
	}
	var sources []source
	for _, t := range copies {
		if isCut {
			l.growWithin(&t, gained)
		}
		sources = append(sources, source{t.Ref, t.Reverse, length(t.Query)})
	}
	if isCut {
		sources = l.rejoin(sources)
	}
	for _, s := range sources {
		if 2*s.copied > length(gained) {
			return Event{Duplicated, s.Region, gained}
		}
	}
	return Event{Gained, site, gained}
}

// copiesIn returns the copies that reach no more than margin beyond gained, trimmed to it.
func (l layout) copiesIn(gained saindex.Region, margin int) (copies []tile) {
	bounds := saindex.Region{Record: gained.Record, Start: gained.Start - margin, End: gained.End + margin}
	first := sort.Search(len(l.copies), func(i int) bool { return byStart(l.copies[i].Query, bounds) >= 0 })
	for _, t := range l.copies[first:] {
		if t.Query.Record != gained.Record || t.Query.Start >= gained.End {
			break
		}
		if t.Query.End > gained.Start && t.Query.End <= bounds.End {
			copies = append(copies, l.trimmed(*t, gained))
		}
	}
	return copies
}

// trimmed returns the part of t that lies in a region of the query.
func (l layout) trimmed(t tile, bounds saindex.Region) tile {
	for side, excess := range [2]int{bounds.Start - t.Query.Start, t.Query.End - bounds.End} {
		t.Query = widened(l.query, t.Query, side, -max(excess, 0))
		t.Ref = widened(l.ref, t.Ref, querySide(side, t.Reverse), -max(excess, 0))
	}
	return t
}

// growWithin extends a copy in gained over the stubs that origins have cut from it.
func (l layout) growWithin(t *tile, gained saindex.Region) {
	before := modulo(t.Query.Start-gained.Start, l.query.Length(gained.Record))
	for sideInQuery, room := range [2]int{before, length(gained) - before - length(t.Query)} {
		l.grow(tileEnd{t, querySide(sideInQuery, t.Reverse)}, room)
	}
}

// rejoin merges the sources that follow each other in the reference, as do the parts of a copy
// that an origin has cut. Their order in the query does not matter.
func (l layout) rejoin(sources []source) (joined []source) {
	slices.SortFunc(sources, func(a, b source) int { return byStart(a.Region, b.Region) })
	for _, s := range sources {
		if len(joined) == 0 || !joined[len(joined)-1].absorb(s) {
			joined = append(joined, s)
		}
	}
	if len(joined) < 2 || !l.ref.IsCircle(joined[0].Record) {
		return joined
	}
	nextLap := joined[0]
	nextLap.Start += l.ref.Length(nextLap.Record)
	nextLap.End += l.ref.Length(nextLap.Record)
	if joined[len(joined)-1].absorb(nextLap) {
		return joined[1:]
	}
	return joined
}

// absorb adds next to s if it starts no later than about where s ends, and reports whether it does.
func (s *source) absorb(next source) bool {
	if next.Record != s.Record || next.reverse != s.reverse || next.Start-s.End >= structuralGap {
		return false
	}
	s.End = max(s.End, next.End)
	s.copied = min(s.copied+next.copied, length(s.Region))
	return true
}
