package align

import (
	"context"
	"math"
	"slices"

	"github.com/sufseq/sufseq/align/internal/band"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
)

// extend returns the paths of cores with both ends extended, and claimed. All ends grow at once,
// into what was unclaimed before. Where two have taken the same bases, the earlier core keeps them.
func (j *job) extend(ctx context.Context, cores []piece) ([]path, error) {
	// Core i has its left extension at 2i and its right one at 2i+1.
	extensions := make([]path, 2*len(cores))
	err := parallel.Each(ctx, j.opts.Threads, len(extensions), func(worker, i int) (err error) {
		extensions[i], err = j.extendEnd(ctx, j.kernel(worker), beyond(cores[i/2].path, i%2 == 0), j.extensionDrop, math.MaxInt)
		return err
	})
	if err != nil {
		return nil, err
	}
	paths := make([]path, len(cores))
	for i, core := range cores {
		whole := slices.Concat(extensions[2*i], core.path, extensions[2*i+1])
		left, right := beyond(core.path, true), beyond(core.path, false)
		left.RefLength, left.QueryLength = left.Ref-whole[0].Ref, left.Query-whole[0].Query
		right.RefLength, right.QueryLength = whole.last().RefEnd()-right.Ref, whole.last().QueryEnd()-right.Query
		left, right = j.claims.room(left), j.claims.room(right)
		paths[i] = whole.within(
			span{left.Ref - left.RefLength, right.Ref + right.RefLength},
			span{left.Query - left.QueryLength, right.Query + right.QueryLength})
		j.claims.claim(paths[i])
	}
	return paths, nil
}

// beyond returns the largest box that the kernel takes, at one end of p.
func beyond(p path, leftward bool) band.Box {
	box := band.Box{Ref: p[0].Ref, Query: p[0].Query, RefLength: band.MaxLength, QueryLength: band.MaxLength, Leftward: leftward}
	if !leftward {
		box.Ref, box.Query = p.last().RefEnd(), p.last().QueryEnd()
	}
	return box
}

// within crops p, in place, to the columns that lie in both spans.
func (p path) within(ref, query span) path {
	for i, b := range p {
		p[i] = part(b, max(ref.from-b.Ref, query.from-b.Query, 0), min(ref.to-b.Ref, query.to-b.Query, b.Length))
	}
	return slices.DeleteFunc(p, func(b block) bool { return b.Length <= 0 })
}

// extendEnd returns the blocks that lead on from the start of box, in up to mostLegs boxes.
func (j *job) extendEnd(ctx context.Context, kernel *band.Aligner, box band.Box, drop, mostLegs int) (path, error) {
	var legs []path
	for len(legs) < mostLegs && ctx.Err() == nil {
		leg, _ := kernel.Extend(nil, j.claims.room(box), drop)
		if len(leg) == 0 {
			break
		}
		next := beyond(leg, box.Leftward)
		advanced := max(next.Ref-box.Ref, box.Ref-next.Ref)
		legs, box = append(legs, leg), next
		if advanced < band.MaxLength/2 {
			break
		}
	}
	legs = append(legs, j.reachEnd(kernel, j.claims.room(box)))
	if box.Leftward {
		slices.Reverse(legs)
		return j.realignGaps(kernel, slices.Concat(legs...)), ctx.Err()
	}
	return slices.Concat(legs...), ctx.Err()
}

// realignGaps aligns the bases around the gaps of p again, from left to right. The kernel breaks
// ties by the direction in which it reads, and a variant should not depend on that.
func (t *thresholds) realignGaps(kernel *band.Aligner, p path) (realigned path) {
	for i, b := range p {
		if i == 0 {
			realigned = path{b}
			continue
		}
		last := realigned.last()
		if i+1 < len(p) && b.Length < 2*t.seedOverlap && t.isInReach(last, p[i+1]) {
			continue
		}
		if t.isInReach(last, b) {
			realigned = t.alignThrough(kernel, realigned, b)
		} else {
			realigned = append(realigned, b)
		}
	}
	return realigned
}

func (t *thresholds) isInReach(a, b block) bool {
	return shift(a, b) < structuralGap && b.Ref-a.RefEnd() <= t.mostUnseeded
}

// reachEnd returns the best path to a record's end, if room has one near. Whether that is worth
// keeping is for polish to say.
func (j *job) reachEnd(kernel *band.Aligner, room band.Box) path {
	endsNear := func(text *dna.Text, p, length int) bool {
		if room.Leftward {
			return length <= j.nearEnd && text.Symbol(p-length-1) == dna.Break
		}
		return length <= j.nearEnd && text.Symbol(p+length) == dna.Break
	}
	wholeRef, wholeQuery := endsNear(j.ref, room.Ref, room.RefLength), endsNear(j.query, room.Query, room.QueryLength)
	shorter := min(room.RefLength, room.QueryLength)
	if shorter == 0 || !wholeRef && !wholeQuery {
		return nil
	}
	room.RefLength, room.QueryLength = min(room.RefLength, 2*j.nearEnd), min(room.QueryLength, 2*j.nearEnd)
	leg, _ := kernel.ToEdge(nil, room, wholeRef, wholeQuery)
	return leg
}
