package satellite

import (
	"cmp"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/dna"
)

// mostCovered is the share of an array that better ones may cover.
const mostCovered = 0.8

// merit orders the readings of one stretch. A longer unit always scores more, since it takes in more
// of the changes, and its first copy matches for free. So most of that copy does not count, and twice
// the period must score a fifth more.
func (f *fit) merit() float64 {
	const freeShare = 0.75
	earned := max(float64(f.score)-freeShare*matchScore*float64(f.period()), 1)
	return earned / math.Sqrt(math.Sqrt(float64(f.period())))
}

// density is the merit of a base.
func (f *fit) density() float64 { return f.merit() / float64(f.bases) }

func byPlace(a, b *fit) int { return cmp.Or(a.from-b.from, a.to-b.to, a.period()-b.period()) }

// choose returns, by their places, the fits of a record that better ones do not mostly cover.
func (j *job) choose(record int, fits []*fit) []*fit {
	if len(fits) < 2 {
		return fits
	}
	all := fits[0].span
	for _, f := range fits {
		all = span{min(all.from, f.from), max(all.to, f.to)}
	}
	covered, lap := make(coverage.Bits, coverage.Words(all.length())), j.lap(record)
	slices.SortStableFunc(fits, func(a, b *fit) int { return cmp.Or(cmp.Compare(b.merit(), a.merit()), byPlace(a, b)) })
	kept := fits[:0]
	for _, f := range fits {
		own := 0
		for from, to := range covered.ClearRuns(f.from-all.from, f.to-all.from) {
			own += to - from
		}
		if float64(own) <= (1-mostCovered)*float64(f.bases) {
			continue
		}
		kept = append(kept, f)
		for _, shift := range []int{-lap, 0, lap} {
			taken := span{f.from + shift, f.to + shift}.within(all)
			covered.Set(taken.from-all.from, taken.to-all.from)
		}
	}
	slices.SortFunc(kept, byPlace)
	return kept
}

// A collector takes the chunks in order, and yields each array once no later one can overlap it.
type collector struct {
	*job
	yield   func(Array) error
	pending []*fit
	// No array may start before frontier, since those before it have been yielded.
	frontier int
}

func (c *collector) add(f *fitter, next chunk) error {
	for _, found := range next.fits {
		if found.isCut && slices.ContainsFunc(c.pending, found.isPartOf) {
			continue
		}
		if found.isCut {
			found = f.improve(next.record, found, span{c.frontier, 2 * dna.MaxPositions}, wholeRounds)
		}
		if c.isArray(found) && found.from < c.text.Start(next.record)+c.lap(next.record) {
			c.pending = append(c.pending, found)
		}
	}
	if err := f.aligner.ctx.Err(); err != nil {
		return err // Alignments may have been broken off.
	}
	switch {
	case next.to == c.searched(next.record).to:
		return c.flush(next.record, c.text.End(next.record))
	case c.given.IsCircle(next.record):
		return nil // An array at its end may cover one at its start.
	}
	return c.flush(next.record, next.to-c.margin)
}

// isPartOf reports whether a fit that was cut short is a piece of a whole one, or a worse reading of it.
func (f *fit) isPartOf(whole *fit) bool {
	isCovered := float64(f.within(whole.span).length()) > mostCovered*float64(f.bases)
	return isCovered && whole.to >= f.to-sampleReach(f.period()) && (arePeriodsAlike(f.period(), whole.period()) || whole.density() >= f.density())
}

// flush yields the arrays before the last place up to limit that none crosses.
func (c *collector) flush(record, limit int) error {
	slices.SortStableFunc(c.pending, byPlace)
	ready := len(c.pending)
	for i, f := range slices.Backward(c.pending) {
		if f.to > limit {
			ready, limit = i, min(limit, f.from)
		}
	}
	for _, f := range c.choose(record, c.pending[:ready]) {
		if err := c.yield(c.describe(record, f)); err != nil {
			return err
		}
	}
	c.pending, c.frontier = slices.Delete(c.pending, 0, ready), limit
	return nil
}
