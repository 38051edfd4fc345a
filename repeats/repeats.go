// Package repeats finds what recurs within DNA sequences: maximal repeats and
// their families, tandem runs, and how soon each position becomes unique.
//
// Results go to a yield function, in a fixed order and one call at a time. An
// error from it stops the search and is returned.
package repeats

import (
	"cmp"
	"context"

	"github.com/sufseq/sufseq/internal/circle"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/pairwalk"
	"github.com/sufseq/sufseq/repeats/internal/perrecord"
	"github.com/sufseq/sufseq/saindex"
)

// Options choose repeats. With neither MinLength nor Top, the ten longest are
// chosen.
type Options struct {
	saindex.Options
	// MinLength leaves shorter repeats out.
	MinLength int
	// Top, if positive, keeps only so many of the longest.
	Top int
	// PerSequence analyses each record alone. Results come by record, and Top
	// counts for each.
	PerSequence bool
}

func (o Options) top() int {
	const usualTop = 10
	if o.Top <= 0 && o.MinLength <= 0 {
		return usualTop
	}
	return max(o.Top, 0)
}

// eachText calls run with the whole text, or with each record. run adds firstRecord to the
// records of its results.
func eachText[T any](ctx context.Context, text *saindex.Text, opts Options, yield func(T) error,
	run func(ctx context.Context, text *dna.Text, firstRecord, threads int, yield func(T) error) error,
) error {
	ctx = memory.WithLimit(ctx, opts.Memory)
	if !opts.PerSequence {
		return run(ctx, (*dna.Text)(text), 0, opts.Threads, yield)
	}
	job := perrecord.Job[T]{Threads: opts.Threads, ExtraBytes: 2 * pairwalk.BestBytes(ctx, opts.top()), Run: run, Deliver: yield}
	return perrecord.Each(ctx, (*dna.Text)(text), job)
}

// A searcher finds the exact pairs of text. Its own Text has the strands, with any circles unrolled.
type searcher struct {
	pairwalk.Search
	text *dna.Text
}

// search is eachText for exact pairs.
func search[T any](ctx context.Context, text *saindex.Text, opts Options, yield func(T) error,
	find func(ctx context.Context, s searcher, firstRecord int, yield func(T) error) error,
) error {
	return eachText(ctx, text, opts, yield, func(ctx context.Context, text *dna.Text, firstRecord, threads int, yield func(T) error) error {
		lines, releaseLines, err := circle.Unroll(ctx, threads, text)
		if err != nil {
			return err
		}
		strands, release, err := lines[0].Strands(ctx, opts.ForwardOnly, 0, text.Records())
		if opts.ForwardOnly {
			defer releaseLines()
		} else {
			releaseLines()
		}
		if err != nil {
			return err
		}
		defer release()
		return find(ctx, searcher{pairwalk.Search{Text: strands, Threads: threads, TempDir: opts.TempDir, MayRepeat: text.HasCircles()}, text}, firstRecord, yield)
	})
}

func (s searcher) pairs(ctx context.Context, opts Options, yield func(saindex.Pair) error) error {
	onLines := func(top int, yield func(saindex.Pair) error) error {
		return s.Longest(ctx, opts.MinLength, top, func(found pairwalk.Pair) error { return yield(found.In(s.Text)) })
	}
	if !s.text.HasCircles() {
		return onLines(opts.top(), yield)
	}
	return circle.Pairs(s.text, s.text, opts.MinLength, onLines).Each(opts.top(), yield)
}

func (s searcher) families(ctx context.Context, opts Options, yield func(Family) error) error {
	onLines := func(top int, yield func(Family) error) error {
		return s.Families(ctx, opts.MinLength, top, func(length int, copies []pairwalk.Copy) error {
			family := Family{length, make([]saindex.Copy, len(copies))}
			for i, c := range copies {
				family.Copies[i] = c.In(s.Text)
			}
			return yield(family)
		})
	}
	if !s.text.HasCircles() {
		return onLines(opts.top(), yield)
	}
	fold := func(f Family) (Family, bool) {
		f.Copies = circle.FoldCopies(s.text, f.Length, f.Copies)
		return f, f.Copies != nil
	}
	// Folding moves no family.
	return circle.List[Family]{Search: onLines, Fold: fold, Compare: func(a, b Family) int { return b.Length - a.Length }}.Each(opts.top(), yield)
}

// Find yields maximal repeats as pairs, longest first, then by their first and
// their second interval, and direct before inverted. Each pair appears once, the
// earlier interval first. A stretch that is its own reverse complement pairs
// with itself.
func Find(ctx context.Context, text *saindex.Text, opts Options, yield func(saindex.Pair) error) error {
	return search(ctx, text, opts, yield, func(ctx context.Context, s searcher, firstRecord int, yield func(saindex.Pair) error) error {
		return s.pairs(ctx, opts, func(pair saindex.Pair) error {
			pair.First.Record += firstRecord
			pair.Second.Record += firstRecord
			return yield(pair)
		})
	})
}

// Family is a maximal repeat: a string that occurs more than once, and loses a
// copy if it is extended on either side.
type Family struct {
	Length int
	// Copies are in text order. The first is on the forward strand.
	Copies []saindex.Copy
}

// Families yields each maximal repeat once with all its copies, longest first,
// then by the first copy.
func Families(ctx context.Context, text *saindex.Text, opts Options, yield func(Family) error) error {
	return search(ctx, text, opts, yield, func(ctx context.Context, s searcher, firstRecord int, yield func(Family) error) error {
		return s.families(ctx, opts, func(family Family) error {
			for i := range family.Copies {
				family.Copies[i].Record += firstRecord
			}
			return yield(family)
		})
	})
}

// Regions yields, in text order, the merged regions that the pairs of Find cover.
// Without Top or circles it lists no pairs, so its cost does not depend on their number.
func Regions(ctx context.Context, text *saindex.Text, opts Options, yield func(saindex.Region) error) error {
	return search(ctx, text, opts, yield, func(ctx context.Context, s searcher, firstRecord int, yield func(saindex.Region) error) error {
		report := func(start, end int) error {
			region := pairwalk.Region(s.text, start, end)
			region.Record += firstRecord
			return yield(region)
		}
		if opts.top() == 0 && !s.text.HasCircles() {
			return s.Cover(ctx, opts.MinLength, report)
		}
		aside := memory.Allowance(spill.LeastBytes)
		if err := aside.Take(ctx); err != nil {
			return err
		}
		defer aside.Free()
		ranges := spill.NewSorter(opts.TempDir)
		defer ranges.Close()
		add := func(at saindex.Place, length int) error {
			first, end := s.text.Start(at.Record), s.text.End(at.Record)
			if past := first + at.Start + length - end; past > 0 {
				return cmp.Or(ranges.Add(spill.Row{A: first + at.Start, B: end}), ranges.Add(spill.Row{A: first, B: first + past}))
			}
			return ranges.Add(spill.Row{A: first + at.Start, B: first + at.Start + length})
		}
		err := s.pairs(ctx, opts, func(p saindex.Pair) error { return cmp.Or(add(p.First, p.Length), add(p.Second, p.Length)) })
		if err != nil {
			return err
		}
		return pairwalk.Merge(ctx, ranges, report)
	})
}
