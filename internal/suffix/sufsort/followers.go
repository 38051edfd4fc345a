package sufsort

import (
	"context"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/prefetch"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
)

// In near-identical genomes most suffixes need no sorting. Let two anchors of consecutive ranks
// agree on their span, and on some bases to the left. Then the two suffixes that start equally far
// into those bases are neighbours too: a suffix between them would have the same anchor, with a
// rank between theirs. The second is a follower. Only the other suffixes, the leaders, go into
// buckets, and each brings its followers along from the anchors' order.

// A link is what that takes of an anchor, in one word. From the top: its position; its reach, which
// is the number of followers that start at it and just before it; and its LCP value. The last two
// stop at their highest value.
type link uint64

const (
	reachFieldBits = 6
	lcpFieldBits   = 64 - widestPosition - reachFieldBits
	maxReach       = 1<<reachFieldBits - 1
	maxLinkLCP     = 1<<lcpFieldBits - 1
	// linkBatch is the number of look-ups whose cache misses overlap.
	linkBatch = 16
	// offsetBits hold the distance to an anchor, up to 64.
	offsetBits = 7
)

func newLink(position, reach int, lcp uint32) link {
	return (link(position)<<reachFieldBits|link(reach))<<lcpFieldBits | link(min(lcp, maxLinkLCP))
}

func (l link) position() int { return int(l >> (reachFieldBits + lcpFieldBits)) }
func (l link) reach() int    { return int(l >> lcpFieldBits & maxReach) }
func (l link) lcp() uint32   { return uint32(l & maxLinkLCP) }

// manyTied reports whether a third of the anchors share their span with the one before.
// Leaving the followers out then saves more time than it takes to find them.
func (r *anchorRanks) manyTied() bool {
	ties := 0
	for _, shared := range r.lcp {
		ties += int(min(shared/rankSpan, 1))
	}
	return ties > len(r.lcp)/3
}

// makeLinks lists the anchors by rank. The links of those without followers stay 0.
func (r *anchorRanks) makeLinks(ctx context.Context) error {
	order, positions := r.order, r.positions
	return parallel.Ranges(ctx, r.threads, len(order), 1<<14, func(_, first, end int) error {
		var batch [linkBatch]int
		previous := positions.At(int(order[max(first-1, 0)]))
		for from := first; from < end; from += linkBatch {
			starts := batch[:min(linkBatch, end-from)]
			for i := range starts {
				starts[i] = positions.At(int(order[from+i]))
			}
			r.text.Prefetch(starts, -maxReach/2)
			for i, p := range starts {
				if shared := r.lcp[from+i]; shared >= rankSpan {
					left := dna.CommonSuffix(r.text, p, r.text, previous, maxReach-1)
					r.links[from+i] = newLink(p, left+1, shared)
				}
				previous = p
			}
		}
		return nil
	})
}

// findLeaders returns the suffixes that are no followers of their next anchor.
func (r *anchorRanks) findLeaders(ctx context.Context) (*anchor.Set, error) {
	return anchor.Choose(ctx, r.text, r.threads, func(words []uint64, start int) {
		anchor.Mark(words, r.text, start, anchor.Shape{})
		end := min(start+64*len(words), r.text.Len())
		// undecided is the first position whose next anchor is yet to come.
		undecided := start
		for index := r.numbering.Index(start); index < len(r.rank) && undecided < end; index++ {
			p := r.positions.At(index)
			firstFollower := max(p+1-r.links[r.rank[index]].reach(), undecided)
			undecided = min(p+1, end)
			anchor.Clear(words, firstFollower-start, undecided-start)
		}
	})
}

// addFollowers fills starts and lcp with a bucket's sorted leaders, each with its followers. The
// leaders' LCP values among themselves lie at the end of lcp. scratch has a word for each leader.
func (r *anchorRanks) addFollowers(starts []int, lcp []uint32, leaders, scratch []int) {
	nextAnchors := r.findNextAnchors(leaders, scratch)
	leaderLCP, links := lcp[len(lcp)-len(leaders):], r.links
	// lastRank is that of the anchor of the last suffix that was filled in.
	filled, lastRank := 0, 0
	for i, p := range leaders {
		if i%linkBatch == 0 {
			prefetch.Each(links, batchAfter(nextAnchors, i), 1<<offsetBits, offsetBits)
		}
		rank, offset, shared := nextAnchors[i]>>offsetBits, nextAnchors[i]&(1<<offsetBits-1), leaderLCP[i]
		if int(shared) >= offset+rankSpan && offset < maxReach && i > 0 {
			// It has the anchor of the leader before it, and may share more with the last follower.
			shared = uint32(offset) + r.least.Min(lastRank+1, rank+1)
		}
		starts[filled], lcp[filled] = p, shared
		filled++
		for ; links[rank+1].reach() > offset; rank++ {
			next := links[rank+1]
			shared = next.lcp()
			if shared == maxLinkLCP {
				shared = r.lcp[rank+1]
			}
			starts[filled], lcp[filled] = next.position()-offset, uint32(offset)+shared
			filled++
		}
		lastRank = rank
	}
}

// findNextAnchors returns the rank of each suffix's next anchor, above offsetBits for its distance. If
// none is near, that is past any reach, and the rank does not matter.
func (r *anchorRanks) findNextAnchors(starts, scratch []int) (anchors []int) {
	numbering, rank := r.numbering, r.rank
	anchors = scratch[:len(starts)]
	for i, p := range starts {
		if i%linkBatch == 0 {
			numbering.Prefetch(batchAfter(starts, i), 0)
		}
		anchors[i] = min(numbering.Index(p), len(rank)-1)<<offsetBits | numbering.Ahead(p)
	}
	for i, byIndex := range anchors {
		anchors[i] = int(rank[byIndex>>offsetBits])<<offsetBits | byIndex&(1<<offsetBits-1)
	}
	return anchors
}

// batchAfter returns the batch that follows the one from i on.
func batchAfter(all []int, i int) []int {
	return all[min(i+linkBatch, len(all)):min(i+2*linkBatch, len(all))]
}
