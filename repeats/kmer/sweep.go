package kmer

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
	"github.com/sufseq/sufseq/saindex"
)

// MaxSweep is the most values of k in one Sweep.
const MaxSweep = 100_000

// tableBases is the longest k-mer that is counted in a plain table, without sorting.
const tableBases = 8

// Sweep returns the summary for every k from low to high, from one pass over the
// LCP array.
func Sweep(ctx context.Context, text *saindex.Text, low, high int, opts saindex.Options) ([]Summary, error) {
	if low < 1 || high < low || high-low >= MaxSweep || high > dna.MaxPositions {
		return nil, fmt.Errorf("kmer: %d..%d is not a range of 1 to %d values of k", low, high, MaxSweep)
	}
	ctx, opts.Memory = memory.WithLimit(ctx, opts.Memory), 0
	summaries := make([]Summary, high-low+1)
	// Keeping the suffixes of a very short k-mer in one block would take too much
	// memory, and a table of those is filled at once anyway.
	counted := tableBases
	if (*dna.Text)(text).HasCircles() {
		counted = high // Each k takes other windows across the origin.
	}
	if from := max(low, counted+1); from <= high {
		if err := sweepSuffixes(ctx, (*dna.Text)(text), from, opts, summaries[from-low:]); err != nil {
			return nil, err
		}
	}
	for k := low; k <= min(high, counted); k++ {
		bins, err := Histogram(ctx, text, k, opts)
		if err != nil {
			return nil, err
		}
		summaries[k-low] = Summarize(k, bins)
	}
	return summaries, nil
}

// sweepSuffixes fills in the summaries for k from low on.
//
// The k-mers that occur more than once are the LCP intervals: one of depth d,
// inside one of depth c, is a k-mer for each k in (c, d]. All other windows are
// unique. On both strands each k-mer shows twice, as itself and reversed, except
// for a palindrome, which shows once at twice its count.
func sweepSuffixes(ctx context.Context, forward *dna.Text, low int, opts saindex.Options, summaries []Summary) error {
	text, release, err := forward.Strands(ctx, opts.ForwardOnly, 0, forward.Records())
	if err != nil {
		return err
	}
	defer release()
	n := len(summaries)
	sweepers := make([]*sweeper, parallel.Threads(opts.Threads))
	plan := memory.Allowance(int64(len(sweepers)) * sweeperBytes(n))
	defer plan.Free()
	err = sufsort.Sort(ctx, text, sufsort.Job{
		Threads: len(sweepers), Depth: low + n - 1, Together: low, Plan: plan,
		Visit: func(worker int, block sufsort.Block) error {
			if sweepers[worker] == nil {
				sweepers[worker] = newSweeper(text, low, n)
			}
			sweepers[worker].visit(block)
			return nil
		},
	})
	if err != nil {
		return err
	}
	all := newSweeper(text, low, n)
	for _, s := range sweepers {
		if s != nil {
			all.absorb(s)
		}
	}
	// reaching[i] has the stretches whose longest k-mer in range is low+i long.
	reaching := make([]struct{ stretches, bases int }, n)
	for start, end := range forward.Stretches(0, forward.ForwardLen()) {
		if end-start >= low {
			r := &reaching[min(end-start-low, n-1)]
			r.stretches, r.bases = r.stretches+1, r.bases+end-start
		}
	}
	for i, stretches, bases := n-1, 0, 0; i >= 0; i-- {
		stretches, bases = stretches+reaching[i].stretches, bases+reaching[i].bases
		summaries[i] = Summary{K: low + i, Total: bases - stretches*(low+i-1)}
	}
	strands := 2
	if opts.ForwardOnly {
		strands = 1
	}
	repeated, inRepeats := 0, 0
	for i, change := range all.changes[:n] {
		s := &summaries[i]
		repeated, inRepeats = repeated+change.repeated, inRepeats+change.inRepeats
		alone := strands*s.Total - inRepeats
		s.Distinct = (alone + repeated + change.palindromes) / strands
		s.Unique = alone/strands + change.uniquePalindromes
		s.MaxCount = max(all.highest[0][i], min(s.Total, 1))
	}
	return nil
}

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
