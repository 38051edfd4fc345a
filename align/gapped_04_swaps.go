package align

import (
	"slices"

	"github.com/sufseq/sufseq/align/internal/band"
	"github.com/sufseq/sufseq/internal/job/parallel"
)

// A swap is a difference at which both genomes match exactly somewhere else. A new mutation is in no
// other copy, so a swap tells that two copies of a repeat, which both genomes have, were paired crosswise.

// seedSpans are the outermost spans of some seeds. Those of the query are on its forward strand.
type seedSpans struct{ inRef, inQuery spans }

func (t texts) spansOf(seeds []block) seedSpans {
	inRef, inQuery := make(spans, len(seeds)), make(spans, len(seeds))
	for i, seed := range seeds {
		inRef[i], inQuery[i] = span{seed.Ref, seed.RefEnd()}, t.forwardSpan(span{seed.Query, seed.QueryEnd()})
	}
	return seedSpans{inRef.outermost(), inQuery.outermost()}
}

// isSwap reports whether a seed runs right through each side of a box that holds a difference. A
// bare gap is none: in a microsatellite, the seeds on its two sides run through it.
func (t texts) isSwap(box band.Box, seeds seedSpans) bool {
	if box.RefLength == 0 || box.QueryLength == 0 {
		return false
	}
	inRef, inQuery := span{box.Ref, box.Ref + box.RefLength}, span{box.Query, box.Query + box.QueryLength}
	return seeds.inRef.oneHolds(inRef.widened(t.seedOverlap)) && seeds.inQuery.oneHolds(t.forwardSpan(inQuery).widened(t.seedOverlap))
}

// cutAtSwaps cuts the chains that are full of swaps at each of them. By their length alone, two copies
// of a repeat would beat their true partners, which the ends of contigs cut short.
func (j *job) cutAtSwaps(chains []chain, all seedSpans) []chain {
	const chainsPerTask = 1024
	cut := make([][]chain, (len(chains)+chainsPerTask-1)/chainsPerTask)
	parallel.Split(j.opts.Threads, len(chains), chainsPerTask, func(from, to int) {
		cut[from/chainsPerTask] = j.cutEach(chains[from:to], all)
	})
	return slices.Concat(cut...)
}

func (t texts) cutEach(chains []chain, all seedSpans) (cut []chain) {
	var ends []int
	for _, c := range chains {
		ends = ends[:0]
		for i := 1; i < len(c.seeds); i++ {
			if t.isSwap(boxBetween(c.seeds[i-1], c.seeds[i]), all) {
				ends = append(ends, i)
			}
		}
		if len(ends)*t.basesPerSwap < c.score {
			cut = append(cut, c)
			continue
		}
		first := 0
		for _, end := range append(ends, len(c.seeds)) {
			cut = append(cut, chain{c.seeds[first:end], t.chainScore(c.seeds[first:end])})
			first = end
		}
	}
	return cut
}
