package align

import (
	"cmp"
	"context"
	"slices"

	"github.com/sufseq/sufseq/align/internal/band"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
)

// rank sorts chains, the best first. The copies of a repeat differ in a few bases, which seeds
// alone do not tell apart, so a chain's score gains the bases beside its seeds that match too.
func (j *job) rank(ctx context.Context, chains []chain) error {
	const chainsPerTask = 256
	err := parallel.Ranges(ctx, j.opts.Threads, len(chains), chainsPerTask, func(_, from, to int) error {
		for i := from; i < to; i++ {
			chains[i].score += j.unseededScore(chains[i].seeds)
		}
		return nil
	})
	slices.SortFunc(chains, func(a, b chain) int {
		return cmp.Or(b.score-a.score, a.seeds[0].Ref-b.seeds[0].Ref, a.seeds[0].Query-b.seeds[0].Query)
	})
	return err
}

// unseededScore estimates what the bases between and beyond seeds add, without gaps.
func (j *job) unseededScore(seeds path) int {
	outside := func(leftward bool) int {
		box := beyond(seeds, leftward)
		box.RefLength, box.QueryLength = j.rankedFlank, j.rankedFlank
		gain, _ := j.gaplessGain(j.walled(box))
		return gain
	}
	score := outside(true) + outside(false)
	for i, seed := range seeds[1:] {
		box := boxBetween(seeds[i], seed)
		gain, taken := j.gaplessGain(box)
		rest := band.Box{Ref: seed.Ref, Query: seed.Query, RefLength: box.RefLength - taken, QueryLength: box.QueryLength - taken, Leftward: true}
		more, _ := j.gaplessGain(rest)
		score += gain + more
	}
	return score
}

// walled cuts box short at the ends of the texts.
func (t texts) walled(box band.Box) band.Box {
	if box.Leftward {
		box.RefLength, box.QueryLength = min(box.RefLength, box.Ref), min(box.QueryLength, box.Query)
	} else {
		box.RefLength, box.QueryLength = min(box.RefLength, t.ref.Len()-box.Ref), min(box.QueryLength, t.query.Len()-box.Query)
	}
	return box
}

// gaplessGain returns the best score of the first columns of box, and their number. It stops at
// a break, and soon after the bases stop matching.
func (t texts) gaplessGain(box band.Box) (best, columns int) {
	length := min(box.RefLength, box.QueryLength)
	for offset, score := 0, 0; offset < length && score > best-t.rankingDrop; offset, score = offset+1, score+band.Mismatch {
		var same, next int
		if box.Leftward {
			same = dna.CommonSuffix(t.ref, box.Ref-offset, t.query, box.Query-offset, length-offset)
			next = -offset - same - 1
		} else {
			same = dna.CommonPrefix(t.ref, box.Ref+offset, t.query, box.Query+offset, length-offset)
			next = offset + same
		}
		offset, score = offset+same, score+band.Match*same
		if score > best {
			best, columns = score, offset
		}
		if t.hasBreak(box.Ref+next, box.Query+next) {
			break
		}
	}
	return best, columns
}
