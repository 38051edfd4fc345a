package sweep

import (
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// sweeper is one worker's sums, by k - low.
type sweeper struct {
	text      *dna.Text
	low, high int
	changes   []change
	// highest[j][i] is a count that some k-mer has for all 2^j values of k from
	// low+i on. So a range of k takes two writes.
	highest [][]int
	open    []openInterval
}

// change is what the intervals add at one k.
type change struct {
	// repeated counts intervals and inRepeats their members. Both hold from this k
	// on, so that a range of k takes two writes.
	repeated, inRepeats            int
	palindromes, uniquePalindromes int
}

// openInterval starts at member first, after positions that add up to sumBefore.
type openInterval struct{ first, depth, sumBefore int }

// sweeperBytes bounds the memory of a sweeper for n values of k.
func sweeperBytes(n int) int64 {
	return memory.SizeOf[int](n*bits.Len(uint(n))) + memory.ListBytes[change](n) + memory.ListBytes[openInterval](n)
}

func newSweeper(text *dna.Text, low, n int) *sweeper {
	s := &sweeper{text: text, low: low, high: low + n - 1, changes: make([]change, n+1)}
	for range bits.Len(uint(n)) {
		s.highest = append(s.highest, make([]int, n))
	}
	return s
}

func (s *sweeper) visit(block sufsort.Block) {
	// The outermost interval is never closed, and is too shallow to count.
	top, open, sum := openInterval{depth: s.low - 1}, s.open[:0], 0
	for i, p := range block.Starts {
		next := s.low - 1
		if i+1 < len(block.Starts) {
			next = min(max(int(block.LCP[i+1]), next), s.high)
		}
		inner := openInterval{i, next, sum}
		sum += p
		for top.depth > next {
			closed := top
			top, open = open[len(open)-1], open[:len(open)-1]
			s.add(max(top.depth, next)+1, closed.depth, i+1-closed.first, sum-closed.sumBefore, p)
			inner.first, inner.sumBefore = closed.first, closed.sumBefore
		}
		if top.depth < next {
			top, open = inner, append(open, top)
		}
	}
	s.open = open
}

// add counts an interval for each k from first to last. It has size members, whose
// positions add up to sum, and p is one of them.
func (s *sweeper) add(first, last, size, sum, p int) {
	from, end := &s.changes[first-s.low], &s.changes[last+1-s.low]
	from.repeated, from.inRepeats = from.repeated+1, from.inRepeats+size
	end.repeated, end.inRepeats = end.repeated-1, end.inRepeats-size
	// A palindrome's members are each other's mirrors, so the sum of their positions
	// names the one k at which the interval can be one. It may have wrapped around.
	half := size / 2
	if excess := half*s.text.Mirror(0, first) - sum; uint(excess) <= uint(half*(last-first)) && size%2 == 0 && s.text.HasReverse() {
		if k := first + excess/half; s.text.CommonPrefix(p, s.text.Mirror(p, k), k) == k {
			s.changes[k-s.low].palindromes++
			if half == 1 {
				s.changes[k-s.low].uniquePalindromes++
			}
			s.raise(first, k-1, size)
			s.raise(k, k, half)
			first = k + 1
		}
	}
	s.raise(first, last, size)
}

func (s *sweeper) raise(first, last, count int) {
	if first > last {
		return
	}
	j := bits.Len(uint(last-first+1)) - 1
	level, from, to := s.highest[j], first-s.low, last+1-1<<j-s.low
	level[from], level[to] = max(level[from], count), max(level[to], count)
}

// absorb adds the sums of other to s, with all highest counts in the first level.
func (s *sweeper) absorb(other *sweeper) {
	for i, c := range other.changes {
		own := s.changes[i]
		s.changes[i] = change{own.repeated + c.repeated, own.inRepeats + c.inRepeats, own.palindromes + c.palindromes, own.uniquePalindromes + c.uniquePalindromes}
	}
	for j := len(other.highest) - 1; j > 0; j-- {
		below, half := other.highest[j-1], 1<<(j-1)
		for i, count := range other.highest[j][:len(below)-half] {
			below[i], below[i+half] = max(below[i], count), max(below[i+half], count)
		}
	}
	for i, count := range other.highest[0] {
		s.highest[0][i] = max(s.highest[0][i], count)
	}
}
