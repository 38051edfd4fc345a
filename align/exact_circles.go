package align

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/circle"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/saindex"
)

// A reference cannot know how far its queries will match across an origin, so its circles, and theirs,
// are unrolled in full. Every base then shows twice, which would spoil the counting of occurrences. So
// the search allows twice as many, and the folded matches are counted again.

// matchCircles is Match where either side has circles.
func (r *Reference) matchCircles(ctx context.Context, query *dna.Text, yield func(saindex.Pair) error) (Skipped, error) {
	unrolled := query
	if query.HasCircles() {
		lines, release, err := query.Unroll(ctx, 0, math.MaxInt)
		if err != nil {
			return Skipped{}, err
		}
		defer release()
		unrolled = lines
	}
	limit := r.opts.MaxOccurrences
	if r.opts.Mode != MEM {
		limit = 1
	}
	lines := *r.prepared
	lines.opts.Mode, lines.opts.MaxOccurrences = MEM, 2*limit
	meter := memory.NewMeter(ctx)
	defer meter.Release()

	// strand has the folded matches of one strand of one query record.
	var strand []saindex.Pair
	var dropped Skipped
	flush := func() error {
		kept := rareMatches(strand, limit, query, inQuery)
		dropped.Regions += min(len(strand)-len(kept), 1)
		if r.opts.Mode == MUM {
			kept = rareMatches(kept, 1, r.circles, inReference)
		}
		strand = strand[:0]
		for _, p := range kept {
			if err := yield(p); err != nil {
				return err
			}
		}
		return nil
	}
	skipped, err := lines.matchLines(ctx, unrolled, func(p saindex.Pair) error {
		p, isKept := circle.FoldPair(r.circles, query, p)
		switch {
		case !isKept || p.Length < r.opts.MinLength:
			return nil
		case limit == 0:
			return yield(p)
		case len(strand) > 0 && (strand[0].Second.Record != p.Second.Record || strand[0].Reverse != p.Reverse):
			if err := flush(); err != nil {
				return err
			}
		}
		strand = append(strand, p)
		return meter.Set(2 * memory.ListBytes[saindex.Pair](len(strand)))
	})
	if err == nil {
		err = flush()
	}
	if r.opts.Mode != MEM {
		return Skipped{}, err
	}
	skipped.Regions = max(skipped.Regions, dropped.Regions)
	return skipped, err
}

func inReference(p saindex.Pair) saindex.Place { return p.First }
func inQuery(p saindex.Pair) saindex.Place     { return p.Second }

// rareMatches returns, in their order, the matches whose interval in text lies within those of at most
// limit matches, their own included. Each of those is one occurrence of its bases on the other side.
func rareMatches(matches []saindex.Pair, limit int, text *dna.Text, placeOf func(saindex.Pair) saindex.Place) (rare []saindex.Pair) {
	type interval struct{ record, start, end, match int }
	var intervals []interval
	for i, p := range matches {
		at := placeOf(p)
		intervals = append(intervals, interval{at.Record, at.Start, at.Start + p.Length, i})
		// What crosses the origin also holds intervals at the circle's start.
		if lap := text.Length(at.Record); at.Start+p.Length > lap {
			intervals = append(intervals, interval{at.Record, at.Start - lap, at.Start + p.Length - lap, -1})
		}
	}
	slices.SortFunc(intervals, func(a, b interval) int { return cmp.Or(a.record-b.record, a.start-b.start) })
	isRare := make([]bool, len(matches))
	// ends has the limit+1 latest of the record's intervals so far.
	ends := spill.Heap[int]{Less: cmp.Less[int]}
	for first, end := 0, 0; first < len(intervals); first = end {
		own := intervals[first]
		if first > 0 && intervals[first-1].record != own.record {
			ends.Items = ends.Items[:0]
		}
		for ; end < len(intervals) && intervals[end].record == own.record && intervals[end].start == own.start; end++ {
			keepHighest(&ends, limit+1, intervals[end].end)
		}
		for _, v := range intervals[first:end] {
			if v.match >= 0 {
				isRare[v.match] = len(ends.Items) <= limit || v.end > ends.Items[0]
			}
		}
	}
	for i, p := range matches {
		if isRare[i] {
			rare = append(rare, p)
		}
	}
	return rare
}
