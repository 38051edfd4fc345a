package align

import (
	"slices"

	"github.com/sufseq/sufseq/align/internal/band"
	"github.com/sufseq/sufseq/internal/dna"
)

// polish moves the gaps of p leftmost, in place, and returns its pieces: the stretches that have
// no structural gap, no deep drop of the score, and no end that it would pay to trim.
func (t texts) polish(p path) []piece {
	p = t.leftmost(p)
	c := cutter{path: p, thresholds: t.thresholds}
	c.bonus = t.bonusAt(p[0].Ref, p[0].Query, -1)
	c.score = c.bonus
	for i, b := range p {
		if i > 0 {
			c.passGap(i)
		}
		done := 0
		for offset := range t.differences(b) {
			c.gain(band.Match*(offset-done), column{i, offset})
			done = offset + 1
			c.lose(t.columnScore(b.Ref+offset, b.Query+offset), column{i, done})
		}
		c.gain(band.Match*(b.Length-done), column{i, b.Length})
	}
	end := column{len(p) - 1, p.last().Length}
	if bonus := t.bonusAt(p.last().RefEnd()-1, p.last().QueryEnd()-1, +1); bonus > 0 && c.score+bonus > c.best {
		c.peak = end
	}
	c.cut(end)
	return c.pieces
}

// bonusAt returns what a path gains by having the given column for its outermost one. outward is
// the step from there away from the path.
func (t texts) bonusAt(ref, query, outward int) int {
	refEnds, queryEnds := t.ref.Symbol(ref+outward) == dna.Break, t.query.Symbol(query+outward) == dna.Break
	switch {
	case t.columnScore(ref, query) != band.Match:
		return 0
	case refEnds && queryEnds:
		return t.bothEndsBonus
	case refEnds || queryEnds:
		return t.endBonus
	}
	return 0
}

func (t texts) startsAtBreak(p path) bool { return t.hasBreak(p[0].Ref-1, p[0].Query-1) }
func (t texts) endsAtBreak(p path) bool   { return t.hasBreak(p.last().RefEnd(), p.last().QueryEnd()) }

// leftmost rewrites p so that one gap lies between any two blocks, as far left as it can without
// lowering the score. That is where VCF wants it. A gap that reaches another merges with it, and
// one that reaches the start is dropped.
func (t texts) leftmost(p path) path {
	done := p[:0]
	for _, b := range p {
		for len(done) > 0 {
			last := &done[len(done)-1]
			box := boxBetween(*last, b)
			last.Length += min(box.RefLength, box.QueryLength)
			if box.RefLength == box.QueryLength {
				b = part(b, -last.Length, b.Length)
				last.Length = 0
			}
			steps := t.slide(*last, b)
			b = part(b, -steps, b.Length)
			last.Length -= steps
			if last.Length > 0 {
				break
			}
			done = done[:len(done)-1]
			if box.RefLength == box.QueryLength {
				break
			}
		}
		done = append(done, b)
	}
	return done
}

// slide returns how far left the gap between two blocks scores best, and of equal places the furthest. It
// looks past a few worse ones, so that a tie is settled in one way wherever the seeds happened to lie.
func (t texts) slide(before, after block) (steps int) {
	gain, best := 0, 0
	for step := 1; step <= before.Length && gain >= best-t.slideDip; step++ {
		gain += t.columnScore(after.Ref-step, after.Query-step) - t.columnScore(before.RefEnd()-step, before.QueryEnd()-step)
		if gain >= best {
			best, steps = gain, step
		}
	}
	return steps
}

// A column is a place in a path: before the given offset of the given block.
type column struct{ block, offset int }

// cutter follows the score along a path, and cuts out each stretch from a low to the next peak.
type cutter struct {
	*thresholds
	path        path
	start, peak column
	// score is from start to here, and best to peak. Both include bonus.
	score, best, bonus int
	pieces             []piece
}

func (c *cutter) gain(points int, here column) {
	c.score += points
	if points > 0 && c.score > c.best {
		c.best, c.peak = c.score, here
	}
}

func (c *cutter) lose(points int, here column) {
	c.score += points
	if c.score <= 0 || c.score < c.best-c.mostDrop {
		c.cut(here)
	}
}

// passGap takes the gap before a block. Gaps count as one for as long as the score has not recovered
// between them, or a structural gap could pass as two short ones with chance matches between.
func (c *cutter) passGap(block int) {
	here, length := column{block, 0}, shift(c.path[block-1], c.path[block])
	if length >= structuralGap || c.best > 0 && shift(c.path[c.peak.block], c.path[block]) >= structuralGap {
		c.cut(here)
	} else {
		c.lose(max(band.GapScore(length), -c.gapCeiling), here)
	}
}

// cut keeps the stretch up to the peak, if there is one, and starts another.
func (c *cutter) cut(here column) {
	if c.best > 0 {
		p := slices.Clone(c.path[c.start.block : c.peak.block+1])
		p[len(p)-1].Length = c.peak.offset
		p[0] = part(p[0], c.start.offset, p[0].Length)
		c.pieces = append(c.pieces, piece{path: p, score: c.best - c.bonus})
	}
	c.start, c.score, c.best, c.bonus = here, 0, 0, 0
}
