package saindex

import (
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/prefetch"
)

// compare orders the suffix of the given rank against length bases, spelled in
// words. It returns 0 if the suffix starts with them.
func (ix *Index) compare(rank int, words []uint64, length int) int {
	ix.checkStarts(rank, rank+1)
	p := ix.checkedStart(rank)
	for _, word := range words {
		n := min(length, dna.WindowBases)
		ix.checkBases(p, p+n)
		reach := min(ix.text.Reach(p), n)
		// A suffix that ends here agrees so far and sorts first, or differs before.
		own, wanted := ix.text.Window(p)>>(64-2*reach), word>>(64-2*reach)
		switch {
		case own > wanted:
			return 1
		case own < wanted || reach < n:
			return -1
		}
		p, length = p+n, length-n
	}
	return 0
}

func (ix *Index) checkBases(from, to int) { ix.file.check(basesSection, from/4, to/4+1) }

// tableAt returns an entry of the prefix table, which is a rank even if the file
// lies.
func (ix *Index) tableAt(entry int) int {
	ix.file.check(tableSection, 4*entry, 4*entry+4)
	ix.file.check(tableHighSection, entry, entry+1)
	return min(ix.table.First.At(entry), ix.Len())
}

// bisect returns the first rank in [low, high) whose suffix compares as atLeast or
// more, or else high.
func (ix *Index) bisect(low, high int, words []uint64, length, atLeast int) int {
	for low < high {
		if middle := (low + high) / 2; ix.compare(middle, words, length) < atLeast {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// ranksOf returns the ranks [first, end) of the suffixes that start with length
// bases. The prefix table leaves a few dozen suffixes to bisect.
func (ix *Index) ranksOf(words []uint64, length int) (first, end int) {
	entry := ix.table.Entry(words[0])
	first = ix.bisect(ix.tableAt(entry), ix.tableAt(entry+1), words, length, 0)
	return first, ix.endOf(first, words, length)
}

// endOf returns the end of ranksOf, given the first.
func (ix *Index) endOf(first int, words []uint64, length int) int {
	entry := ix.table.Entry(words[0])
	if spare := ix.table.Bases - length; spare >= 0 {
		return max(first, ix.tableAt(entry+1<<(2*spare)))
	}
	// Most patterns occur once or not at all, so the end is sought in growing steps.
	end, step, limit := first, 1, ix.tableAt(entry+1)
	for ; end+step <= limit && ix.compare(end+step-1, words, length) == 0; step *= 2 {
		end += step
	}
	return ix.bisect(end, min(end+step-1, limit), words, length, 1)
}

// lockstep is the most patterns of one call of findFirsts.
const lockstep = 32

// findFirsts sets the first rank of each plain pattern. Their bisections take each step
// together, so that their cache misses overlap.
func (ix *Index) findFirsts(patterns []pattern) {
	var high, active, probes [lockstep]int
	n := 0
	for i := range patterns {
		active[n], probes[n] = i, ix.table.Entry(patterns[i].words[0])
		if patterns[i].plain {
			n++
		}
	}
	prefetch.Each(ix.table.First.Low, probes[:n], 0, 0)
	for j, i := range active[:n] {
		patterns[i].first, high[i] = ix.tableAt(probes[j]), ix.tableAt(probes[j]+1)
	}
	for n > 0 {
		searching := active[:n]
		n = 0
		for _, i := range searching {
			active[n], probes[n] = i, (patterns[i].first+high[i])/2
			if patterns[i].first < high[i] {
				n++
			}
		}
		prefetch.Each(ix.starts.Low, probes[:n], 0, 0)
		for j, middle := range probes[:n] {
			ix.checkStarts(middle, middle+1)
			probes[j] = ix.starts.At(middle)
		}
		ix.text.Prefetch(probes[:n], 0)
		for _, i := range active[:n] {
			p := &patterns[i]
			if middle := (p.first + high[i]) / 2; ix.compare(middle, p.words, len(p.sets)) < 0 {
				p.first = middle + 1
			} else {
				high[i] = middle
			}
		}
	}
}
