package align

import (
	"context"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
)

// reseed finds short matches between the unclaimed bases of both texts. The fewer those are,
// the shorter a seed can be, and the fewer copies a repeat has left.
func (j *job) reseed(ctx context.Context) (*seedList, error) {
	seeds := j.newSeedList()
	if j.claims.unclaimed() < j.shortSeed {
		return seeds, nil
	}
	table, err := j.tableOfUnclaimed(ctx)
	if err != nil {
		return nil, err
	}
	inQuery, err := j.unclaimedAnchors(ctx, j.query, j.claims.inQuery, anchor.ForSpan(table.length))
	if err != nil {
		return nil, err
	}
	defer inQuery.Free()
	windows := (j.query.Len() + j.seedWindow - 1) / j.seedWindow
	return seeds, parallel.Stream(ctx, j.opts.Threads, windows, func(_, window int, out *parallel.Queue[match]) error {
		return j.emitShortSeeds(table, inQuery, window*j.seedWindow, min((window+1)*j.seedWindow, j.query.Len()), out.Push)
	}, seeds.add)
}

// tableOfUnclaimed returns a table that has the unclaimed anchors of the reference, and perhaps others.
func (j *job) tableOfUnclaimed(ctx context.Context) (*seedTable, error) {
	if j.wholeTable != nil {
		return j.wholeTable, nil
	}
	length := max((bits.Len(uint(unclaimedIn(j.claims.inRef)))+1)/2+j.seedRarity, j.shortSeed)
	anchors, err := j.unclaimedAnchors(ctx, j.ref, j.claims.inRef, anchor.ForSpan(length))
	if err != nil {
		return nil, err
	}
	defer anchors.Free()
	return &j.table, j.table.fill(ctx, j.ref, anchors, length, anchors.Count()/bucketLoad+1)
}

// unclaimedAnchors returns those of a shape.
func (j *job) unclaimedAnchors(ctx context.Context, text *dna.Text, claimed coverage.Bits, shape anchor.Shape) (*anchor.Set, error) {
	const batchWords = 32
	return anchor.Choose(ctx, text, j.opts.Threads, func(words []uint64, start int) {
		for batch := range slices.Chunk(words, batchWords) {
			if end := start + 64*len(batch); claimed.NextClear(start, end) < end {
				anchor.Mark(batch, text, start, shape)
				for i := range batch {
					batch[i] &^= claimed[start/64+i]
				}
			}
			start += 64 * len(batch)
		}
	})
}

// emitShortSeeds emits the matches of the query's anchors in [from, to), cut to about that range.
// An anchor within the furthest match so far is passed over, which keeps tandem arrays linear.
func (j *job) emitShortSeeds(table *seedTable, anchors *anchor.Set, from, to int, emit func(match) error) error {
	length, furthest := table.length, 0
	places := make([]int, 0, bucketSlots)
	return table.probeAll(j.query, anchors, from, to, func(p probe) error {
		q := p.position
		if q+length <= furthest {
			return nil
		}
		places = p.places(places[:0])
		for _, r := range places {
			if j.claims.inRef.NextClear(r, r+1) > r {
				continue
			}
			left := dna.CommonSuffix(j.ref, r, j.query, q, q-from+length)
			m := match{r - left, q - left, left + dna.CommonPrefix(j.ref, r, j.query, q, to-q+length)}
			if m.length < length || !j.isPromising(m, length) {
				continue
			}
			furthest = max(furthest, m.end())
			if err := emit(m); err != nil {
				return err
			}
		}
		if len(places) < bucketSlots-bucketLoad || p.bucket[bucketSlots-1] == 0 {
			return nil
		}
		return emit(match{-1, q, max(furthest-q, length)})
	})
}

// isPromising passes over most chance matches at a fraction of the cost of extending them. A
// match must be long, or have a like flank, or fill a short record.
func (j *job) isPromising(m match, seed int) bool {
	const flank = dna.WindowBases
	isAlike := func(ref, query int) bool {
		const lowBits = 0x5555555555555555
		differing := (j.ref.Window(ref) ^ j.query.Window(query)) >> (64 - 2*flank)
		return bits.OnesCount64((differing|differing>>1)&lowBits) <= j.unlikeInFlank
	}
	return m.length >= seed+j.promisingExcess ||
		isAlike(m.ref+m.length, m.end()) ||
		min(m.ref, m.query) >= flank && isAlike(m.ref-flank, m.query-flank) ||
		j.query.Reach(m.end()) < flank && j.hasBreak(m.ref-1, m.query-1) ||
		j.hasBreak(m.ref+m.length, m.end())
}
