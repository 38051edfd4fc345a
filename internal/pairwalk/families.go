package pairwalk

import (
	"context"
	"math"
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/spill"
)

// Copy is where a string occurs, by its forward position.
type Copy struct {
	Start   int
	Reverse bool
}

func copyAt(place int) Copy { return Copy{place >> 1, place&1 == 1} }

// Families yields the top longest maximal repeats of at least least bases, or all
// if top is 0: longest first, then by their first copy, which is a forward one.
// The copies are in order, and valid during the call.
func (s Search) Families(ctx context.Context, least, top int, yield func(length int, copies []Copy) error) error {
	// A family's rows are (-length, first copy, each copy). The first pass finds
	// the last family wanted, so that no other's copies need be stored.
	last := spill.Row{A: -max(least, 1), B: math.MaxInt}
	if top > 0 {
		rows, err := s.climb(ctx, least, top, func(b *best, w *walker, f fork) {
			_ = w.eachFamily(f, func(key spill.Row, _ []int) error { // Its only errors are this function's, and there are none.
				b.offer(key)
				return nil
			})
		})
		if err != nil || len(rows) == 0 {
			return err
		}
		last = rows[len(rows)-1]
	}
	sorter := spill.NewSorter(s.TempDir)
	defer sorter.Close()
	err := s.walk(ctx, -last.A, filling(sorter), func(w *walker, f fork) error {
		return w.eachFamily(f, func(key spill.Row, starts []int) error {
			if spill.Compare(key, last) > 0 {
				return nil
			}
			for _, p := range starts {
				key.C = place(s.Text.Forward(p-f.left, -key.A))
				if err := sorter.Add(key); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	})
	if err != nil {
		return err
	}
	var family spill.Row
	var copies []Copy
	err = sorter.Drain(ctx, func(row spill.Row) error {
		if len(copies) > 0 && (row.A != family.A || row.B != family.B) {
			if err := yield(-family.A, copies); err != nil {
				return err
			}
			copies = copies[:0]
		}
		family = row
		copies = append(copies, copyAt(row.C))
		return nil
	})
	if err != nil || len(copies) == 0 {
		return err
	}
	return yield(-family.A, copies)
}

// An interval is members of a fork, from first on, that share depth bases.
type interval struct {
	first, depth int
	// lowest and highest are their extreme positions, and before has a bit for
	// each symbol that precedes one.
	lowest, highest int
	before          uint8
}

func (v *interval) absorb(other interval) {
	v.lowest = min(v.lowest, other.lowest)
	v.highest = max(v.highest, other.highest)
	v.before |= other.before
}

// eachFamily yields the maximal repeats of a fork, in one pass: its LCP intervals
// whose members do not all follow the same base. Of a repeat and its reverse
// complement, the one that comes first on the forward strand stands for both.
func (w *walker) eachFamily(f fork, yield func(key spill.Row, starts []int) error) error {
	var open []interval
	for i, p := range f.starts {
		current := interval{first: i, lowest: p, highest: p, before: 1 << (f.class[i] >> 1)}
		next := -1
		if i+1 < len(f.starts) {
			next = int(f.lcp[i+1])
		}
		for len(open) > 0 && open[len(open)-1].depth > next {
			closed := open[len(open)-1]
			closed.absorb(current)
			open = open[:len(open)-1]
			current = closed
			length := f.left + closed.depth
			if length < w.least || bits.OnesCount8(closed.before) == 1 && closed.before != 1<<dna.Break {
				continue
			}
			// The reverse strand runs backwards, so its highest position comes first.
			first := min(place(w.Text.Forward(closed.lowest-f.left, length)), place(w.Text.Forward(closed.highest-f.left, length)))
			if !copyAt(first).Reverse {
				if err := yield(spill.Row{A: -length, B: first}, f.starts[closed.first:i+1]); err != nil {
					return err
				}
			}
		}
		if len(open) > 0 && open[len(open)-1].depth == next {
			open[len(open)-1].absorb(current)
		} else {
			current.depth = next
			open = append(open, current)
		}
	}
	return nil
}
