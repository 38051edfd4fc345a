package pairwalk

import (
	"context"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// BestBytes returns the memory of one list of the top best rows: twice as many
// rows, and the copies that growth leaves behind.
func BestBytes(ctx context.Context, top int) int64 {
	if top > tuning.Of(ctx).BestRows {
		return 0
	}
	return int64(top) * 2 * 24 * 3
}

// best keeps the first rows, in their order, of all that it is offered. A row's
// A is minus its length.
type best struct {
	top  int
	rows []spill.Row
	// Once full, top distinct rows are no later than last.
	full bool
	last spill.Row
	// floor is the length of last, or one less than the least that is wanted.
	floor int
}

func (b *best) wants(row spill.Row) bool { return !b.full || spill.Compare(row, b.last) < 0 }

func (b *best) offer(row spill.Row) {
	if b.wants(row) {
		b.rows = append(b.rows, row)
		if len(b.rows)/2 >= b.top {
			b.trim()
		}
	}
}

func (b *best) trim() {
	slices.SortFunc(b.rows, spill.Compare)
	b.rows = slices.Compact(b.rows)
	if len(b.rows) >= b.top {
		b.rows = b.rows[:b.top]
		b.full = true
		b.last = b.rows[b.top-1]
		b.floor = -b.last.A
	}
}

// climb returns the top first rows that offer makes of the forks, going down the
// ladder until there are enough.
func (s Search) climb(ctx context.Context, least, top int, offer func(*best, *walker, fork)) ([]spill.Row, error) {
	var all best
	planned := top
	if s.MayRepeat {
		const usuallyEnough = 10_000
		planned = max(top, min(usuallyEnough, tuning.Of(ctx).BestRows))
	}
	// The sorter is for a caller's next pass.
	bytes := BestBytes(ctx, planned)*int64(s.threads()+1) + spill.LeastBytes
	rungs, err := s.ladder(ctx, least, bytes)
	if err != nil {
		return nil, err
	}
	for _, rung := range rungs {
		lists := make([]best, s.threads())
		for i := range lists {
			lists[i] = best{top: top, floor: rung - 1}
		}
		err := s.walk(ctx, rung, visitorNeeds{bytes: bytes}, func(w *walker, f fork) error {
			list := &lists[w.worker]
			offer(list, w, f)
			w.least = max(w.least, list.floor)
			return nil
		})
		if err != nil {
			return nil, err
		}
		all = best{top: top}
		for _, list := range lists {
			for _, row := range list.rows {
				all.offer(row)
			}
		}
		all.trim()
		if all.full {
			break
		}
	}
	return all.rows, nil
}

// offerPairs offers those pairs of a fork that can be among the best. Pairs that
// are longer than the floor soon raise it, so they are few.
func (b *best) offerPairs(w *walker, f fork) {
	_ = w.eachPair(f, &b.floor, func(p, q, length int) error { // Its only errors are this function's, and there are none.
		found, _ := w.pair(p, q, length)
		b.offer(found.row())
		return nil
	})
	if length := b.floor; b.full {
		for first, end := range sufsort.Runs(f.lcp, length-f.left) {
			if slices.Contains(f.lcp[first+1:end], uint32(length-f.left)) {
				b.offerTies(w, f, first, end, length)
			}
		}
	}
}

// offerTies offers the pairs of exactly length bases among members [first, end).
// Identical records make billions of those, so they are tried in the order of
// their positions, and only while they are wanted.
func (b *best) offerTies(w *walker, f fork, first, end, length int) {
	const placeBits = 40
	members := w.numbers[:0]
	for i := first; i < end; i++ {
		members = append(members, int(f.class[i])<<placeBits|place(w.Text.Forward(f.starts[i]-f.left, length)))
	}
	slices.Sort(members)
	var byClass [classes][]int
	var present uint16
	for len(members) > 0 {
		c := members[0] >> placeBits
		n, _ := slices.BinarySearch(members, (c+1)<<placeBits)
		byClass[c], members = members[:n], members[n:]
		present |= 1 << c
	}
	start := func(member int) int { return member & (1<<placeBits - 1) >> 1 }
	position := func(member int) int {
		if member&1 == 1 {
			return w.Text.Mirror(start(member), length)
		}
		return start(member)
	}
	for c, own := range byClass {
		for rest := w.partners(class(c)) & present; rest != 0 && own != nil; rest &= rest - 1 {
			others := byClass[bits.TrailingZeros16(rest)]
			for _, x := range own {
				for len(others) > 0 && start(others[0]) < start(x) {
					others = others[1:]
				}
				if len(others) == 0 || !b.wants(spill.Row{A: -length, B: start(x)}) {
					break
				}
				for _, y := range others {
					if !b.wants(Pair{start(x), start(y), length, false}.row()) {
						break
					}
					p, q := position(x), position(y)
					if after := w.Text.Symbol(p + length); p != q && (after == dna.Break || after != w.Text.Symbol(q+length)) {
						found, _ := w.pair(p, q, length)
						b.offer(found.row())
					}
				}
			}
		}
	}
}
