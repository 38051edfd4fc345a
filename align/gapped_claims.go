package align

import (
	"iter"

	"github.com/sufseq/sufseq/align/internal/band"
	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// sharing names the genome, if any, whose bases may be in any number of alignments.
type sharing int

const (
	neitherShared sharing = iota
	refShared
	queryShared
)

// claims are the positions that no further alignment may take. The ends of records and long runs
// of breaks are always claimed, so no path crosses them. The query is claimed on both strands.
type claims struct {
	texts
	inRef, inQuery coverage.Bits
	shared         sharing
}

func (c *claims) plan(plan *memory.Plan, refPositions, queryPositions int) {
	memory.Array(plan, (*[]uint64)(&c.inRef), coverage.Words(refPositions))
	memory.Array(plan, (*[]uint64)(&c.inQuery), coverage.Words(queryPositions))
}

// reset leaves the claims of pieces alone.
func (c *claims) reset(pieces []piece, shared sharing) {
	c.shared = shared
	setWalls(c.inRef, c.ref)
	setWalls(c.inQuery, c.query)
	for _, p := range pieces {
		c.claim(p.path)
	}
}

func setWalls(bits coverage.Bits, text *dna.Text) {
	clear(bits)
	bits.Set(text.Len(), 64*len(bits))
	for record := range text.Records() {
		bits.Set(text.End(record), text.End(record)+1)
		if text.HasReverse() {
			end := text.Mirror(text.Start(record), 0)
			bits.Set(end, end+1)
		}
	}
	breaksFrom := 0
	wall := func(to int) {
		if to-breaksFrom >= structuralGap {
			bits.Set(breaksFrom, to)
		}
	}
	for start, end := range text.Stretches(0, text.Len()) {
		wall(start)
		breaksFrom = end
	}
	wall(text.Len())
}

// claim takes all positions from the start of p to its end, and release gives them back.
func (c *claims) claim(p path)   { c.mark(p, coverage.Bits.Set) }
func (c *claims) release(p path) { c.mark(p, coverage.Bits.Clear) }

func (c *claims) mark(p path, change func(bits coverage.Bits, from, to int)) {
	if ref := p.refSpan(); c.shared != refShared {
		change(c.inRef, ref.from, ref.to)
	}
	if query := p.querySpan(); c.shared != queryShared {
		change(c.inQuery, query.from, query.to)
		if c.query.HasReverse() {
			change(c.inQuery, c.query.Mirror(query.to, 0), c.query.Mirror(query.from, 0))
		}
	}
}

// room returns the part of box that is unclaimed from its start on.
func (c *claims) room(box band.Box) band.Box {
	measure := coverage.Bits.ClearAfter
	if box.Leftward {
		measure = coverage.Bits.ClearBefore
	}
	box.RefLength = measure(c.inRef, box.Ref, box.RefLength)
	box.QueryLength = measure(c.inQuery, box.Query, box.QueryLength)
	return box
}

func (c *claims) isFree(box band.Box) bool { return c.room(box) == box }

// freeParts yields the longest parts of b that are unclaimed in both texts.
func (c *claims) freeParts(b block) iter.Seq[block] {
	return func(yield func(block) bool) {
		for refFrom, refTo := range c.inRef.ClearRuns(b.Ref, b.RefEnd()) {
			for from, to := range c.inQuery.ClearRuns(refFrom-b.Diagonal(), refTo-b.Diagonal()) {
				if !yield(part(b, from-b.Query, to-b.Query)) {
					return
				}
			}
		}
	}
}

func unclaimedIn(bits coverage.Bits) int { return 64*len(bits) - bits.Count() }

// unclaimed returns the most bases that further alignments could take.
func (c *claims) unclaimed() int {
	inRef, inQuery := unclaimedIn(c.inRef), unclaimedIn(c.inQuery)
	if c.query.HasReverse() {
		inQuery /= 2
	}
	switch c.shared {
	case refShared:
		return inQuery
	case queryShared:
		return inRef
	}
	return min(inRef, inQuery)
}

// unclaimedQueryBases counts the unclaimed bases that lie in spans, on either strand.
func (c *claims) unclaimedQueryBases(all spans) (bases int) {
	for _, s := range c.onForwardStrand(all) {
		for from, to := range c.inQuery.ClearRuns(s.from, s.to) {
			if to-from >= c.leastRepetitive {
				bases += to - from
			}
		}
	}
	return bases
}
