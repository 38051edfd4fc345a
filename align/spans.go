package align

import (
	"cmp"
	"slices"
	"sort"
)

// A span is the positions [from, to) of one text.
type span struct{ from, to int }

func (s span) length() int { return s.to - s.from }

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

// coverMostOf reports whether merged spans hold more than half of s.
func (all spans) coverMostOf(s span) bool {
	covered := 0
	for i := sort.Search(len(all), func(i int) bool { return all[i].to > s.from }); i < len(all) && all[i].from < s.to; i++ {
		covered += min(all[i].to, s.to) - max(all[i].from, s.from)
	}
	return 2*covered > s.length()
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
