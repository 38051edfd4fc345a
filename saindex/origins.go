package saindex

// An index sorts every record as a line, with any overlap. A search of circles corrects for that
// from small copies of their ends: it adds the hits across an origin, and drops those in an overlap.

import (
	"cmp"
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// locateAtEnds searches the text that cut makes of the circles' ends, with a record for each, and
// yields its hits with the length of their record there.
func (ix *Index) locateAtEnds(ctx context.Context, circles []int, cut func(circles []int, reach int) *dna.Text,
	patterns []string, opts SearchOptions, yield func(h Hit, cutLength int),
) error {
	if len(circles) == 0 {
		return nil
	}
	reach := 0
	for _, pattern := range patterns {
		reach = max(reach, len(pattern)-1)
	}
	var ends *dna.Text
	err := ix.use(func() error {
		for _, record := range circles {
			start, end := ix.text.Start(record), ix.text.End(record)
			ix.checkBases(start, min(start+reach, end))
			ix.checkBases(max(end-ix.text.Overlap(record)-reach, start), end)
		}
		ends = cut(circles, reach)
		return nil
	})
	if err != nil {
		return err
	}
	opts.Memory = 0
	return (*Text)(ends).Locate(memory.WithBudget(ctx, nil), patterns, opts, func(h Hit) error {
		cutLength := ends.Length(h.Record)
		h.Record = circles[h.Record]
		yield(h, cutLength)
		return nil
	})
}

// hitsAcrossOrigins returns the hits that the sorted suffixes cannot show, in Locate's order.
func (ix *Index) hitsAcrossOrigins(ctx context.Context, patterns []string, opts SearchOptions) (hits []Hit, err error) {
	err = ix.locateAtEnds(ctx, ix.text.Circles(), ix.text.Junctions, patterns, opts, func(h Hit, cutLength int) {
		origin, length := cutLength/2, len(patterns[h.Pattern])
		if circle := ix.RecordLen(h.Record); h.Start < origin && h.Start+length > origin && length <= circle {
			h.Start += circle - origin
			hits = append(hits, h)
		}
	})
	return hits, err
}

// discountOverlaps takes the hits that reach into an overlap out of counts.
func (ix *Index) discountOverlaps(ctx context.Context, patterns []string, opts SearchOptions, counts []int) error {
	circles := slices.DeleteFunc(ix.text.Circles(), func(record int) bool { return ix.text.Overlap(record) == 0 })
	return ix.locateAtEnds(ctx, circles, ix.text.Tails, patterns, opts, func(h Hit, cutLength int) {
		if h.Start+len(patterns[h.Pattern]) > cutLength-ix.text.Overlap(h.Record) {
			counts[h.Pattern]--
		}
	})
}

// Locate yields every hit of the patterns, overlapping ones too, by pattern, record,
// start and strand. A palindrome hits on both strands. See CheckPattern for what a
// pattern may hold.
func (ix *Index) Locate(ctx context.Context, patterns []string, opts SearchOptions, yield func(Hit) error) error {
	across, err := ix.hitsAcrossOrigins(ctx, patterns, opts)
	if err != nil {
		return err
	}
	// A hit across an origin starts after all others of its pattern and record.
	yieldAcross := func(before Hit) error {
		for ; len(across) > 0 && cmp.Or(across[0].Pattern-before.Pattern, across[0].Record-before.Record) < 0; across = across[1:] {
			if err := yield(across[0]); err != nil {
				return err
			}
		}
		return nil
	}
	hasOverlaps := ix.text.HasOverlaps()
	err = ix.locateWithin(ctx, patterns, opts, func(h Hit) error {
		if hasOverlaps && h.Start+len(patterns[h.Pattern]) > ix.RecordLen(h.Record) {
			return nil
		}
		if err := yieldAcross(h); err != nil {
			return err
		}
		return yield(h)
	})
	if err != nil {
		return err
	}
	return yieldAcross(Hit{Pattern: len(patterns)})
}

// Count returns the number of hits that Locate would yield for each pattern. An
// exact count takes the same time however high it is.
func (ix *Index) Count(ctx context.Context, patterns []string, opts SearchOptions) ([]int, error) {
	across, err := ix.hitsAcrossOrigins(ctx, patterns, opts)
	if err != nil {
		return nil, err
	}
	counts, err := ix.countWithin(ctx, patterns, opts)
	if err != nil {
		return nil, err
	}
	if err := ix.discountOverlaps(ctx, patterns, opts, counts); err != nil {
		return nil, err
	}
	for _, h := range across {
		counts[h.Pattern]++
	}
	return counts, nil
}
