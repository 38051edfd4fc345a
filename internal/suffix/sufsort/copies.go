package sufsort

import (
	"context"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/prefetch"
)

// This file is a short cut for near-identical genomes, and changes no result. There a
// tied group is most often the copies of one place, whose next anchors have consecutive
// ranks. So one member's look-up gives the order and the LCP values of them all.

// A link is all that the short cut needs of an anchor, in one word. From the top: its
// position, and the bases that it shares with the anchor ranked before it, leftwards and
// then rightwards. Both counts stop at their highest value.
type link uint64

const (
	leftBits  = 6
	rightBits = 64 - widestPosition - leftBits
	maxLeft   = 1<<leftBits - 1
	maxRight  = 1<<rightBits - 1
	// copyBatch is the number of look-ups whose cache misses overlap.
	copyBatch = 32
)

func (l link) position() int { return int(l >> (leftBits + rightBits)) }
func (l link) left() int     { return int(l >> rightBits & maxLeft) }
func (l link) right() int    { return int(l & maxRight) }

// manyTied reports whether a third of the anchors share their span with the one before.
// Links then save more time than it takes to make them.
func (r *anchorRanks) manyTied() bool {
	ties := 0
	for _, shared := range r.lcp {
		ties += int(min(shared/rankSpan, 1))
	}
	return ties > len(r.lcp)/3
}

// makeLinks lists the anchors by rank.
func (r *anchorRanks) makeLinks(ctx context.Context) error {
	order, positions, threads := r.order, r.positions, r.threads
	return parallel.Ranges(ctx, threads, len(order), 1<<14, func(_, first, end int) error {
		var batch [copyBatch]int
		previous := 0
		if first > 0 {
			previous = positions.At(int(order[first-1]))
		}
		for from := first; from < end; from += copyBatch {
			starts := batch[:min(copyBatch, end-from)]
			for i := range starts {
				starts[i] = positions.At(int(order[from+i]))
			}
			r.text.Prefetch(starts, -maxLeft/2)
			for i, p := range starts {
				left := dna.CommonSuffix(r.text, p, r.text, previous, maxLeft)
				right := min(r.lcp[from+i], maxRight)
				r.links[from+i] = (link(p)<<leftBits|link(left))<<rightBits | link(right)
				previous = p
			}
		}
		return nil
	})
}

// finishCopies finishes those of the groups that it can. members lists the groups, each
// of which has all the text's suffixes that start with its depth bases. It returns those
// that are left, in the memory of members.
func (r *anchorRanks) finishCopies(starts []int, lcp []uint32, members []int, depth int) (left []int) {
	var sizes, offsets, probes [copyBatch]int
	for left = members[:0]; len(members) > 0; {
		n := 0
		for rest := members; n < copyBatch && len(rest) > 0; n++ {
			sizes[n] = tieEnd(lcp, rest[0], depth) - rest[0]
			probes[n] = starts[rest[0]]
			rest = rest[sizes[n]:]
		}
		// A probe is the position of a group's first member, then its anchor's index, then its rank.
		r.numbering.Prefetch(probes[:n], 0)
		r.numbering.Prefetch(probes[:n], maxLeft+1)
		for i, p := range probes[:n] {
			offsets[i] = r.numbering.Ahead(p)
			probes[i] = r.numbering.Index(p)
		}
		prefetch.Each(r.rank, probes[:n], 0, 0)
		for i, index := range probes[:n] {
			// Past the last anchor any rank will do: the offset is then longer than a link reaches.
			probes[i] = int(r.rank[min(index, len(r.rank)-1)])
		}
		// A group's links lie on both sides of the probe's, mostly within two cache lines.
		prefetch.Each(r.links, probes[:n], -3, 0)
		prefetch.Each(r.links, probes[:n], 4, 0)
		for i, size := range sizes[:n] {
			first := members[0]
			group := anchoredGroup{starts[first:][:size], lcp[first:][:size], offsets[i]}
			finished := r.copyOrder(group, depth, probes[i])
			if !finished {
				left = append(left, members[:size]...)
			}
			members = members[size:]
		}
	}
	return left
}

// copyOrder finishes a group, given the rank of one member's anchor, if those of the others
// have the ranks around it. A neighbouring anchor belongs to a member if its link says that it
// agrees on all of the group's bases: offset to the left, and the rest of depth to the right.
func (r *anchorRanks) copyOrder(g anchoredGroup, depth, rank int) bool {
	joins := func(l link) bool { return min(l.left()-g.offset, l.right()+g.offset-depth) >= 0 }
	first := rank
	for first > 0 && joins(r.links[first]) {
		first--
	}
	for rank++; rank < first+len(g.starts); rank++ {
		if rank == len(r.links) || !joins(r.links[rank]) {
			return false
		}
	}
	links := r.links[first:][:len(g.starts)]
	g.starts[0] = links[0].position() - g.offset
	for i := 1; i < len(links); i++ {
		shared := uint32(links[i].right())
		if shared == maxRight {
			shared = r.lcp[first+i]
		}
		g.starts[i] = links[i].position() - g.offset
		g.lcp[i] = uint32(g.offset) + shared
	}
	return true
}
