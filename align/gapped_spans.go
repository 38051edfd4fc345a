package align

import (
	"cmp"
	"iter"
	"slices"
	"sort"
)

// A span is the positions [from, to) of one text.
type span struct{ from, to int }

func (s span) length() int { return s.to - s.from }

func (s span) widened(margin int) span { return span{s.from - margin, s.to + margin} }

func (s span) within(bounds span) span { return span{max(s.from, bounds.from), min(s.to, bounds.to)} }

func (s span) holds(other span) bool { return s.from <= other.from && other.to <= s.to }

// spans are a set of positions.
type spans []span

// merged sorts the spans in place, and joins those that touch.
func (all spans) merged() spans {
	slices.SortFunc(all, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	joined := all[:0]
	for _, s := range all {
		if last := len(joined) - 1; last >= 0 && s.from <= joined[last].to {
			joined[last].to = max(joined[last].to, s.to)
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

// overlapping returns those of merged spans that share a position with s.
func (all spans) overlapping(s span) spans {
	first := sort.Search(len(all), func(i int) bool { return all[i].to > s.from })
	end := first
	for end < len(all) && all[end].from < s.to {
		end++
	}
	return all[first:end]
}

// overlap reports whether merged spans share a position with s.
func (all spans) overlap(s span) bool { return len(all.overlapping(s)) > 0 }

// outside yields the parts of s that merged spans do not hold.
func (all spans) outside(s span) iter.Seq[span] {
	return func(yield func(span) bool) {
		for _, held := range all.overlapping(s) {
			if s.from < held.from && !yield(span{s.from, held.from}) {
				return
			}
			s.from = held.to
		}
		if s.from < s.to {
			yield(s)
		}
	}
}

// coverMostOf reports whether more than half of s lies within margin of merged spans.
func (all spans) coverMostOf(s span, margin int) bool {
	covered, rest := 0, s
	for _, held := range all.overlapping(s.widened(margin)) {
		held = held.widened(margin).within(rest)
		covered, rest.from = covered+held.length(), held.to
	}
	return 2*covered > s.length()
}

// outermost sorts the spans in place, and drops each that another holds.
func (all spans) outermost() spans {
	slices.SortFunc(all, func(a, b span) int { return cmp.Or(a.from-b.from, b.to-a.to) })
	kept := all[:0]
	for _, s := range all {
		if len(kept) == 0 || s.to > kept[len(kept)-1].to {
			kept = append(kept, s)
		}
	}
	return kept
}

// oneHolds reports whether one of outermost spans holds all of s.
func (all spans) oneHolds(s span) bool {
	i := sort.Search(len(all), func(i int) bool { return all[i].to >= s.to })
	return i < len(all) && all[i].holds(s)
}

// onForwardStrand maps spans of the query there, in place, and merges them.
func (t texts) onForwardStrand(all spans) spans {
	for i, s := range all {
		all[i] = t.forwardSpan(s)
	}
	return all.merged()
}

func (t texts) forwardSpan(s span) span {
	from, _ := t.query.Forward(s.from, s.length())
	return span{max(from, 0), from + s.length()}
}
