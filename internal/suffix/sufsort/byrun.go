package sufsort

import (
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
)

// openingPeriod returns the period of a very large bucket whose prefix, at p, is a
// tandem run, or else 0. Keys would tell few of its suffixes apart.
func (s *sorter) openingPeriod(p, size, prefix int) int {
	for period := 1; 2*period <= prefix && size > 64*s.usualSize; period++ {
		if s.text.CommonPrefix(p, p+period, prefix-period) == prefix-period {
			return period
		}
	}
	return 0
}

// A run key orders suffixes that lie in tandem runs of one unit. It is the number of bases
// for which a suffix follows its run. If a higher symbol ends the run, all its bits are
// flipped: such suffixes come after the others, and the longest run first.
const runKeyMask = 1<<33 - 1

// sortByRun sorts a group whose last periodic shared bases are copies of a unit, by run keys.
// Members with equal keys leave their runs at the same depth, and are sorted on from there.
func (s *sorter) sortByRun(starts []int, lcp []uint32, depth, period, periodic int) {
	if evenlySpaced := starts[len(starts)-1]-starts[0] == period*(len(starts)-1); evenlySpaced {
		sorted := s.sortOneRun(starts, lcp, depth, period)
		if sorted {
			return
		}
	}
	indexBits := bits.Len(uint(len(starts)-1)) & 63
	words := s.words[:len(starts)]
	s.makeRunKeys(words, starts, depth, period, periodic, indexBits)
	arrange(starts, words, s.spare, indexBits)
	runEnd := func(word uint64) int { return depth + int(min(word>>indexBits, word>>indexBits^runKeyMask)) }
	// Sorting a subgroup overwrites the words from its first on, so the last goes first.
	for end := len(words); end > 0; {
		first, shared := end-1, runEnd(words[end-1])
		for first > 0 && words[first-1]>>indexBits == words[first]>>indexBits {
			first--
		}
		if first > 0 {
			lcp[first] = uint32(min(runEnd(words[first-1]), shared))
		}
		if end-first > 1 {
			all := s.words
			s.words = all[first:]
			s.sortByKey(starts[first:end], lcp[first:end], shared)
			s.words = all
		}
		end = first
	}
}

// makeRunKeys writes a word for each member. It goes from the last to the first, so that a run
// is measured once, however many members lie in it.
func (s *sorter) makeRunKeys(words []uint64, starts []int, depth, period, periodic, indexBits int) {
	var further int
	var flip uint64
	for i := len(starts) - 1; i >= 0; i-- {
		gap := starts[min(i+1, len(starts)-1)] - starts[i]
		inNextOnesRun := gap == period || gap > 0 && gap+period <= periodic && gap%period == 0
		if inNextOnesRun {
			further += gap
		} else {
			var rises bool
			further, rises = s.followRun(starts[i]+depth, period)
			flip = 0
			if rises {
				flip = runKeyMask
			}
		}
		words[i] = (uint64(further)^flip)<<(indexBits&63) | uint64(i)
	}
}

// followRun returns how far from p a run goes on, and whether a higher symbol ends it.
func (s *sorter) followRun(p, period int) (further int, rises bool) {
	further = s.text.CommonPrefix(p, p-period, MaxStretch)
	return further, dna.SortOrder(s.text.Symbol(p+further)) > dna.SortOrder(s.text.Symbol(p+further-period))
}

// sortOneRun sorts members that are a period apart, if they all lie in one run. They are
// then in order, or in reverse order.
func (s *sorter) sortOneRun(starts []int, lcp []uint32, depth, period int) bool {
	further, rises := s.followRun(starts[0]+depth, period)
	end := starts[0] + depth + further
	if end < starts[len(starts)-1]+depth {
		return false
	}
	if !rises {
		slices.Reverse(starts)
	}
	for i := 1; i < len(starts); i++ {
		lcp[i] = uint32(end - max(starts[i-1], starts[i]))
	}
	return true
}

// shortPeriod returns the least period of the rankSpan bases at p, or 0 if that
// is more than 16, a third of them. They hold no break.
func shortPeriod(text *dna.Text, p int) int {
	// Each bit pair of differences stands for a period, the longest lowest, and is set
	// once one of the first bases differs from the one that period further on.
	const lowBits, probes = 0x55555555, 8
	head := text.Window(p)
	var differences uint64
	for range probes {
		differences |= head<<2>>32 ^ (head>>62)*lowBits
		head <<= 2
	}
	for possible := uint32(^(differences | differences>>1)) & lowBits; possible != 0; {
		period := bits.LeadingZeros32(possible)/2 + 1
		if text.CommonPrefix(p, p+period, rankSpan-period) == rankSpan-period {
			return period
		}
		possible &^= 1 << (32 - 2*period)
	}
	return 0
}
