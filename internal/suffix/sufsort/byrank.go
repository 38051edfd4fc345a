package sufsort

import "github.com/sufseq/sufseq/internal/job/prefetch"

// queueLength is the number of suffixes that wait together for their ranks.
const queueLength = 64

// rankQueue holds small groups that only need their anchors' ranks, so that the
// cache misses of many overlap: first for the ranks, then for the LCP values.
type rankQueue struct {
	groups [queueLength / 2]anchoredGroup
	// indexes has the anchor of each member, and is used again for their ranks.
	indexes                 [queueLength]int
	words, spare            [queueLength]uint64
	groupCount, memberCount int
}

// An anchoredGroup's members all have an anchor at offset.
type anchoredGroup struct {
	starts []int
	lcp    []uint32
	offset int
}

// rankShift places a rank above an index.
const rankShift = 32

// queueByRank leaves a small group for the next flushRanks to finish, unless a member
// turns out to have no anchor at the offset.
func (s *sorter) queueByRank(g anchoredGroup) bool {
	q := &s.waiting
	if q.memberCount+len(g.starts) > queueLength {
		s.flushRanks()
	}
	indexes := q.indexes[q.memberCount:][:len(g.starts)]
	for i, p := range g.starts {
		if !s.ranks.numbering.Has(p + g.offset) {
			return false
		}
		indexes[i] = s.ranks.numbering.Index(p + g.offset)
	}
	prefetch.Each(s.ranks.rank, indexes, 0, 0)
	q.groups[q.groupCount] = g
	q.groupCount++
	q.memberCount += len(g.starts)
	return true
}

// flushRanks finishes the waiting groups in three passes: it reads all their ranks, sorts each
// group by them, and fills in the LCP values.
func (s *sorter) flushRanks() {
	q := &s.waiting
	members := q.indexes[:q.memberCount]
	for i, index := range members {
		members[i] = int(s.ranks.rank[index])
	}
	prefetch.Each(s.ranks.lcp, members, 0, 0)
	words := q.words[:]
	for _, g := range q.groups[:q.groupCount] {
		for i := range g.starts {
			words[i] = uint64(members[i])<<rankShift | uint64(i)
		}
		arrange(g.starts, words[:len(g.starts)], q.spare[:], rankShift)
		words = words[len(g.starts):]
		members = members[len(g.starts):]
	}
	words = q.words[:]
	for _, g := range q.groups[:q.groupCount] {
		s.fillFromRanks(g, words)
		words = words[len(g.starts):]
	}
	q.groupCount, q.memberCount = 0, 0
}

// sortLargeByRank finishes a group that has enough members to overlap its own cache misses.
func (s *sorter) sortLargeByRank(g anchoredGroup) {
	var indexes [queueLength]int
	words := s.words[:len(g.starts)]
	for from := 0; from < len(words); from += queueLength {
		part := g.starts[from:min(from+queueLength, len(words))]
		s.ranks.numbering.Prefetch(g.starts[from+len(part):min(from+2*queueLength, len(words))], g.offset)
		for i, p := range part {
			indexes[i] = s.ranks.numbering.Index(p + g.offset)
		}
		for i, index := range indexes[:len(part)] {
			words[from+i] = uint64(s.ranks.rank[index])<<rankShift | uint64(from+i)
		}
	}
	arrange(g.starts, words, s.spare, rankShift)
	s.fillFromRanks(g, words)
}

// fillFromRanks sets the LCP values of a group from its sorted words. Two members share the
// offset, and then what their anchors share: the least LCP value between the two ranks.
func (s *sorter) fillFromRanks(g anchoredGroup, words []uint64) {
	for i := 1; i < len(g.lcp); i++ {
		above, own := int(words[i-1]>>rankShift), int(words[i]>>rankShift)
		shared := s.ranks.lcp[own]
		if own > above+1 {
			shared = s.ranks.least.Min(above+1, own+1)
		}
		g.lcp[i] = uint32(g.offset) + shared
	}
}
