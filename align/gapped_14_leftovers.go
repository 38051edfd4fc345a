package align

import (
	"cmp"
	"slices"
	"sort"

	"github.com/sufseq/sufseq/align/internal/band"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
)

// otherCopies are the long seeds that are no part of an alignment. Each shows that one of the
// genomes has its bases more than once.
type otherCopies struct {
	// inRef and inQuery are their positions, merged. Those of the query are on its forward strand.
	inRef, inQuery spans
	whole          seedSpans
}

// findOtherCopies sorts pieces by the reference, and sets seeds against them.
func (j *job) findOtherCopies(seeds []block, pieces []piece) (o otherCopies) {
	const seedsPerTask = 1 << 12
	slices.SortFunc(pieces, func(a, b piece) int { return cmp.Compare(a.path[0].Ref, b.path[0].Ref) })
	tasks := (len(seeds) + seedsPerTask - 1) / seedsPerTask
	inRef, inQuery, others := make([]spans, tasks), make([]spans, tasks), make([][]block, tasks)
	parallel.Split(j.opts.Threads, len(seeds), seedsPerTask, func(from, to int) {
		task := from / seedsPerTask
		inRef[task], inQuery[task], others[task] = j.outsidePieces(seeds[from:to], pieces)
	})
	parallel.Together(min(j.opts.Threads, tasks),
		func() { o.whole = j.spansOf(slices.Concat(others...)) },
		func() { o.inRef = slices.Concat(inRef...).merged() },
		func() { o.inQuery = slices.Concat(inQuery...).merged() })
	return o
}

// outsidePieces returns the parts of seeds that are in no piece, as in otherCopies, and the seeds that have one.
func (t texts) outsidePieces(seeds []block, pieces []piece) (inRef, inQuery spans, others []block) {
	var aligned spans
	for _, seed := range seeds {
		aligned = appendAligned(aligned[:0], seed, pieces)
		before := len(inRef)
		for s := range aligned.outside(span{seed.Ref, seed.RefEnd()}) {
			if s.length() >= t.leastRepeat {
				inRef = append(inRef, s)
				inQuery = append(inQuery, span{s.from - seed.Diagonal(), s.to - seed.Diagonal()})
			}
		}
		if len(inRef) > before {
			others = append(others, seed)
		}
	}
	return inRef.merged(), t.onForwardStrand(inQuery), others
}

// appendAligned appends, in order, the blocks of pieces that share columns with a seed, as spans of
// the reference. pieces ascend in the reference.
func appendAligned(aligned spans, seed block, pieces []piece) spans {
	first := sort.Search(len(pieces), func(i int) bool { return pieces[i].last().RefEnd() > seed.Ref })
	for _, p := range pieces[first:] {
		if p.path[0].Ref >= seed.RefEnd() {
			break
		}
		i := sort.Search(len(p.path), func(i int) bool { return p.path[i].RefEnd() > seed.Ref })
		for ; i < len(p.path) && p.path[i].Ref < seed.RefEnd(); i++ {
			if b := p.path[i]; b.Diagonal() == seed.Diagonal() {
				aligned = append(aligned, span{b.Ref, b.RefEnd()})
			}
		}
	}
	return aligned
}

// isLeftover reports whether a piece's differences are those between two copies of a repeat, which
// were paired only because their own partners are missing or taken. That is so if all its bases in
// either genome have one exact partner elsewhere, if its mismatches are swaps, or if it is a contig's
// overhang or too short to tell one copy from another.
func (t texts) isLeftover(p piece, others otherCopies, refRepeats spans) bool {
	inRef, inQuery := p.refSpan(), t.forwardSpan(p.querySpan())
	if inRef.length() > t.longestLeftover || len(p.path) == 1 && t.alignmentOf(p).Mismatches == 0 {
		return false
	}
	if others.whole.inRef.oneHolds(inRef) || others.whole.inQuery.oneHolds(inQuery) || t.hasMostlySwaps(p.path, others.whole) {
		return true
	}
	isRepeat := t.isUnanchored(inRef, refRepeats) || t.isUnanchored(inRef, others.inRef) || t.isUnanchored(inQuery, others.inQuery)
	return isRepeat && (inRef.length() < t.contigOverlap || t.isOverhang(p.path))
}

// hasMostlySwaps reports whether p has mismatches, and half of them or more are swaps.
func (t texts) hasMostlySwaps(p path, others seedSpans) bool {
	mismatches, swaps := 0, 0
	for _, b := range p {
		for offset := range t.differences(b) {
			mismatches++
			if t.isSwap(boxBetween(part(b, 0, offset), part(b, offset+1, b.Length)), others) {
				swaps++
			}
		}
	}
	return swaps > 0 && 2*swaps >= mismatches
}

// isUnanchored reports whether s lies mostly in repeats, and has no long stretch outside them.
func (t *thresholds) isUnanchored(s span, repeats spans) bool {
	for unique := range repeats.outside(s) {
		if unique.length() >= t.leastAnchor {
			return false
		}
	}
	return repeats.coverMostOf(s, t.repeatMargin)
}

// isOverhang reports whether p lies near a contig's end, and both genomes go on beyond its other
// end. Contigs end inside repeats, so such a breakpoint is far likelier the aligner's than real.
func (t texts) isOverhang(p path) bool {
	before, after := t.toContigEnd(beyond(p, true)), t.toContigEnd(beyond(p, false))
	return max(before, after) >= t.contigOverlap && min(before, after) < t.overhang
}

// toContigEnd returns the bases from the start of box to the next break in either genome, up to overhang.
func (t texts) toContigEnd(box band.Box) int {
	distance := func(text *dna.Text, p int) int {
		if box.Leftward {
			return dna.CommonSuffix(text, p, text, p, t.overhang)
		}
		return text.CommonPrefix(p, p, t.overhang)
	}
	return min(distance(t.ref, box.Ref), distance(t.query, box.Query))
}
