package align

import (
	"cmp"
	"sort"

	"github.com/sufseq/sufseq/align/internal/band"
	"github.com/sufseq/sufseq/internal/dna"
)

// Circles are aligned as lines, so an origin cuts an alignment in two. The layout mends that.

// preferFlankedCopies swaps a tile with a copy of it that is in line with the tile's neighbours, if
// the tile is not. A repeat goes to the copy with the longest flanks, but origins can hide them all.
func (l layout) preferFlankedCopies() {
	for _, extra := range l.copies {
		middle := (extra.Ref.Start + extra.Ref.End) / 2
		i := sort.Search(len(l.byRef), func(i int) bool {
			return cmp.Or(l.byRef[i].Ref.Record-extra.Ref.Record, l.byRef[i].Ref.End-middle) > 0
		})
		if i == len(l.byRef) || l.byRef[i].Ref.Record != extra.Ref.Record {
			continue
		}
		t := l.byRef[i]
		if !l.isNearOrigin(l.ref, t.Ref) && !l.isNearOrigin(l.query, extra.Query) {
			continue
		}
		rival, isSameStretch := l.inPlaceOf(t, *extra)
		if isSameStretch && l.isFlanked(&rival) && !l.isFlanked(t) {
			*extra, *t = *t, rival
		}
	}
}

// inPlaceOf trims a copy to t's interval of the reference, and gives it t's neighbours there. It
// reports whether the copy holds nearly all of that interval.
func (l layout) inPlaceOf(t *tile, extra tile) (_ tile, isSameStretch bool) {
	for side, excess := range [2]int{t.Ref.Start - extra.Ref.Start, extra.Ref.End - t.Ref.End} {
		extra.Ref = widened(l.ref, extra.Ref, side, -max(excess, 0))
		extra.Query = widened(l.query, extra.Query, querySide(side, extra.Reverse), -max(excess, 0))
	}
	extra.inRef, extra.index = t.inRef, t.index
	shorter := min(length(extra.Ref), length(extra.Query))
	return extra, shorter > 0 && length(t.Ref)-length(extra.Ref) < structuralGap
}

// isFlanked reports whether a neighbour of t in the reference lies beside it in the query too.
func (l layout) isFlanked(t *tile) bool {
	for side, other := range t.inRef {
		if other == nil || other.Reverse != t.Reverse || other.Query.Record != t.Query.Record {
			continue
		}
		before, after := t.Query, other.Query
		if querySide(side, t.Reverse) == left {
			before, after = after, before
		}
		if length(gapBetween(l.query, before, after)) < l.longestStub {
			return true
		}
	}
	return false
}

// crossOrigin extends a tile into the holes at an origin. The bases between an origin
// and a difference may be too few to align by themselves, and would count towards the difference.
func (l layout) crossOrigin(e tileEnd) {
	refHole, queryHole := l.refHole(e).Region, l.queryHole(e).Region
	room := min(length(refHole), length(queryHole))
	if l.isNearOrigin(l.ref, refHole) || l.isNearOrigin(l.query, queryHole) {
		l.grow(e, room)
	}
}

// grow moves a tile's end over the bases that go on matching, by no more than room.
func (l layout) grow(e tileEnd, room int) {
	sideInQuery := querySide(e.side, e.Reverse)
	room = min(room, l.longestStub, roomBeyond(l.ref, e.Ref, e.side))
	score, best, reach := 0, 0, 0
	for i := 0; i < room && best-score < l.stubDrop; i++ {
		if arePaired(symbolBeyond(l.ref, e.Ref, e.side, i), symbolBeyond(l.query, e.Query, sideInQuery, i), e.Reverse) {
			score += band.Match
		} else {
			score += band.Mismatch
		}
		if score > best {
			best, reach = score, i+1
		}
	}
	e.Ref = widened(l.ref, e.Ref, e.side, reach)
	e.Query = widened(l.query, e.Query, sideInQuery, reach)
}

// arePaired reports whether two symbols of forward strands would match in an alignment.
func arePaired(a, b byte, reverse bool) bool {
	if a == dna.Break || b == dna.Break {
		return false
	}
	if reverse {
		return a == dna.T-b // The codes of complements add up to that of T.
	}
	return a == b
}
