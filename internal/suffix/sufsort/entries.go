package sufsort

import (
	"context"
	"math"
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/suffix/radix"
)

// entryFormat packs a suffix of a bucket into one word, which sorts as far as the
// suffix's key goes. From the top: the key, which is the bases after the bucket's
// prefix, padded with A after a break; a bit that says it has no padding; the position.
// Positions take only the bits that the text needs.
type entryFormat struct {
	prefix, positionBits int
	// depth is the number of bases that the prefix and the key cover.
	depth            int
	keyMask, fullBit uint64
}

// widestPosition is the bits of a position in both strands of the longest text.
const widestPosition = 37

func newEntryFormat(ctx context.Context, text *dna.Text, prefix, limit int) entryFormat {
	f := entryFormat{prefix: prefix, positionBits: bits.Len(uint(text.Len()))}
	if text.Len() <= math.MaxUint32 && IsWide(ctx, text.Len()) {
		f.positionBits = widestPosition // The tuning asks for wide positions in a short text.
	}
	f.depth = min(prefix+min((63-f.positionBits)/2, maxKeyBases), dna.WindowBases)
	if limit > 0 {
		f.depth = min(f.depth, max(limit, prefix))
	}
	f.keyMask = ^(^uint64(0) >> (2 * (f.depth - prefix)))
	f.fullBit = 1 << f.positionBits
	return f
}

// sortEntries sorts a bucket of suffixes that have all of their prefix. It turns the
// entries into the positions that it returns, and fills lcp, leaving lcp[0] undefined.
func (s *sorter) sortEntries(entries []uint64, lcp []uint32, f entryFormat) (starts []int) {
	starts = memory.AsInts(entries)
	if period := s.openingPeriod(int(entries[0]&(f.fullBit-1)), len(entries), f.prefix); period > 0 {
		s.sortByRun(f.positions(entries), lcp, f.prefix, period, f.prefix)
		return starts
	}
	radix.Sort(entries, s.spare, f.positionBits)
	stripped := stripKeys(entries, lcp, f)
	if anyPadded := stripped&f.fullBit != 0; anyPadded {
		s.sortPadded(starts, lcp, f)
	}
	if s.limit > 0 && f.depth >= s.limit {
		return starts
	}
	if len(starts) > sharedBuckets*s.usualSize {
		s.shareTies(starts, lcp, f.depth)
	} else {
		s.refineTies(starts, lcp, s.listTies(lcp, f.depth), f.depth)
	}
	return starts
}

// A bucket of sharedBuckets times the usual size would keep other threads waiting.
const sharedBuckets = 4

// shareTies refines the ties of a large bucket in parts, which idle threads may take. No group is
// cut, and each part has its own stretch of the scratch.
func (s *sorter) shareTies(starts []int, lcp []uint32, depth int) {
	borders := partBorders(lcp, uint32(depth), s.usualSize/sharedBuckets+1)
	s.crew.Share(len(borders)-1, func(part int) {
		from, to := borders[part], borders[part+1]
		helper := sorter{settings: s.settings, words: s.words[from:to], spare: s.spare[from:to]}
		helper.refineTies(starts[from:to], lcp[from:to], helper.listTies(lcp[from:to], depth), depth)
		if helper.waiting.groupCount > 0 {
			helper.flushRanks()
		}
	})
}

// partBorders cuts suffixes into parts of at least size, but never where the LCP value is inGroup.
func partBorders(lcp []uint32, inGroup uint32, size int) []int {
	borders := []int{0}
	for at := size; at < len(lcp); at += size {
		for at < len(lcp) && lcp[at] == inGroup {
			at++
		}
		if at < len(lcp) {
			borders = append(borders, at)
		}
	}
	return append(borders, len(lcp))
}

// sortPadded clears the marks that stripKeys left on suffixes with padded keys. Those are
// rare, and are sorted again, run by run, with their true lengths.
func (s *sorter) sortPadded(starts []int, lcp []uint32, f entryFormat) {
	padded := s.words[:0]
	for i, p := range starts {
		if p >= int(f.fullBit) {
			starts[i] -= int(f.fullBit)
			padded = append(padded, uint64(i))
		}
	}
	for end := len(padded); end > 0; {
		first := end - 1
		for first > 0 && padded[first-1]+1 == padded[first] && int(lcp[padded[first]]) == f.depth {
			first--
		}
		from, to := int(padded[first]), int(padded[end-1])+1
		if to-from > 1 {
			all := s.words // The padded ones before first are still needed.
			s.words = all[first:]
			s.sortByKey(starts[from:to], lcp[from:to], f.prefix)
			s.words = all
		}
		if to < len(lcp) {
			lcp[to] = min(lcp[to], uint32(s.text.Reach(starts[to-1])))
		}
		end = first
	}
}

// positions strips entries down to their positions, in place.
func (f entryFormat) positions(entries []uint64) []int {
	for i := range entries {
		entries[i] &= f.fullBit - 1
	}
	return memory.AsInts(entries)
}
