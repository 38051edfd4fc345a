package collection

import (
	"cmp"
	"slices"
)

// A span is the positions [from, to) of the reference. Those of a list ascend, and do not overlap.
type span struct{ from, to int }

// merged makes such a list, in place, of spans in any order.
func merged(spans []span) []span {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	joined := spans[:0]
	for _, s := range spans {
		joined = appendJoined(joined, s)
	}
	return joined
}

// appendJoined adds a span that starts no earlier than the last, unless it is empty.
func appendJoined(spans []span, s span) []span {
	switch last := len(spans) - 1; {
	case s.from >= s.to:
	case last >= 0 && s.from <= spans[last].to:
		spans[last].to = max(spans[last].to, s.to)
	default:
		spans = append(spans, s)
	}
	return spans
}

// intersect returns the longest spans that lie in both lists.
func intersect(a, b []span) (both []span) {
	for len(a) > 0 && len(b) > 0 {
		both = appendJoined(both, span{max(a[0].from, b[0].from), min(a[0].to, b[0].to)})
		a, b = withoutEarliest(a, b)
	}
	return both
}

// overlapOf returns the size of the intersection, without making it.
func overlapOf(a, b []span) (size int) {
	for len(a) > 0 && len(b) > 0 {
		size += max(min(a[0].to, b[0].to)-max(a[0].from, b[0].from), 0)
		a, b = withoutEarliest(a, b)
	}
	return size
}

// withoutEarliest drops the span that ends first.
func withoutEarliest(a, b []span) (restOfA, restOfB []span) {
	if a[0].to < b[0].to {
		return a[1:], b
	}
	return a, b[1:]
}

// subtract returns the longest spans that lie in a, and not in b.
func subtract(a, b []span) []span {
	outside, from := make([]span, 0, len(b)+1), 0
	for _, s := range b {
		outside, from = append(outside, span{from, s.from}), s.to
	}
	return intersect(a, append(outside, span{from, maxPosition}))
}

// maxPosition is past any reference.
const maxPosition = 1 << 62

func sizeOf(spans []span) (size int) {
	for _, s := range spans {
		size += s.to - s.from
	}
	return size
}
