package align

import (
	"slices"

	"github.com/sufseq/sufseq/internal/search/band"
)

const (
	// mostDrop is how far the score may fall within an alignment. About so many unlike bases
	// in a row end it.
	mostDrop = 80
	// gapCeiling is the most that one gap counts towards that: it is one event, however long.
	gapCeiling = 30
	// endBonus is for reaching the end of a record. It pays for two changes there.
	endBonus = 8
)

// polish moves the gaps of p leftmost, in place, and returns its pieces: the stretches that have
// no structural gap, no deep drop of the score, and no end that it would pay to trim.
func (t texts) polish(p path) []piece {
	p = t.leftmost(p)
	c := cutter{path: p}
	if t.startsAtBreak(p) {
		c.score, c.bonus = endBonus, endBonus
	}
	for i, b := range p {
		if i > 0 {
			c.passGap(shift(p[i-1], b), column{i, 0})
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
	if t.endsAtBreak(p) && c.score+endBonus >= c.best {
		c.peak = end
	}
	c.cut(end)
	return c.pieces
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
	const deepestDip = 3 * (band.Match - band.Mismatch)
	gain, best := 0, 0
	for step := 1; step <= before.Length && gain >= best-deepestDip; step++ {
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
	if c.score <= 0 || c.score < c.best-mostDrop {
		c.cut(here)
	}
}

func (c *cutter) passGap(length int, here column) {
	if length >= structuralGap {
		c.cut(here)
	} else {
		c.lose(max(band.GapScore(length), -gapCeiling), here)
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
