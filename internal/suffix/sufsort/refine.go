package sufsort

import (
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
)

const (
	// reachBits count the bases of a key that come before a break.
	reachBits = 5
	// lookAhead is the number of suffixes whose memory is prefetched at a time.
	lookAhead = 16
)

// settings are what the workers of a pass have in common.
type settings struct {
	text *dna.Text
	// ranks finishes groups that share an anchor. Without it, bases are compared
	// to the end, or to limit if that is positive.
	ranks *anchorRanks
	limit int
	// naming says that the anchors themselves are being sorted: a group that
	// shares a later anchor is marked as tied, and left for doubling.
	naming bool
	// usualSize is the size that a typical bucket stays under.
	usualSize int
	crew      *parallel.Crew
}

// A sorter is one worker's means of sorting buckets.
//
// Its methods take a group: suffixes that agree on their first depth bases,
// listed in text order. They sort starts and fill lcp, except for lcp[0], and do
// not allocate. Each sorts words that hold a key above the suffix's index in the
// group, so ties stay in text order.
type sorter struct {
	settings
	// block is the bucket last sorted.
	block Block
	// lcp, words and spare have an element for each suffix of the bucket.
	lcp          []uint32
	words, spare []uint64
	waiting      rankQueue
}

// scratchWords returns the memory that a sorter needs for a bucket.
func scratchWords(size int) int { return 2*size + (size+1)/2 }

// useScratch shares out that memory.
func (s *sorter) useScratch(scratch []uint64, size int) {
	s.spare, s.words, s.lcp = scratch[:size], scratch[size:2*size], memory.AsHalves(scratch[2*size:])[:size]
}

// refine sorts a group of two or more by the cheapest means that its shared
// bases allow.
func (s *sorter) refine(starts []int, lcp []uint32, depth int) {
	if s.limit > 0 && depth >= s.limit {
		fill(lcp[1:], uint32(depth))
		return
	}
	if len(starts) == 2 {
		finished := s.comparePair(starts, lcp, depth)
		if finished {
			return
		}
	}
	if s.ranks != nil {
		finished := s.useAnchor(starts, lcp, depth)
		if finished {
			return
		}
	}
	if depth >= rankSpan {
		if period := shortPeriod(s.text, starts[0]+depth-rankSpan); period > 0 {
			s.sortByRun(starts, lcp, depth, period, rankSpan)
			return
		}
	}
	s.sortByKey(starts, lcp, depth)
}

// comparePair finishes a group of two if they differ soon. Most do, and the packed text is nearer in the
// cache than their anchors' ranks.
func (s *sorter) comparePair(starts []int, lcp []uint32, depth int) bool {
	const soon = 2 * dna.WindowBases
	p, q := starts[0], starts[1]
	further := s.text.CommonPrefix(p+depth, q+depth, soon)
	if further == soon {
		return false
	}
	depth += further
	if dna.SortOrder(s.text.Symbol(p+depth)) > dna.SortOrder(s.text.Symbol(q+depth)) {
		p, q = q, p
	}
	starts[0], starts[1], lcp[1] = p, q, uint32(depth)
	return true
}

// useAnchor finishes a group if its members have an anchor at one offset, and agree
// up to there. Whether a position is an anchor depends on the span of bases from there, so
// members that agree on the span of the first one's anchor all have that anchor.
func (s *sorter) useAnchor(starts []int, lcp []uint32, depth int) bool {
	span := s.ranks.span()
	// Anchors before from were tried at an earlier depth, which was at most a window less.
	from := max(depth-span-dna.WindowBases, 0)
	if s.naming {
		from = max(from, 1) // Each member starts with an anchor; the next one is wanted.
	}
	ahead := s.ranks.numbering.Ahead(starts[0] + from)
	offset := from + ahead
	switch {
	case ahead == 64: // No anchor is near.
		return false
	case s.naming:
		if !s.agree(starts, depth, offset+span) {
			return false
		}
		fill(lcp[1:], tied)
		return true
	case len(starts) > queueLength:
		if offset+span > depth {
			return false
		}
		s.sortLargeByRank(anchoredGroup{starts, lcp, offset})
		return true
	}
	if !s.agree(starts, depth, offset) {
		return false
	}
	return s.queueByRank(anchoredGroup{starts, lcp, offset})
}

// agree reports whether a group is sure to agree on its first length bases. A large
// group is not worth testing, since it seldom does.
func (s *sorter) agree(starts []int, depth, length int) bool {
	if depth < length && len(starts) > lookAhead {
		return false
	}
	for ; depth < length; depth += dna.WindowBases {
		first, differences, nearBreak := s.text.Window(starts[0]+depth), uint64(0), false
		for _, p := range starts {
			differences |= first ^ s.text.Window(p+depth)
			nearBreak = nearBreak || s.text.NearBreak(p+depth)
		}
		bases := min(dna.WindowBases, length-depth)
		if differences>>((64-2*bases)&63) != 0 {
			return false
		}
		for i := 0; nearBreak && i < len(starts); i++ {
			if s.text.Reach(starts[i]+depth) < bases {
				return false
			}
		}
	}
	return true
}

// sortByKey sorts a group by as many further bases as fit in a word, then
// refines what is still tied. A key is those bases, padded with A after a break,
// and the number that precede the break; the XOR of two keys gives their LCP.
func (s *sorter) sortByKey(starts []int, lcp []uint32, depth int) {
	indexBits := bits.Len(uint(len(starts) - 1))
	bases := min(dna.WindowBases, (64-reachBits-indexBits)/2)
	if s.limit > depth {
		bases = min(bases, s.limit-depth)
	}
	words := s.words[:len(starts)]
	makeKeys(words, s.text, starts, depth, bases, indexBits)
	arrange(starts, words, s.spare, indexBits)
	ties := compareKeys(lcp, words, depth, bases, indexBits)
	if ties > 0 && depth+bases != s.limit {
		members := s.listTies(lcp, depth+bases)
		s.refineTies(starts, lcp, members, depth+bases)
	}
}

// makeKeys writes a word for each suffix.
func makeKeys(words []uint64, text *dna.Text, starts []int, depth, bases, indexBits int) {
	words = words[:len(starts)]
	for i, p := range starts { // A loop of its own lets more cache misses overlap.
		words[i] = text.Window(p + depth)
	}
	mask, full := ^(^uint64(0) >> (2 * bases)), uint64(bases)<<indexBits
	for i, p := range starts {
		if !text.NearBreak(p + depth) {
			words[i] = words[i]&mask | full | uint64(i)
			continue
		}
		reach := min(bases, bits.TrailingZeros64(text.BreakBits(p+depth)))
		words[i] = words[i]&^(^uint64(0)>>(2*reach&63)) | uint64(reach)<<(indexBits&63) | uint64(i)
	}
}

// compareKeys fills lcp from sorted words, and returns the number that are tied.
func compareKeys(lcp []uint32, words []uint64, depth, bases, indexBits int) (ties int) {
	lcp = lcp[1:len(words)]
	previous := words[0]
	for i, w := range words[1:] {
		reach := int(previous >> (indexBits & 63) & (1<<reachBits - 1))
		same := min(bits.LeadingZeros64(previous^w|1)>>1, reach)
		lcp[i] = uint32(depth + same)
		previous = w
		if same == bases {
			ties++
		}
	}
	return ties
}

// refineTies refines the groups that members lists, which share depth bases. It prefetches
// the bases of the next few members, so that small groups do not each wait for memory in turn.
func (s *sorter) refineTies(starts []int, lcp []uint32, members []int, depth int) {
	var coming [lookAhead]int
	prefetched := 0
	if len(starts) <= lookAhead {
		prefetched = len(members) // No prefetch for so few: they are most often in cache.
	}
	for done := 0; done < len(members); {
		first := members[done]
		end := tieEnd(lcp, first, depth)
		done += end - first
		if end-first > queueLength {
			// No prefetch here: a large group does its own while it is sorted.
			prefetched = max(prefetched, done)
		}
		for ; prefetched < min(done+lookAhead, len(members)); prefetched += lookAhead {
			next := coming[:min(lookAhead, len(members)-prefetched)]
			for i := range next {
				next[i] = starts[members[prefetched+i]]
			}
			s.text.Prefetch(next, depth)
			if s.ranks != nil {
				s.ranks.numbering.Prefetch(next, 0)
			}
		}
		s.refine(starts[first:end], lcp[first:end], depth)
	}
}

// tieEnd returns the end of the group that starts at first and shares depth bases.
func tieEnd(lcp []uint32, first, depth int) int {
	end := first + 2
	for end < len(lcp) && int(lcp[end]) == depth {
		end++
	}
	return end
}

// listTies returns the indexes of the members that share depth bases with a neighbour; none shares
// more. It fills spare from the end, since sorting a subgroup overwrites spare's start.
func (s *sorter) listTies(lcp []uint32, depth int) []int {
	list := memory.AsInts(s.spare[:len(lcp)])
	at, withNext := len(lcp), uint64(0)
	for from := (len(lcp) - 1) &^ 63; from >= 0; from -= 64 {
		withPrevious := atLeast(lcp[from:], uint32(depth))
		if from == 0 {
			withPrevious &^= 1
		}
		members := withPrevious | withPrevious>>1 | withNext<<63
		withNext = withPrevious & 1
		at -= bits.OnesCount64(members)
		for i := at; members != 0; members &= members - 1 {
			list[i] = from + bits.TrailingZeros64(members)
			i++
		}
	}
	return list[at:]
}
