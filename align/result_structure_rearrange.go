package align

import (
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/job/spill"
)

// Rearrangements are found by peeling. Tiles that follow each other in both genomes merge into a
// segment. One segment after another is then taken out, so that its neighbours can merge: first
// any that is plainly inverted in its place, and else the shortest. A segment is out of place if,
// when it is taken out, both genomes go on beyond one of its ends. It costs O(n log n).

// A segment is tiles in one order and on one strand.
type segment struct {
	// ends are its outermost tiles, by their side in the reference.
	ends   [2]*tile
	weight int
	// lap is the length of the reference's record if that is a circle, and else 0.
	lap int
	// inQuery runs in a ring, so that a circle's origin separates nothing. atOrigin says that the
	// query record is a line, and ends on that side.
	inRef, inQuery [2]*segment
	atOrigin       [2]bool
	isGone         bool
}

func (s *segment) reverse() bool { return s.ends[left].Reverse }

// along returns the query's next segment beyond a side in the reference.
func (s *segment) along(side int) *segment { return s.inQuery[querySide(side, s.reverse())] }

// continues reports whether the same segment follows s in both genomes.
func (s *segment) continues() bool {
	next := s.inRef[right]
	return next != nil && next != s && next.reverse() == s.reverse() && s.along(right) == next
}

// isFlipped reports whether s lies between the same two segments in both genomes, on the other
// strand than they. Inverting either part of a circle gives the same, so the greater part stays.
func (s *segment) isFlipped() bool {
	if s.lap > 0 && 2*s.weight > s.lap {
		return false
	}
	for side, other := range s.inRef {
		if other == nil || other.reverse() == s.reverse() || other.along(1-side) != s {
			return false
		}
	}
	return true
}

// hasBreakpoint reports whether both genomes go on beyond one end of s.
func (s *segment) hasBreakpoint() bool {
	goesOn := func(side int) bool {
		return s.inRef[side] != nil && s.along(side) != s && !s.atOrigin[querySide(side, s.reverse())]
	}
	return goesOn(left) || goesOn(right)
}

// unlink takes s out of both genomes.
func (s *segment) unlink() {
	s.isGone = true
	for side := range 2 {
		if other := s.inRef[side]; other != nil {
			other.inRef[1-side] = s.inRef[1-side]
		}
		s.inQuery[side].inQuery[1-side] = s.inQuery[1-side]
	}
}

// remove is unlink for a segment whose bases go too. An origin beside it passes to its neighbours.
func (s *segment) remove() {
	if s.atOrigin[left] || s.atOrigin[right] {
		s.inQuery[left].atOrigin[right], s.inQuery[right].atOrigin[left] = true, true
	}
	s.unlink()
}

// absorb merges into s all segments that continue it.
func (s *segment) absorb() {
	for s.continues() {
		next, outer := s.inRef[right], querySide(right, s.reverse())
		s.ends[right], s.weight, s.atOrigin[outer] = next.ends[right], s.weight+next.weight, next.atOrigin[outer]
		next.unlink()
	}
}

func (l layout) newSegments() []segment {
	segments := make([]segment, len(l.byRef))
	for i, t := range l.byRef {
		s := &segments[i]
		s.ends, s.weight = [2]*tile{t, t}, length(t.Ref)
		if l.ref.IsCircle(t.Ref.Record) {
			s.lap = l.ref.Length(t.Ref.Record)
		}
		for side := range 2 {
			if t.inRef[side] != nil {
				s.inRef[side] = &segments[t.inRef[side].index]
			}
			if t.inQuery[side] != nil {
				s.inQuery[side] = &segments[t.inQuery[side].index]
			}
		}
	}
	var first *segment
	for _, t := range l.byQuery {
		s := &segments[t.index]
		if t.inQuery[left] == nil {
			first = s
		}
		if t.inQuery[right] == nil {
			s.inQuery[right], first.inQuery[left] = first, s
			s.atOrigin[right], first.atOrigin[left] = true, true
		}
	}
	return segments
}

// A turn is a segment's place in the queue. It is stale once the segment's rank has changed.
type turn struct {
	*segment
	rank int
}

func turnOf(s *segment) turn {
	switch {
	case !s.isFlipped():
		return turn{s, s.weight}
	case s.lap > 0:
		// On a circle, what lies outside an inversion looks flipped too, so the shortest goes first.
		return turn{s, math.MinInt + s.weight}
	}
	return turn{s, 0}
}

// peel returns the segments that were plainly inverted, and those that were out of place.
func (l layout) peel() (flipped, strays []*segment) {
	segments := l.newSegments()
	queue := spill.Heap[turn]{Less: func(a, b turn) bool {
		return a.rank < b.rank || a.rank == b.rank && a.ends[left].index < b.ends[left].index
	}}
	// refresh merges what s now touches, and queues the segments whose rank that may change.
	refresh := func(s *segment) {
		if s == nil || s.isGone {
			return
		}
		s.absorb()
		for s.inRef[left] != nil && s.inRef[left].continues() {
			s = s.inRef[left]
			s.absorb()
		}
		for _, near := range []*segment{s.inRef[left], s, s.inRef[right]} {
			if near != nil {
				queue.Push(turnOf(near))
			}
		}
	}
	for i := range segments {
		refresh(&segments[i])
	}
	for len(queue.Items) > 0 {
		next := queue.Items[0]
		queue.Pop()
		s := next.segment
		switch {
		case s.isGone || next != turnOf(s):
			continue
		case s.isFlipped():
			flipped = append(flipped, s)
		case s.hasBreakpoint():
			strays = append(strays, s)
		}
		s.remove()
		for _, neighbour := range slices.Concat(s.inRef[:], s.inQuery[:]) {
			refresh(neighbour)
		}
	}
	return flipped, strays
}

// rearrangements returns the inversions and the moves.
func (l layout) rearrangements() (events []Event) {
	flipped, strays := l.peel()
	for _, s := range flipped {
		events = append(events, l.eventOf(Inverted, s))
	}
	// A short segment between two moved ones is taken out before them, though it is in its place.
	// So each stray is judged again, by the nearest tiles that stayed.
	hasStrayed := make([]bool, len(l.byRef))
	markStrays(hasStrayed, strays)
	inRef := nearestStaying(l.byRef, hasStrayed, func(t *tile) [2]*tile { return t.inRef })
	inQuery := nearestStaying(l.byQuery, hasStrayed, func(t *tile) [2]*tile { return t.inQuery })
	for _, s := range strays {
		var flank *tile
		for side, end := range s.ends {
			if near := inRef[end.index][side]; near != nil && inQuery[end.index][querySide(side, near.Reverse)] == near {
				flank = near
			}
		}
		if l.isShortEnd(s) {
			continue
		}
		if flank == nil {
			events = append(events, l.eventOf(Moved, s))
		} else if flank.Reverse != s.reverse() {
			events = append(events, l.eventOf(Inverted, s))
		}
	}
	return events
}

// isShortEnd reports whether s is a short last piece of a record. Assemblers let contigs end a
// little way into a repeat, and that end aligns to whichever copy is left.
func (l layout) isShortEnd(s *segment) bool {
	isLast := func(side int) bool {
		end := s.ends[side]
		return end.inRef[side] == nil || end.inQuery[querySide(side, end.Reverse)] == nil
	}
	return s.weight < l.shortestMoved && (isLast(left) || isLast(right))
}

// markStrays marks the tiles from each stray's first to its last. Strays nest or lie apart.
func markStrays(hasStrayed []bool, strays []*segment) {
	for _, s := range slices.Backward(strays) {
		for t := s.ends[left]; !hasStrayed[t.index]; t = t.inRef[right] {
			hasStrayed[t.index] = true
			if t == s.ends[right] {
				break
			}
		}
	}
}

// nearestStaying returns, by index, the nearest tile on each side that has not strayed.
func nearestStaying(order []*tile, hasStrayed []bool, neighbours func(*tile) [2]*tile) [][2]*tile {
	nearest := make([][2]*tile, len(order))
	look := func(t *tile, side int) {
		near := neighbours(t)[side]
		if near != nil && hasStrayed[near.index] {
			near = nearest[near.index][side]
		}
		nearest[t.index][side] = near
	}
	// The second pass carries the answers across the origins of circles.
	for range 2 {
		for i := range order {
			look(order[i], left)
			look(order[len(order)-1-i], right)
		}
	}
	return nearest
}

func (l layout) eventOf(kind EventKind, s *segment) Event {
	first, last := s.ends[querySide(left, s.reverse())], s.ends[querySide(right, s.reverse())]
	return Event{kind, arc(l.ref, s.ends[left].Ref, s.ends[right].Ref), arc(l.query, first.Query, last.Query)}
}
