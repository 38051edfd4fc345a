package pairwalk

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

// Pair is a maximal pair, by forward positions.
type Pair struct {
	First, Second, Length int
	Reverse               bool
}

// A pair's row sorts longest first, then by its positions, then "+" before "-".
func (p Pair) row() spill.Row {
	return spill.Row{A: -p.Length, B: p.First, C: place(p.Second, p.Reverse)}
}

func pairOf(row spill.Row) Pair { return Pair{row.B, row.C >> 1, -row.A, row.C&1 == 1} }

// place packs a forward position and a strand into a number that sorts by both.
func place(start int, reverse bool) int {
	if reverse {
		return start<<1 | 1
	}
	return start << 1
}

// pair returns the pair of the length bases at p and at q. An inverted repeat is
// met twice, and mirrored says that this is the second way.
func (s *Search) pair(p, q, length int) (found Pair, mirrored bool) {
	first, firstReverse := s.Text.Forward(min(p, q), length)
	second, secondReverse := s.Text.Forward(max(p, q), length)
	return Pair{min(first, second), max(first, second), length, firstReverse != secondReverse}, s.Border == 0 && first > second
}

// eachPair yields the pairs of a fork that are longer than *floor, which yield
// may raise. It costs a pass for each class, and a constant for each pair.
func (w *walker) eachPair(f fork, floor *int, yield func(p, q, length int) error) error {
	// Members are taken from the last to the first, and the partners among them are linked into a
	// list: next[i] is the partner after i, and lengths[i] what the two share. What a member shares
	// with the partners only falls along the list, so the walk stops at the first that is too short.
	next, lengths := w.numbers, w.lengths
	for rest := f.present; rest != 0; rest &= rest - 1 {
		c := class(bits.TrailingZeros16(rest))
		partners := w.partners(c)
		if partners&f.present == 0 {
			continue
		}
		partner, shared := -1, uint32(0)
		for i, first := len(f.starts)-1, slices.Index(f.class, c); i >= first; i-- {
			if f.class[i] == c && f.left+int(shared) > *floor {
				length := shared
				for j := partner; j >= 0 && f.left+int(length) > *floor; j = next[j] {
					if err := yield(f.starts[i]-f.left, f.starts[j]-f.left, f.left+int(length)); err != nil {
						return err
					}
					length = min(length, lengths[j])
				}
			}
			if partners>>f.class[i]&1 != 0 {
				next[i], lengths[i] = partner, shared
				partner, shared = i, math.MaxUint32
			}
			shared = min(shared, f.lcp[i])
		}
	}
	return nil
}

// Longest yields the top longest pairs of at least least bases, longest first.
// If top is 0 it yields all of them.
func (s Search) Longest(ctx context.Context, least, top int, yield func(Pair) error) error {
	if top == 0 || top > tuning.Of(ctx).BestRows {
		return s.sortAll(ctx, least, top, yield)
	}
	rows, err := s.climb(ctx, least, top, (*best).offerPairs)
	for _, row := range rows {
		if err == nil {
			err = yield(pairOf(row))
		}
	}
	return err
}

var errEnough = errors.New("enough rows")

// list empties sorter, and adds the pairs of at least least bases. It gives up once they pass most.
func (s Search) list(ctx context.Context, least int, sorter *spill.Sorter, most int) error {
	sorter.Close()
	floor := least - 1
	var listed atomic.Int64
	return s.walk(ctx, least, filling(sorter), func(w *walker, f fork) error {
		return w.eachPair(f, &floor, func(p, q, length int) error {
			found, mirrored := s.pair(p, q, length)
			if mirrored {
				return nil
			}
			if listed.Add(1) > int64(most) {
				return errFlood
			}
			return cmp.Or(sorter.Add(found.row()), ctx.Err())
		})
	})
}

// sortAll is Longest for lists that may not fit in memory.
func (s Search) sortAll(ctx context.Context, least, top int, yield func(Pair) error) error {
	sorter := spill.NewSorter(s.TempDir)
	defer sorter.Close()
	rungs := []int{max(least, 1)}
	if top > 0 {
		var err error
		if rungs, err = s.ladder(ctx, least, spill.LeastBytes); err != nil {
			return err
		}
	}
	warn, _ := ctx.Value(floodKey{}).(func(int))
	for _, rung := range rungs {
		var err error
		if warn != nil && top == 0 {
			err = s.listOrWarn(ctx, rung, sorter, warn)
		} else {
			err = s.list(ctx, rung, sorter, math.MaxInt)
		}
		if err != nil {
			return err
		}
		if sorter.Len() >= top {
			break
		}
	}
	err := sorter.Drain(ctx, func(row spill.Row) error {
		if err := yield(pairOf(row)); err != nil {
			return err
		}
		top--
		if top == 0 {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}
