package align

import (
	"context"
	"fmt"

	"github.com/sufseq/sufseq/internal/circle"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/pairwalk"
	"github.com/sufseq/sufseq/saindex"
)

// LongestOptions choose the longest matches.
type LongestOptions struct {
	saindex.Options
	// MinLength leaves shorter matches out.
	MinLength int
	// Top is the number to yield; 0 means 1.
	Top int
}

// Longest yields the longest maximal pairs between a and b, with First in a and Second
// in b: longest first, then by their places, and direct before inverted.
func Longest(ctx context.Context, a, b *saindex.Text, opts LongestOptions, yield func(saindex.Pair) error) error {
	ctx, opts.Memory = memory.WithLimit(ctx, opts.Memory), 0
	left, right := (*dna.Text)(a), (*dna.Text)(b)
	lines, release, err := circle.Unroll(ctx, opts.Threads, left, right)
	if err != nil {
		return err
	}
	defer release()
	return between(ctx, (*saindex.Text)(lines[0]), (*saindex.Text)(lines[1]), opts.Options, func(ctx context.Context, s pairwalk.Search) error {
		onLines := func(top int, yield func(saindex.Pair) error) error {
			return s.Longest(ctx, opts.MinLength, top, func(found pairwalk.Pair) error {
				pair := found.In(s.Text)
				pair.Second.Record -= a.Records()
				return yield(pair)
			})
		}
		if !left.HasCircles() && !right.HasCircles() {
			return onLines(max(opts.Top, 1), yield)
		}
		s.MayRepeat = true
		return circle.Pairs(left, right, opts.MinLength, onLines).Each(max(opts.Top, 1), yield)
	})
}

// SharedRegions yields the merged regions that matches of at least minLength bases
// cover: those of a, then those of b, for which inB is set. It lists no matches, so
// its cost does not depend on their number. It takes every record for a line.
func SharedRegions(ctx context.Context, a, b *saindex.Text, minLength int, opts saindex.Options, yield func(region saindex.Region, inB bool) error) error {
	return between(ctx, a, b, opts, func(ctx context.Context, s pairwalk.Search) error {
		return s.Cover(ctx, minLength, func(start, end int) error {
			region := pairwalk.Region(s.Text, start, end)
			if start >= s.Border {
				region.Record -= a.Records()
			}
			return yield(region, start >= s.Border)
		})
	})
}

// between joins a and b and calls use with the search across their border. Only the
// shorter of the two needs its reverse strand.
func between(ctx context.Context, a, b *saindex.Text, opts saindex.Options, use func(context.Context, pairwalk.Search) error) error {
	left, right := (*dna.Text)(a), (*dna.Text)(b)
	if left.Records() == 0 || right.Records() == 0 {
		return nil
	}
	first, end := 0, left.Records()
	if right.Len() < left.Len() {
		first, end = end, end+right.Records()
	}
	ctx = memory.WithLimit(ctx, opts.Memory)
	text, release, err := join(ctx, []*dna.Text{left, right}, opts, first, end)
	if err != nil {
		return err
	}
	defer release()
	return use(ctx, pairwalk.Search{Text: text, Border: left.Len(), Threads: opts.Threads, TempDir: opts.TempDir})
}

// join returns the texts in one, with the reverse strand of the records in
// [first, end) if that is wanted.
func join(ctx context.Context, texts []*dna.Text, opts saindex.Options, first, end int) (_ *dna.Text, release func(), err error) {
	joined, release, err := dna.Join(ctx, texts...)
	if err != nil || opts.ForwardOnly {
		return joined, release, err
	}
	defer release()
	return joined.Strands(ctx, false, first, end)
}

// Holder is where one of several texts, counted from 0, holds a string.
type Holder struct {
	Text int
	saindex.Copy
}

// LongestInMany returns the length of the longest string that at least quorum of
// the texts hold, and its first copy in each text that holds it. Of equally long
// strings it takes the one that comes first in the texts. The length is 0 if there
// is none. quorum is from 2 to the number of texts.
func LongestInMany(ctx context.Context, texts []*saindex.Text, quorum int, opts saindex.Options) (length int, holders []Holder, err error) {
	if quorum < 2 || quorum > len(texts) {
		return 0, nil, fmt.Errorf("align: a quorum of %d is not from 2 to %d", quorum, len(texts))
	}
	ctx = memory.WithLimit(ctx, opts.Memory)
	given, borders, records := make([]*dna.Text, len(texts)), make([]int, len(texts)+1), 0
	for i, text := range texts {
		given[i] = (*dna.Text)(text)
	}
	packed, releaseLines, err := circle.Unroll(ctx, opts.Threads, given...)
	if err != nil {
		return 0, nil, err
	}
	defer releaseLines()
	for i, text := range packed {
		borders[i+1], records = borders[i]+text.Len(), records+text.Records()
	}
	joined, release, err := join(ctx, packed, opts, 0, records)
	if err != nil {
		return 0, nil, err
	}
	defer release()
	length, copies, err := pairwalk.Search{Text: joined, Threads: opts.Threads}.Shared(ctx, borders, quorum)
	holder := 0
	for _, c := range copies {
		for c.Start >= borders[holder+1] {
			holder++
		}
		c.Start -= borders[holder]
		holders = append(holders, Holder{holder, c.In(packed[holder])})
	}
	return withinCircles(given, length, holders), holders, err
}

// withinCircles cuts a shared string to the length of the shortest circle that holds it, which it returns.
func withinCircles(texts []*dna.Text, length int, holders []Holder) int {
	kept := length
	for _, h := range holders {
		kept = min(kept, circle.Longest(texts[h.Text], h.Record))
	}
	for i, h := range holders {
		if h.Reverse {
			holders[i].Start = texts[h.Text].Ring(h.Record).Fold(h.Start + length - kept)
		}
	}
	return kept
}
