package sufsort

import (
	"context"
	"errors"
	"math"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/prefetch"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
	"github.com/sufseq/sufseq/internal/suffix/rmq"
)

// rankSpan trades the number of anchors against the depth to which a tied group
// is sorted by keys before it shares one.
const rankSpan = 48

var rankShape = anchor.ForSpan(rankSpan)

// anchorRanks is the suffix and LCP arrays of the anchors alone.
//
// findAnchors leaves out the spans with a short period: a run of one letter would otherwise be
// all anchors. Each such span is followed, within its period, by another of the
// same run or by a true anchor. So a stretch without anchors is one tandem run.
type anchorRanks struct {
	text    *dna.Text
	threads int
	// anchors is given up once they are ranked; numbering stays.
	anchors   *anchor.Set
	numbering anchor.Numbering
	buckets   *buckets
	// rank is by an anchor's index in text order, and lcp by its rank.
	rank, lcp []uint32
	least     rmq.Table
	// links, by rank and with a last one that is 0, and leaders are there only if they pay and
	// fit; see followers.go.
	links    []link
	leaders  *anchor.Set
	linkPlan memory.Plan

	// The rest is needed only while ranking. order has the anchors' indexes by rank, and
	// positions their positions by index.
	order                                       []uint32
	positions                                   Numbers
	naming                                      *pass
	doublingWords                               *memory.Scratch[uint64]
	rankingStage, doublingStage, positionsStage *memory.Plan
}

// findAnchors does the part of ranking that takes little time and memory, and
// tells what the rest will need.
func findAnchors(ctx context.Context, text *dna.Text, threads int) (_ *anchorRanks, err error) {
	anchors, err := anchor.Find(ctx, text, rankShape, threads)
	if err != nil {
		return nil, err
	}
	r := &anchorRanks{text: text, threads: threads, anchors: anchors}
	defer func() {
		if err != nil {
			r.free()
		}
	}()
	err = parallel.Ranges(ctx, threads, text.Len(), 1<<18, func(_, from, to int) error {
		for p := range anchors.Between(from, to) {
			if period := shortPeriod(text, p); period > 0 {
				// Every span within the run has its period.
				runEnd := p + period + text.CommonPrefix(p, p+period, to-p+rankSpan)
				anchors.Remove(p, min(runEnd-rankSpan+1, to))
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	r.buckets, err = countBuckets(ctx, text, anchors, 0, threads)
	if err != nil {
		return nil, err
	}
	if r.buckets.suffixes > anchor.MaxNumbered {
		return nil, errors.New("the input is too long for so many tandem repeats: it has more than 2^32 anchors")
	}
	return r, nil
}

// free releases what is in no plan of the caller's.
func (r *anchorRanks) free() {
	r.anchors.Free()
	r.linkPlan.Free()
	if r.leaders != nil {
		r.leaders.Free()
	}
}

// plan states the memory of the finished ranks, and in a stage what it takes to make them.
func (r *anchorRanks) plan(ctx context.Context, plan *memory.Plan) {
	count := r.buckets.suffixes
	plan.Allow(r.buckets.tableBytes())
	r.numbering.Plan(plan, r.anchors)
	memory.Array(plan, &r.rank, count)
	memory.Array(plan, &r.lcp, count)
	r.least.Plan(plan, count)
	memory.Array(&r.linkPlan, &r.links, count+1)

	r.rankingStage = plan.Stage()
	memory.Array(r.rankingStage, &r.order, count)
	r.naming = planPass(r.rankingStage.Stage(), r.buckets, Job{Threads: r.threads, Visit: r.name})
	// A part that is doubled holds the usual size of anchors, and the rest of its last group.
	r.doublingStage = r.rankingStage.Stage()
	inParts := r.threads*r.buckets.usualSize + r.buckets.largest(r.threads)
	r.doublingWords = memory.WorkerArrays[uint64](r.doublingStage, r.threads, 2*inParts, math.MaxInt)
	r.positionsStage = r.rankingStage.Stage()
	r.positions.Plan(ctx, r.positionsStage, count, r.text.Len())
}

func (r *anchorRanks) span() int { return r.anchors.Shape().Span() }

// sortAnchors fills in order, positions, rank and lcp. It leaves the ranking stage open, and returns
// the bytes that are to spare beside that.
func (r *anchorRanks) sortAnchors(ctx context.Context, spare int64) (left int64, err error) {
	spare = r.rankingStage.Open(spare)
	r.numbering.Fill(r.anchors, r.threads)
	if err := r.naming.run(ctx, "sorting anchors", spare, settings{text: r.text, ranks: r, naming: true}); err != nil {
		return 0, err
	}
	if err := r.double(ctx, spare); err != nil {
		return 0, err
	}
	spare = r.positionsStage.Open(spare)
	if err := r.listPositions(ctx); err != nil {
		return 0, err
	}
	return spare, r.kasai(ctx)
}

// rankAll prepares the anchors to finish the groups of all. If that has every suffix, it may keep some
// of the spare bytes to tell leaders from followers. It returns those that it leaves.
func (r *anchorRanks) rankAll(ctx context.Context, spare int64, all *buckets) (left int64, err error) {
	defer r.rankingStage.Free()
	whileRanking, err := r.sortAnchors(ctx, spare)
	if err != nil {
		return 0, err
	}
	r.anchors.Free()
	r.least.Fill(r.lcp, r.threads)
	// The set of leaders takes the place of the anchors', but its buckets are counted anew.
	need := r.linkPlan.Bytes() + all.tableBytes()
	if all.subset != nil || need > whileRanking || !r.manyTied() {
		return spare, nil
	}
	took := whileRanking - r.linkPlan.Open(whileRanking-need)
	if err := r.makeLinks(ctx); err != nil {
		return 0, err
	}
	r.leaders, err = r.findLeaders(ctx)
	return spare - took, err
}

// name takes in a block of anchors that are sorted as far as their next anchor. Those that
// are tied share the rank of their group's first.
func (r *anchorRanks) name(_ int, block Block) error {
	copy(r.lcp[block.Rank:], block.LCP)
	groupRank := block.Rank
	for from := 0; from < len(block.Starts); from += lookAhead {
		rest := block.Starts[from:]
		part := rest[:min(lookAhead, len(rest))]
		r.numbering.Prefetch(rest[len(part):min(2*lookAhead, len(rest))], 0)
		for i, p := range part {
			part[i] = r.numbering.Index(p)
		}
		prefetch.Each(r.rank, part, 0, 0)
		for i, index := range part {
			rank := block.Rank + from + i
			if block.LCP[from+i] != tied {
				groupRank = rank
			}
			r.order[rank] = uint32(index)
			r.rank[index] = uint32(groupRank)
		}
	}
	return nil
}

// listPositions writes the position of each anchor, in text order.
func (r *anchorRanks) listPositions(ctx context.Context) error {
	return parallel.Ranges(ctx, r.threads, r.text.Len(), 1<<20, func(_, from, to int) error {
		positions, next := r.positions, r.numbering.Index(from)
		for p := range r.anchors.Between(from, to) {
			positions.Set(next, p)
			next++
		}
		return nil
	})
}
