package align

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sufseq/sufseq/align/internal/band"
)

// Two pieces meet in one genome where the other has lost, gained or moved something. If a repeat
// lies there, either piece could take its bases, and the one that claimed first has, mismatches and
// all. So each end in turn is extended over its neighbour, as far as that raises their joint score.

// An axis is the genome along which pieces meet.
type axis bool

const (
	alongRef   axis = false
	alongQuery axis = true
)

// A tip is one end of a piece.
type tip struct {
	*piece
	// leftward says that it is the start of the path.
	leftward bool
}

// moveJunctions returns the pieces, which are claimed and one-to-one, with each junction at its best.
func (j *job) moveJunctions(ctx context.Context, pieces []piece) ([]piece, error) {
	moved := map[*piece]bool{}
	for _, along := range []axis{alongQuery, alongRef} {
		for _, junction := range j.findJunctions(pieces, along) {
			for side, mover := range junction {
				other := junction[1-side]
				if j.advance(ctx, mover, other, along) {
					moved[mover.piece], moved[other.piece] = true, true
				}
			}
		}
	}
	var stayed []piece
	var changed []path
	for i, p := range pieces {
		if !moved[&pieces[i]] {
			stayed = append(stayed, p)
		} else if len(p.path) > 0 {
			changed = append(changed, p.path)
		}
	}
	settled, err := j.settle(ctx, changed, j.isSignificant)
	return append(stayed, settled...), err
}

// spanAlong returns the forward positions of p in a genome.
func (t texts) spanAlong(p path, along axis) span {
	if along == alongRef {
		return p.refSpan()
	}
	return t.forwardSpan(p.querySpan())
}

// findJunctions returns the pairs of ends that face each other closely, within one record.
func (j *job) findJunctions(pieces []piece, along axis) (junctions [][2]tip) {
	var order []*piece
	for i := range pieces {
		if len(pieces[i].path) > 0 {
			order = append(order, &pieces[i])
		}
	}
	slices.SortFunc(order, func(a, b *piece) int {
		return cmp.Compare(j.spanAlong(a.path, along).from, j.spanAlong(b.path, along).from)
	})
	text := j.ref
	if along == alongQuery {
		text = j.query
	}
	runsBackwards := func(p *piece) bool { return along == alongQuery && p.path[0].Query >= j.query.ForwardLen() }
	for i := 1; i < len(order); i++ {
		a, b := order[i-1], order[i]
		hole := span{j.spanAlong(a.path, along).to, j.spanAlong(b.path, along).from}
		if hole.length() <= j.neighbourly && text.NextBreak(hole.from, hole.to) == hole.to {
			junctions = append(junctions, [2]tip{{a, runsBackwards(a)}, {b, !runsBackwards(b)}})
		}
	}
	return junctions
}

// advance extends mover over the bases of other if that pays, and reports whether it did. A piece
// that loses all its bases is left with an empty path.
func (j *job) advance(ctx context.Context, mover, other tip, along axis) bool {
	if len(mover.path) == 0 || len(other.path) == 0 {
		return false
	}
	if j.mayJoin(mover.path, other.path) || j.mayJoin(other.path, mover.path) {
		return false
	}
	j.claims.release(other.path)
	extension, taken := j.bestAdvance(ctx, mover, other, along)
	grown := slices.Concat(mover.path, extension)
	if mover.leftward {
		grown = slices.Concat(extension, mover.path)
	}
	shrunk := other.without(taken, along)
	hasMoved := len(extension) > 0 && (len(shrunk) == 0 || j.areApart(grown, shrunk))
	if hasMoved {
		mover.path, other.path = grown, shrunk
		j.claims.claim(grown)
	}
	if len(other.path) > 0 {
		j.claims.claim(other.path)
	}
	return hasMoved
}

func (t texts) areApart(a, b path) bool {
	return t.spanAlong(a, alongRef).within(t.spanAlong(b, alongRef)).length() <= 0 &&
		t.spanAlong(a, alongQuery).within(t.spanAlong(b, alongQuery)).length() <= 0
}

// bestAdvance returns the blocks by which mover should grow, and the bases along the axis that other
// then loses. Of equal places it takes the leftmost for pieces in line, as for any other gap.
func (j *job) bestAdvance(ctx context.Context, mover, other tip, along axis) (extension path, taken int) {
	own, others := j.spanAlong(mover.path, along), j.spanAlong(other.path, along)
	hole := max(own.from, others.from) - min(own.to, others.to)
	start := beyond(mover.path, mover.leftward)
	// An end mostly stops at once, so the reach starts small. It grows for as long as the repeat goes on.
	for legs := 1; ; legs *= 4 {
		extension, _ = j.extendEnd(ctx, j.kernel(0), start, j.junctionDrop, legs) // The next stage returns the error of ctx.
		if len(extension) == 0 {
			return nil, 0
		}
		reach := min(distanceTo(start, extension, along), hole+others.length())
		race := race{hole: hole, reach: reach}
		race.incurred = j.losses(start, extension, along, reach)
		race.spared = j.losses(beyond(other.path, other.leftward).Turned(), other.path, along, reach-hole)
		if mover.leftward && !other.leftward && j.areInLine(other.path, mover.path) {
			race.tieReach = hole + others.length() - 2*j.leastScore
		}
		distance, lastGain := race.run()
		if reach < legs*band.MaxLength/2 || lastGain < -j.mostDrop || reach > j.longestAdvance {
			return keepFirst(extension, start, distance, along), max(distance-hole, 0)
		}
	}
}

// areInLine reports whether b follows a in both genomes.
func (t texts) areInLine(a, b path) bool {
	box := boxBetween(a.last(), b[0])
	return box.RefLength >= 0 && box.QueryLength >= 0 &&
		recordStart(t.ref, b[0].Ref) <= a[0].Ref && recordStart(t.query, b[0].Query) <= a[0].Query
}

// mayJoin reports whether b follows a without a structural gap, which leaves nothing to place.
func (t texts) mayJoin(a, b path) bool {
	return shift(a.last(), b[0]) < structuralGap && t.areInLine(a, b)
}

// A loss is what a mismatch or a gap costs beside matches, and the bases up to its end along an axis.
type loss struct{ distance, points int }

// losses lists those of p that end within reach of the start of box, in the direction of box.
func (t texts) losses(box band.Box, p path, along axis, reach int) (all []loss) {
	// Each column of p lies beyond the start, so these are distances from it.
	depth := func(ref, query int) (inRef, inQuery int) {
		return max(ref-box.Ref, box.Ref-ref), max(query-box.Query, box.Query-query)
	}
	var refDone, queryDone int
	for i := range p {
		b := p[i]
		refNear, queryNear := depth(b.Ref, b.Query)
		if box.Leftward {
			b = p[len(p)-1-i]
			refNear, queryNear = depth(b.RefEnd(), b.QueryEnd())
		}
		near := along.choose(refNear, queryNear)
		if refGap, queryGap := refNear-refDone, queryNear-queryDone; refGap+queryGap > 0 {
			all = append(all, loss{near, band.Match*along.choose(refGap, queryGap) - band.GapScore(refGap+queryGap)})
		}
		if near >= reach {
			break
		}
		refDone, queryDone = refNear+b.Length, queryNear+b.Length
		all = t.appendMismatches(all, b, near, reach, box.Leftward)
	}
	return all
}

// appendMismatches appends the losses of a block that starts near along the way, up to reach.
func (t texts) appendMismatches(all []loss, b block, near, reach int, leftward bool) []loss {
	first, columns := len(all), min(b.Length, reach-near)
	if leftward {
		b = part(b, b.Length-columns, b.Length)
	}
	b.Length = columns
	for offset := range t.differences(b) {
		distance := near + offset + 1
		if leftward {
			distance = near + columns - offset
		}
		all = append(all, loss{distance, band.Match - t.columnScore(b.Ref+offset, b.Query+offset)})
	}
	if leftward {
		slices.Reverse(all[first:])
	}
	return all
}

func (a axis) choose(inRef, inQuery int) int {
	if a == alongRef {
		return inRef
	}
	return inQuery
}

// A race sets an extension against the piece that it would displace, which starts hole bases on.
type race struct {
	hole, reach int
	// incurred are the losses of the extension, and spared those of the piece, from its own start.
	incurred, spared []loss
	// Up to tieReach, the furthest of equal places wins. Beyond it the nearest does.
	tieReach int
}

// run returns the distance at which the extension has gained most, and its gain at the last.
func (r race) run() (bestDistance, gain int) {
	best := 0
	for distance := 1; distance <= r.reach; distance++ {
		if distance <= r.hole {
			gain += band.Match
		}
		for ; len(r.incurred) > 0 && r.incurred[0].distance <= distance; r.incurred = r.incurred[1:] {
			gain -= r.incurred[0].points
		}
		for ; len(r.spared) > 0 && r.hole+r.spared[0].distance <= distance; r.spared = r.spared[1:] {
			gain += r.spared[0].points
		}
		if gain > best || gain == best && distance <= r.tieReach {
			best, bestDistance = gain, distance
		}
	}
	return bestDistance, gain
}

// distanceTo returns the bases along an axis from the start of box to the far end of p.
func distanceTo(box band.Box, p path, along axis) int {
	end := beyond(p, box.Leftward)
	distance := along.choose(end.Ref-box.Ref, end.Query-box.Query)
	return max(distance, -distance)
}

// keepFirst crops p, in place, to the columns within a distance of the start of box.
func keepFirst(p path, box band.Box, distance int, along axis) path {
	return p.withinAlong(span{along.choose(box.Ref, box.Query), along.choose(box.Ref, box.Query)}.widened(distance), along)
}

// without returns a copy of the path, less so many bases at the tip.
func (t tip) without(bases int, along axis) path {
	kept := t.refSpan()
	if along == alongQuery {
		kept = t.querySpan()
	}
	if t.leftward {
		kept.from += bases
	} else {
		kept.to -= bases
	}
	return slices.Clone(t.path).withinAlong(kept, along)
}

func (p path) withinAlong(kept span, along axis) path {
	everywhere := span{0, math.MaxInt / 2}
	if along == alongRef {
		return p.within(kept, everywhere)
	}
	return p.within(everywhere, kept)
}
