package pairwalk

import (
	"context"
	"math"
	"math/bits"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

// Cover yields, in order, the merged ranges of forward positions that pairs of at
// least least bases cover. It lists no pairs: each member of a fork adds only its
// longest, which is with its nearest partner above or below.
//
// Short ranges, which are nearly all, go straight into a bit vector. Long ones are sorted and merged
// first, since a tandem array has as many as it has copies.
func (s Search) Cover(ctx context.Context, least int, yield func(start, end int) error) error {
	var plan memory.Plan
	defer plan.Free()
	var covered coverage.Bits
	memory.Array(&plan, (*[]uint64)(&covered), coverage.Words(s.Text.ForwardLen()))
	if err := plan.Take(ctx); err != nil {
		return err
	}
	long, longestMarked := spill.NewSorter(s.TempDir), tuning.Of(ctx).MarkedRange
	defer long.Close()
	err := s.eachLongest(ctx, least, filling(long), func(start, end int) error {
		if end-start > longestMarked {
			return long.Add(spill.Row{A: start, B: end})
		}
		covered.SetShared(start, end)
		return nil
	})
	if err != nil {
		return err
	}
	err = Merge(ctx, long, func(start, end int) error {
		covered.Set(start, end)
		return nil
	})
	if err != nil {
		return err
	}
	for start, end := range covered.SetRuns(0, s.Text.ForwardLen()) {
		if err := yield(start, end); err != nil {
			return err
		}
	}
	return nil
}

// eachLongest passes use the forward range of each member's longest pair, from several threads.
func (s Search) eachLongest(ctx context.Context, least int, needs visitorNeeds, use func(start, end int) error) error {
	return s.walk(ctx, max(least, 1), needs, func(w *walker, f fork) error {
		for i, shared := range w.longestWithPartner(f) {
			length := f.left + int(shared)
			if shared == 0 || length < least {
				continue
			}
			// With no sides, a reverse member's range is its mirror's.
			start, reverse := s.Text.Forward(f.starts[i]-f.left, length)
			if reverse && s.Border == 0 {
				continue
			}
			if err := use(start, start+length); err != nil {
				return err
			}
		}
		return nil
	})
}

// Merge drains ranges, each from A to B, and yields their union in order.
func Merge(ctx context.Context, ranges *spill.Sorter, yield func(start, end int) error) error {
	start, end := 0, 0
	err := ranges.Drain(ctx, func(row spill.Row) error {
		if row.A > end {
			if start < end {
				if err := yield(start, end); err != nil {
					return err
				}
			}
			start = row.A
		}
		end = max(end, row.B)
		return nil
	})
	if err != nil || start == end {
		return err
	}
	return yield(start, end)
}

// longestWithPartner returns, for each member, the most that it shares with any
// partner, or 0 if it has none.
func (w *walker) longestWithPartner(f fork) []uint32 {
	longest := w.lengths[:len(f.starts)]
	clear(longest)
	for rest := f.present; rest != 0; rest &= rest - 1 {
		c := class(bits.TrailingZeros16(rest))
		partners := w.partners(c)
		// meet takes the sweep past member i, which shares so many bases with the nearest partner
		// behind it. It returns the same for the sweep's next step, before that step's LCP value.
		meet := func(i int, shared uint32) uint32 {
			if f.class[i] == c {
				longest[i] = max(longest[i], shared)
			}
			if partners>>f.class[i]&1 != 0 {
				return math.MaxUint32
			}
			return shared
		}
		var above, below uint32
		for i := range longest {
			j := len(longest) - 1 - i
			above = meet(i, min(above, f.lcp[i]))
			below = min(meet(j, below), f.lcp[j])
		}
	}
	return longest
}
