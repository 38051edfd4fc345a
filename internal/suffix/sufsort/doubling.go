package sufsort

import (
	"context"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/radix"
)

// Marks that stand in the anchors' LCP array until the values are known.
const (
	// tied: in one group with the anchor before it.
	tied = math.MaxUint32 - iota
	// split: the first of a group made in this round, whose ranks are stale.
	split
	// unknown: in its final order with the anchor before it.
	unknown
)

// doubling holds the anchors, by their index in text order, in groups. Before
// the round with step h, the members of a group agree up to and including their
// h-th next anchor, and the rank of each is the place where its group starts.
type doubling struct {
	order, rank, lcp []uint32
}

// double orders the tied anchors by prefix doubling. Only groups that are still
// tied are sorted. There are at most log n rounds, each linear.
func (r *anchorRanks) double(ctx context.Context, spare int64) error {
	r.doublingStage.Open(spare)
	defer r.doublingStage.Free()
	order, lcp, threads, partSize := r.order, r.lcp, r.threads, r.buckets.usualSize
	d := doubling{order, r.rank, lcp}
	// Groups only ever split, so these borders never cut one.
	borders := partBorders(lcp, tied, partSize)
	settled := make([]bool, len(borders)-1)
	for step := uint32(1); slices.Contains(settled, false); step *= 2 {
		// All groups are sorted before any rank changes, so workers need no locks.
		err := parallel.Each(ctx, threads, len(settled), func(worker, i int) error {
			if !settled[i] {
				from, to := borders[i], borders[i+1]
				found := d.sortGroups(from, to, step, r.doublingWords.For(worker, 2*(to-from)))
				settled[i] = !found
			}
			return nil
		})
		if err != nil {
			return err
		}
		err = parallel.Each(ctx, threads, len(settled), func(_, i int) error {
			if !settled[i] {
				d.updateRanks(borders[i], borders[i+1])
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// sortGroups sorts each group in [from, to) by the rank of the anchor step
// further on, and marks where it splits. It reports whether there was a group.
func (d doubling) sortGroups(from, to int, step uint32, scratch []uint64) (found bool) {
	order, lcp := d.order[from:to], d.lcp[from:to]
	words, spare := scratch[:0], scratch[to-from:]
	for first, end := range Runs(lcp, tied) {
		for _, index := range order[first:end] {
			words = append(words, uint64(index))
		}
	}
	// A loop of its own lets the cache misses of many small groups overlap.
	for i, index := range words {
		words[i] |= uint64(d.rank[uint32(index)+step]) << rankShift
	}
	if len(words) == 0 {
		return false
	}
	for first, end := range Runs(lcp, tied) {
		group := words[:end-first]
		words = words[len(group):]
		if haveOneRank(group) {
			continue
		}
		radix.Sort(group, spare, rankShift)
		order[first] = uint32(group[0])
		for j := 1; j < len(group); j++ {
			order[first+j] = uint32(group[j])
			if group[j]>>rankShift != group[j-1]>>rankShift {
				lcp[first+j] = split
			}
		}
	}
	return true
}

func haveOneRank(words []uint64) bool {
	var differences uint64
	for _, w := range words {
		differences |= w ^ words[0]
	}
	return differences>>rankShift == 0
}

// updateRanks gives each new group in [from, to) its rank.
func (d doubling) updateRanks(from, to int) {
	for i := from + 1; i < to; i++ {
		if d.lcp[i] != split {
			continue
		}
		head := uint32(i)
		d.lcp[i] = unknown
		d.rank[d.order[i]] = head
		for ; i+1 < to && d.lcp[i+1] == tied; i++ {
			d.rank[d.order[i+1]] = head
		}
	}
}
