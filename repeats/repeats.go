// Package repeats finds what recurs within DNA sequences: maximal repeats and
// their families, tandem runs, and how soon each position becomes unique.
//
// Results go to a yield function, in a fixed order and one call at a time. An
// error from it stops the search and is returned.
package repeats

import (
	"context"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/search/pairwalk"
	"github.com/sufseq/sufseq/internal/search/perrecord"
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

// search runs find on the whole text, or on each record. find adds firstRecord to
// the records of its results.
func search[T any](ctx context.Context, text *saindex.Text, opts Options, yield func(T) error,
	find func(ctx context.Context, s pairwalk.Search, firstRecord int, yield func(T) error) error,
) error {
	ctx = memory.WithLimit(ctx, opts.Memory)
	run := func(ctx context.Context, text *dna.Text, firstRecord, threads int, yield func(T) error) error {
		strands, release, err := text.Strands(ctx, opts.ForwardOnly, 0, text.Records())
		if err != nil {
			return err
		}
		defer release()
		return find(ctx, pairwalk.Search{Text: strands, Threads: threads, TempDir: opts.TempDir}, firstRecord, yield)
	}
	if !opts.PerSequence {
		return run(ctx, (*dna.Text)(text), 0, opts.Threads, yield)
	}
	job := perrecord.Job[T]{Threads: opts.Threads, ExtraBytes: 2 * pairwalk.BestBytes(ctx, opts.top()), Run: run, Deliver: yield}
	return perrecord.Each(ctx, (*dna.Text)(text), job)
}

// Find yields maximal repeats as pairs, longest first, then by their first and
// their second interval, and direct before inverted. Each pair appears once, the
// earlier interval first. A stretch that is its own reverse complement pairs
// with itself.
func Find(ctx context.Context, text *saindex.Text, opts Options, yield func(saindex.Pair) error) error {
	return search(ctx, text, opts, yield, func(ctx context.Context, s pairwalk.Search, firstRecord int, yield func(saindex.Pair) error) error {
		return s.Longest(ctx, opts.MinLength, opts.top(), func(found pairwalk.Pair) error {
			pair := found.In(s.Text)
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
	return search(ctx, text, opts, yield, func(ctx context.Context, s pairwalk.Search, firstRecord int, yield func(Family) error) error {
		return s.Families(ctx, opts.MinLength, opts.top(), func(length int, copies []pairwalk.Copy) error {
			family := Family{length, make([]saindex.Copy, len(copies))}
			for i, c := range copies {
				family.Copies[i] = c.In(s.Text)
				family.Copies[i].Record += firstRecord
			}
			return yield(family)
		})
	})
}

// Regions yields, in text order, the merged regions that the pairs of Find cover.
// Without Top it lists no pairs, so its cost does not depend on their number.
func Regions(ctx context.Context, text *saindex.Text, opts Options, yield func(saindex.Region) error) error {
	return search(ctx, text, opts, yield, func(ctx context.Context, s pairwalk.Search, firstRecord int, yield func(saindex.Region) error) error {
		report := func(start, end int) error {
			region := pairwalk.Region(s.Text, start, end)
			region.Record += firstRecord
			return yield(region)
		}
		if opts.top() == 0 {
			return s.Cover(ctx, opts.MinLength, report)
		}
		aside := memory.Allowance(spill.LeastBytes)
		if err := aside.Take(ctx); err != nil {
			return err
		}
		defer aside.Free()
		ranges := spill.NewSorter(opts.TempDir)
		defer ranges.Close()
		err := s.Longest(ctx, opts.MinLength, opts.top(), func(p pairwalk.Pair) error {
			if err := ranges.Add(spill.Row{A: p.First, B: p.First + p.Length}); err != nil {
				return err
			}
			return ranges.Add(spill.Row{A: p.Second, B: p.Second + p.Length})
		})
		if err != nil {
			return err
		}
		return pairwalk.Merge(ctx, ranges, report)
	})
}
