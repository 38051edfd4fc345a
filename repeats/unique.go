package repeats

import (
	"context"
	"errors"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/pairwalk"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
	"github.com/sufseq/sufseq/saindex"
)

// UniqueLengths yields, in text order, the length of the shortest substring that
// starts at each position and occurs once, as the longest regions of one length.
// Positions without such a substring are left out. On both strands, a palindrome
// occurs twice.
func UniqueLengths(ctx context.Context, text *saindex.Text, opts saindex.Options, yield func(starts saindex.Region, length int) error) error {
	return eachUnique(ctx, (*dna.Text)(text), opts, func(shortest, _ int) int { return shortest }, yield)
}

// UniqueKmers yields, in text order, the regions of positions at which a k-mer
// starts that occurs once.
func UniqueKmers(ctx context.Context, text *saindex.Text, k int, opts saindex.Options, yield func(starts saindex.Region) error) error {
	value := func(shortest, reach int) int {
		if shortest <= k && k <= reach {
			return 1
		}
		return 0
	}
	return eachUnique(ctx, (*dna.Text)(text), opts, value, func(starts saindex.Region, _ int) error { return yield(starts) })
}

// eachUnique gives each position a value, from the length of its shortest unique
// substring and its distance to the next break, and yields the runs of one value
// other than 0.
func eachUnique(ctx context.Context, text *dna.Text, opts saindex.Options, value func(shortest, reach int) int, yield func(saindex.Region, int) error) error {
	ctx = memory.WithLimit(ctx, opts.Memory)
	var plan memory.Plan
	defer plan.Free()
	marks, err := markRepeatEnds(ctx, &plan, text, opts)
	if err != nil {
		return err
	}
	word, rest := -1, uint64(0)
	for start, end := range text.Stretches(0, text.ForwardLen()) {
		runStart, runValue := start, 0
		for p := start; p <= end; p++ {
			v := 0
			if p < end {
				for ; rest == 0; rest = marks[word] {
					word++
					if word == len(marks) {
						return errInconsistent
					}
				}
				shortest := 64*word + bits.TrailingZeros64(rest) - 2*p + 1
				rest &= rest - 1
				if shortest <= end-p {
					v = value(shortest, end-p)
				}
			}
			if v == runValue {
				continue
			}
			if runValue != 0 {
				if err := yield(pairwalk.Region(text, runStart, p), runValue); err != nil {
					return err
				}
			}
			runStart, runValue = p, v
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

var errInconsistent = errors.New("the index is corrupt: its LCP array does not fit its sequences")

// markRepeatEnds returns a bit vector with a mark at 2p + n for each base p, where
// n is the most that its suffix shares with another. Since p + n never falls as p
// rises, the marks are in the order of the bases, and all lengths take two bits
// each (Sadakane 2002). Its memory is that of plan.
func markRepeatEnds(ctx context.Context, plan *memory.Plan, text *dna.Text, opts saindex.Options) (marks []uint64, err error) {
	strands, release, err := text.Strands(ctx, opts.ForwardOnly, 0, text.Records())
	if err != nil {
		return nil, err
	}
	defer release()
	forward := text.ForwardLen()
	words := forward/32 + 1
	memory.Array(plan, &marks, words)
	err = sufsort.Sort(ctx, strands, sufsort.Job{
		Threads: opts.Threads, Plan: plan,
		Visit: func(_ int, block sufsort.Block) error {
			// The marks are gathered without a branch, and read before they are set:
			// plain loads wait for memory together, where locked ones take turns.
			n, below := 0, block.NextLCP
			for i := len(block.Starts) - 1; i >= 0; i-- {
				p := block.Starts[i]
				block.Starts[len(block.Starts)-1-n] = 2*p + int(max(block.LCP[i], below))
				below = block.LCP[i]
				if p < forward {
					n++
				}
			}
			for batch := range slices.Chunk(block.Starts[len(block.Starts)-n:], 256) {
				if slices.Max(batch)>>6 >= words {
					return errInconsistent
				}
				for _, mark := range batch {
					atomic.LoadUint64(&marks[mark>>6])
				}
				for _, mark := range batch {
					atomic.OrUint64(&marks[mark>>6], 1<<(mark&63))
				}
			}
			return nil
		},
	})
	return marks, err
}
