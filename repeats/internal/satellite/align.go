package satellite

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
)

// The scores are the usual ones of Tandem Repeats Finder (Benson 1999).
const (
	matchScore = 2
	// penalty is for a mismatch, and for each base of a gap.
	penalty = 7
)

const (
	// widestBeam is how far below a row's best its other cells are followed: a gap of 14 bases.
	widestBeam = 100
	// mostLive bounds the cells that are followed, if many score alike.
	mostLive = 80
	// widestRow is those, the next one, and the deletions after it.
	widestRow = mostLive + 2 + widestBeam/penalty
	// deepestDip is the most that a score may fall before an alignment ends.
	deepestDip = 500
	// A long alignment goes in legs of legRows bases. The last legOverlap steps of one are aligned
	// again by the next, which knows what comes after them.
	legRows, legOverlap = 4096, 256

	alignerBytes = (legRows + 1) * (4*widestRow + 64)
)

// A step is a column of an alignment.
type step uint8

const (
	match step = iota
	mismatch
	// An insertion is a base of the text alone, and a deletion one of the unit.
	insertion
	deletion
)

// A course is an alignment that is to be made: of the text from a position on, with endless copies of a unit.
type course struct {
	// unit is in the order in which it is read, from its base number phase on.
	unit  []byte
	phase int
	// The text is read from from towards limit, on either side.
	from, limit int
	// credit is how far the score may fall below zero.
	credit int
}

// An extent is how far an alignment went.
type extent struct {
	bases, unitBases, score int
	// isCut says that it was stopped by its limit.
	isCut bool
}

// An aligner fills a table with a row for each base of the text, and a column for each base of the
// unit's copies. Only a beam of cells near each row's best is kept.
type aligner struct {
	ctx  context.Context //nolint:containedctx // It belongs to one call of Find.
	text *dna.Text
	// ring is the unit, repeated for a row's width beyond its end.
	ring   []byte
	period int
	beam   int32

	rows  []row
	cells []int32
	steps []step
}

// A row has the scores of the columns from first on.
type row struct {
	first  int
	scores []int32
	base   byte
}

func (r row) has(column int, score int32) bool {
	return column >= r.first && column-r.first < len(r.scores) && r.scores[column-r.first] == score
}

// extend finds the best alignment that starts as c says and ends anywhere, and shows visit its steps,
// a leg at a time. It is the best of all, unless that strays from the beam or dips too deep.
func (a *aligner) extend(c course, visit func([]step)) (total extent) {
	a.setUnit(c.unit)
	direction := 1
	if c.limit < c.from {
		direction = -1
	}
	for goesOn := true; goesOn; {
		from, phase := c.from+direction*total.bases, (c.phase+total.unitBases)%a.period
		room := direction * (c.limit - from)
		bestRow, isAlive := a.fill(from, direction, min(room, legRows), phase, c.credit+total.score)
		steps := a.trace(bestRow)
		total.isCut = isAlive && room <= legRows
		goesOn = isAlive && !total.isCut && bestRow > legRows/2 && a.ctx.Err() == nil
		if goesOn {
			steps = steps[:len(steps)-legOverlap]
		}
		total.add(steps)
		visit(steps)
	}
	return total
}

func (e *extent) add(steps []step) {
	var counts [deletion + 1]int
	for _, s := range steps {
		counts[s]++
	}
	e.bases += len(steps) - counts[deletion]
	e.unitBases += len(steps) - counts[insertion]
	e.score += matchScore*counts[match] - penalty*(len(steps)-counts[match])
}

func (a *aligner) setUnit(unit []byte) {
	a.period = len(unit)
	// Deletions lead from the best cell to any other base of the unit, so no better cell is further below.
	a.beam = int32(min(penalty*(a.period-1), widestBeam))
	a.ring = append(a.ring[:0], unit...)
	for len(a.ring) < a.period+widestRow {
		a.ring = append(a.ring, a.ring...)
	}
}

// fill computes the rows of so many bases, or until a break or too deep a dip, after which it is not
// alive. It returns the first row with the best score.
func (a *aligner) fill(from, direction, bases, phase, credit int) (bestRow int, isAlive bool) {
	free, lowest := a.cells, int32(-min(credit, deepestDip))
	free[0] = 0
	live := row{first: phase, scores: withDeletions(free[:1], max(-a.beam, lowest))}
	a.rows = append(a.rows[:0], live)
	if direction < 0 {
		from--
	}
	best := int32(0)
	for i := range bases {
		base := a.text.Symbol(from + direction*i)
		if base == dna.Break {
			return bestRow, false
		}
		free = free[len(a.rows[i].scores):]
		scores := free[:len(live.scores)+1]
		highest := fillRow(scores, live.scores, a.ring[uint32(live.first)%uint32(a.period):], base)
		if highest > best {
			best, bestRow, lowest = highest, i+1, max(lowest, highest-deepestDip)
		}
		if highest < lowest {
			return bestRow, false
		}
		floor := max(highest-a.beam, lowest)
		live.scores, live.base = withDeletions(scores, floor), base
		a.rows = append(a.rows, live)
		dropped, end := a.liveCells(live.scores, floor)
		live.first, live.scores = live.first+dropped, live.scores[dropped:end]
	}
	return bestRow, true
}

// fillRow computes scores, which has a cell more than the row above, and returns the highest.
func fillRow(scores, above []int32, unit []byte, base byte) (highest int32) {
	unit, rest := unit[:len(above)], scores[1:][:len(above)]
	// A cell is finished one turn late, when the one above it has been read.
	const never = -1 << 30
	byPairing, before := int32(never), int32(never)
	highest = never
	for i, up := range above {
		fromAbove := max(byPairing, up-penalty)
		before = max(fromAbove, before-penalty)
		scores[i], highest = before, max(highest, fromAbove)
		gain := int32(-penalty)
		if unit[i] == base {
			gain = matchScore
		}
		byPairing = up + gain
	}
	rest[len(rest)-1] = max(byPairing, before-penalty)
	return max(highest, byPairing)
}

// withDeletions appends the cells that deletions reach, down to a floor.
func withDeletions(scores []int32, floor int32) []int32 {
	for score := scores[len(scores)-1] - penalty; score >= floor; score -= penalty {
		scores = append(scores, score)
	}
	return scores
}

// liveCells leaves out the cells at a row's ends that lie below a floor, or that are no better than
// the same base of the unit in the next or the last copy.
func (a *aligner) liveCells(scores []int32, floor int32) (first, end int) {
	last, period := len(scores)-1, a.period
	for scores[first] < floor || first+period <= last && scores[first] <= scores[first+period] {
		first++
	}
	for scores[last] < floor || last-period >= first && scores[last] <= scores[last-period] {
		last--
	}
	for last-first >= mostLive {
		if scores[first] < scores[last] {
			first++
		} else {
			last--
		}
	}
	return first, last + 1
}

// trace returns the steps up to a row's best cell. Gaps lie as early as they can, so that the copies
// agree on where.
func (a *aligner) trace(last int) []step {
	a.steps = a.steps[:0]
	score := slices.Max(a.rows[last].scores)
	column := a.rows[last].first + slices.Index(a.rows[last].scores, score)
	for i := last; i > 0 || score < 0; {
		s := deletion
		if i > 0 {
			s = a.stepInto(i, column, score)
		}
		a.steps = append(a.steps, s)
		score += penalty
		if s == match {
			score -= penalty + matchScore
		}
		if s != deletion {
			i--
		}
		if s != insertion {
			column--
		}
	}
	slices.Reverse(a.steps)
	return a.steps
}

// stepInto returns the step by which a cell got its score.
func (a *aligner) stepInto(i, column int, score int32) step {
	above := a.rows[i-1]
	isSame := a.ring[uint32(column+a.period-1)%uint32(a.period)] == a.rows[i].base
	switch {
	case isSame && above.has(column-1, score-matchScore):
		return match
	case !isSame && above.has(column-1, score+penalty):
		return mismatch
	case above.has(column, score+penalty):
		return insertion
	}
	return deletion
}
