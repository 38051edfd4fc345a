// Package inexact finds repeats with substitutions, by the rule of Vmatch and REPuter (rule.go).
//
// That rule extends every pair of short seeds, nearly all of which are there by chance. But a repeat
// of L bases with K mismatches has a window of L bases with at most K, and of any K+2 pieces of that
// window two match exactly. So for each distance between two pieces, the positions are sorted by both
// pieces together, and only those that agree there are looked at. For 30 bases and 3 mismatches that
// asks for 12 equal bases, where a seed asks for 7.
package inexact

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/suffix/radix"
)

// Kind says how the second copy is read.
type Kind int

// The kinds, in the order in which ties are listed.
const (
	Direct Kind = iota
	Inverted
	Reversed
	Complemented
)

func (k Kind) isBackwards() bool { return k == Inverted || k == Reversed }

// MaxMismatches bounds a Search's.
const MaxMismatches = 255

// Search says which repeats to find. MinLength is at least Mismatches+2.
type Search struct {
	Text                  *dna.Text
	MinLength, Mismatches int
	Kinds                 []Kind
	Threads               int
	TempDir               string
}

// Repeat is a pair, by positions of the text.
type Repeat struct {
	First, Second, Length int
	Kind                  Kind
	Mismatches            int
}

func (r Repeat) row() spill.Row {
	return spill.Row{A: -r.Length, B: r.First, C: (r.Second<<2|int(r.Kind))<<8 | r.Mismatches}
}

func repeatOf(row spill.Row) Repeat {
	return Repeat{row.B, row.C >> 10, -row.A, Kind(row.C >> 8 & 3), row.C & 255}
}

// Each yields the repeats longest first, then by their positions and their kind.
func (s Search) Each(ctx context.Context, yield func(Repeat) error) error {
	s.Threads = parallel.Threads(s.Threads)
	sorter := spill.NewSorter(s.TempDir)
	defer sorter.Close()
	const growth = 32
	err := errShortMargin
	for margin := 32 * min(s.MinLength, dna.MaxPositions); errors.Is(err, errShortMargin); margin *= growth {
		sorter.Close()
		err = s.findAll(ctx, margin, sorter)
	}
	if err != nil {
		return err
	}
	var last spill.Row
	return sorter.Drain(ctx, func(row spill.Row) error {
		if row == last {
			return nil
		}
		last = row
		return yield(repeatOf(row))
	})
}

// A task is one share of the keys for one kind, and one distance between the pieces.
type task struct {
	*finder
	apart, share int
}

func (s Search) findAll(ctx context.Context, margin int, sorter *spill.Sorter) error {
	lines, release, err := newLines(ctx, s.Text, margin)
	if err != nil {
		return err
	}
	defer release()
	var plan memory.Plan
	defer plan.Free()
	plan.Allow(spill.LeastBytes + int64(len(s.Kinds))*dna.PackedBytes(lines.Len()))
	const mostShares = 32
	shares := min(2*lines.Len()/tuning.Of(ctx).KeyShare+1, mostShares)
	var tasks []task
	for _, kind := range s.Kinds {
		f := newFinder(s, lines, kind, sorter, tuning.Of(ctx))
		for apart := 1; apart <= s.Mismatches+1; apart++ {
			for share := range shares {
				tasks = append(tasks, task{f, apart, share})
			}
		}
	}
	// Shares are as even as the keys are, so the largest is measured.
	sizes := make([]int, len(tasks))
	err = parallel.Each(ctx, s.Threads, len(tasks)/shares, func(_, i int) error {
		tasks[i*shares].countShares(sizes[i*shares:][:shares])
		return nil
	})
	if err != nil {
		return err
	}
	room := 2 * (slices.Max(sizes) + 1)
	scratch := memory.WorkerArrays[uint64](&plan, s.Threads, min(s.Threads, len(tasks))*room, room)
	spare, err := memory.Commit(ctx, &plan)
	if err != nil {
		return err
	}
	sorter.Allow(spare)
	bar := progress.Start(ctx, "finding repeats", len(tasks))
	defer bar.Finish()
	return parallel.Each(ctx, s.Threads, len(tasks), func(worker, i int) error {
		defer bar.Add(1)
		return tasks[i].run(ctx, shares, scratch.For(worker, room))
	})
}

// oddFactor spreads the low bits of a word over its high ones.
const oddFactor = 0x9e3779b97f4a7c15

// keyAt hashes two pieces, each as far as 14 bases.
func (t task) keyAt(text *dna.Text, p int) uint64 {
	const longest = 14
	drop := uint(64-2*min(t.piece, longest)) & 63
	return (text.Window(p)>>drop<<(2*longest) | text.Window(p+t.apart*t.piece)>>drop) * oddFactor
}

func shareOf(key uint64, shares int) int { return int(key >> 32 * uint64(shares) >> 32) }

// eachStretch passes use the positions of each side that have both pieces before the next break.
func (t task) eachStretch(use func(text *dna.Text, side uint64, from, to int)) {
	for side, text := range t.sides() {
		for start, end := range text.Stretches(0, text.ForwardLen()) {
			if end-start >= t.MinLength {
				use(text, uint64(side), start, end-(t.apart+1)*t.piece+1)
			}
		}
	}
}

func (t task) countShares(sizes []int) {
	t.eachStretch(func(text *dna.Text, _ uint64, from, to int) {
		for p := from; p < to; p++ {
			sizes[shareOf(t.keyAt(text, p), len(sizes))]++
		}
	})
}

// run sorts the share's positions by their keys, and tries every two that have one key. A word is a
// key's hash above a side and a position.
func (t task) run(ctx context.Context, shares int, scratch []uint64) error {
	positionBits := uint(bits.Len64(t.positionMask))
	n := 0
	t.eachStretch(func(text *dna.Text, side uint64, from, to int) {
		for p := from; p < to; p++ {
			key := t.keyAt(text, p)
			// The share has used up the first bits.
			scratch[n] = key*uint64(shares)>>(positionBits+1)<<(positionBits+1) | side<<positionBits | uint64(p)
			if shareOf(key, shares) == t.share {
				n++
			}
		}
	})
	words := scratch[:n]
	radix.Sort(words, scratch[n:], int(positionBits)+1)
	for first, end := 0, 0; first < n; first = end {
		second := first
		for ; end < n && (words[end]^words[first])>>(positionBits+1) == 0; end++ {
			second += int(1 - words[end]>>positionBits&1)
		}
		if end-first < 2 {
			continue
		}
		if err := t.tryGroup(ctx, words[first:second], words[second:end]); err != nil {
			return err
		}
	}
	return nil
}

func (t task) position(word uint64) int { return int(word & t.positionMask) }
