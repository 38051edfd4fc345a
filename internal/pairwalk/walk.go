// Package pairwalk finds maximal exact pairs, within one text or between its two
// sides, and what follows from them: families, covered regions and the longest
// substring that many files share.
//
// A pair of at least L bases holds an anchor near its start, at the same offset
// in both copies. So only anchors are sorted, and for L in the hundreds that is
// one suffix in thirty. Anchors that agree for long enough form a cluster, which
// is walked leftwards, base by base, up to the anchor before. Wherever its
// members differ, pairs begin: that is a fork. Each pair lies in exactly one
// fork, that of its first anchor, and within a fork pairs are listed at a
// constant cost each. For small L every suffix is an anchor and every cluster
// one fork, which is the classic algorithm.
package pairwalk

import (
	"context"
	"math"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// Search says where to look for pairs.
type Search struct {
	// Text has the reverse strand, if that is wanted: all of it or, with two
	// sides, that of one of them.
	Text *dna.Text
	// Border, if positive, is the first position of the second side. Pairs then
	// have an interval on each side.
	Border  int
	Threads int
	TempDir string
	// MayRepeat says that the caller may search again for more of the longest pairs. Memory for
	// that is planned at once.
	MayRepeat bool
}

// A class is what decides whether two members of a fork make a pair: the symbol
// before a member, and in the low bit its side or, with no sides, its strand.
type class = uint8

const classes = 2 * (dna.Break + 1)

// A fork is suffixes, in order, that agree on left bases before them, and not all
// on the one before those.
type fork struct {
	starts []int
	// lcp[i] is what member i shares with member i-1; lcp[0] means nothing.
	lcp   []uint32
	class []class
	// present has a bit for each class among the members.
	present uint16
	left    int
}

// walker is one worker's way through clusters.
type walker struct {
	Search
	anchors *anchor.Set
	shape   anchor.Shape
	// least is the length below which pairs are of no interest. A visitor may
	// raise it.
	least int
	visit func(w *walker, f fork) error
	// worker numbers the walker from 0.
	worker int

	// Scratch with a place for each member of a fork, for a visitor's use too.
	class   []class
	numbers []int
	lengths []uint32
}

// walkerBytesPerSuffix covers the scratch of a walker, and of its visitor, with
// the copies that growing it leaves behind.
const walkerBytesPerSuffix = 32

// walk shows visit every fork that may hold a pair of least bases. needs says what
// memory the visitors take.
func (s Search) walk(ctx context.Context, least int, needs visitorNeeds, visit func(*walker, fork) error) error {
	shape := anchor.ForLength(least, s.Text.Len())
	anchors, err := anchor.Find(ctx, s.Text, shape, s.threads())
	if err != nil {
		return err
	}
	defer anchors.Free()
	walkers := make([]walker, s.threads())
	for i := range walkers {
		walkers[i] = walker{Search: s, anchors: anchors, shape: shape, least: least, visit: visit, worker: i}
	}
	plan := memory.Allowance(needs.bytes)
	defer plan.Free()
	return sufsort.Sort(ctx, s.Text, sufsort.Job{
		Threads: s.threads(), Subset: anchors, Together: least - shape.Slack(),
		Plan: plan, Spare: needs.useSpare, BytesPerSuffix: walkerBytesPerSuffix,
		Visit: func(worker int, block sufsort.Block) error {
			return walkers[worker].clusters(block.Starts, block.LCP, 0)
		},
	})
}

func (s Search) threads() int { return parallel.Threads(s.Threads) }

// visitorNeeds is the memory of all visitors together: the least, and perhaps a use for more.
type visitorNeeds struct {
	bytes    int64
	useSpare func(bytes int64)
}

// filling returns the needs of visitors that fill sorter.
func filling(sorter *spill.Sorter) visitorNeeds { return visitorNeeds{spill.LeastBytes, sorter.Allow} }

// clusters walks each run of members that could still make a long enough pair.
// All members agree on left bases before them, none of which is an anchor.
func (w *walker) clusters(starts []int, lcp []uint32, left int) error {
	for first, end := range sufsort.Runs(lcp, w.least-w.shape.Slack()) {
		if err := w.descend(starts[first:end], lcp[first:end], left); err != nil {
			return err
		}
	}
	return nil
}

// descend visits the first fork of a cluster, and walks on with each branch.
func (w *walker) descend(starts []int, lcp []uint32, left int) error {
	// From the anchor before on, pairs belong to that anchor's cluster.
	limit := w.anchors.Previous(starts[0])
	shared := limit - left
	// Find how far left all members agree. In a tandem run the member that differs soonest is the
	// first or the last, so comparing those two first mostly ends the loop at once.
	for i := len(starts) - 1; i > 0 && shared > 0; i-- {
		if i%32 == 0 {
			w.Text.Prefetch(starts[max(i-64, 0):i-32], -left-1)
		}
		shared = dna.CommonSuffix(w.Text, starts[0]-left, w.Text, starts[i]-left, shared)
	}
	left += shared
	if left == limit {
		return nil
	}
	f := w.classify(starts, lcp, left)
	if err := w.visit(w, f); err != nil {
		return err
	}
	if len(starts) == 2 || left == w.shape.Slack() || !w.hasBranch(f) {
		return nil
	}
	ends := w.partition(f)
	for base, end := range ends[:dna.Break] {
		first := 0
		if base > 0 {
			first = ends[base-1]
		}
		if end-first < 2 || w.anchors.Behind(starts[first]-left-1) == 0 {
			continue
		}
		if err := w.clusters(starts[first:end], lcp[first:end], left+1); err != nil {
			return err
		}
	}
	return nil
}

// classify returns the fork of members that agree on exactly left bases before them.
func (w *walker) classify(starts []int, lcp []uint32, left int) fork {
	n := len(starts)
	if n > len(w.class) {
		room := max(n, 2*len(w.class))
		w.class, w.numbers, w.lengths = make([]class, room), make([]int, room), make([]uint32, room)
	}
	f := fork{starts: starts, lcp: lcp, class: w.class[:n], left: left}
	from, to := w.oddRange()
	text, classOf, present := w.Text, f.class, uint16(0)
	for i, p := range starts {
		c := text.Symbol(p-left-1) << 1
		if uint(p-from) < uint(to-from) {
			c++
		}
		classOf[i] = c
		present |= 1 << (c & 15)
	}
	f.present = present
	return f
}

// oddRange returns the positions whose classes are odd.
func (s *Search) oddRange() (from, to int) {
	forward := s.Text.ForwardLen()
	if s.Border == 0 {
		return forward, s.Text.Len()
	}
	if start, _ := s.Text.Forward(forward, 1); start < s.Border {
		return s.Border, forward // The reverse strand is the first side's.
	}
	return s.Border, s.Text.Len()
}

// hasBranch reports whether two members of f follow one base that is no anchor. In a long run of one
// letter none do, and asking first spares a partition of millions of members.
func (w *walker) hasBranch(f fork) bool {
	var followers [dna.Break + 1]int
	for i, c := range f.class {
		symbol := c >> 1
		followers[symbol]++
		if followers[symbol] == 2 && symbol != dna.Break && w.anchors.Behind(f.starts[i]-f.left-1) > 0 {
			return true
		}
	}
	return false
}

// partition groups the members of f by the symbol before them, each group still
// in order and with its own LCP values. It returns where the groups end.
func (w *walker) partition(f fork) (ends [dna.Break + 1]int) {
	for _, c := range f.class {
		ends[c>>1]++
	}
	sum := 0
	for symbol, count := range ends {
		ends[symbol] = sum
		sum += count
	}
	var since [dna.Break + 1]uint32 // The least LCP since each group's last member.
	for i, c := range f.class {
		for symbol := range since {
			since[symbol] = min(since[symbol], f.lcp[i])
		}
		at := ends[c>>1]
		w.numbers[at] = f.starts[i]
		w.lengths[at] = since[c>>1]
		ends[c>>1]++
		since[c>>1] = math.MaxUint32
	}
	copy(f.starts, w.numbers)
	copy(f.lcp, w.lengths)
	return ends
}

// partners returns a bit for each class whose members pair with those of c. With
// no sides, two reverse members only mirror a pair of forward ones.
func (s *Search) partners(c class) uint16 {
	const evenClasses, all = 0x155, 1<<classes - 1
	mask := uint16(all)
	if c>>1 != dna.Break {
		mask &^= 3 << (c &^ 1)
	}
	switch {
	case c&1 == 1:
		return mask & evenClasses
	case s.Border > 0:
		return mask &^ evenClasses
	}
	return mask
}
