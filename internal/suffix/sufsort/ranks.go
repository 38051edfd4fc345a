package sufsort

import (
	"context"
	"errors"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/prefetch"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
	"github.com/sufseq/sufseq/internal/suffix/rmq"
	"github.com/sufseq/sufseq/internal/text/dna"
)

// rankSpan trades the number of anchors against the depth to which a tied group
// is sorted by keys before it shares one.
const rankSpan = 48

var rankShape = anchor.ForSpan(rankSpan)

// anchorRanks is the suffix and LCP arrays of the anchors alone.
//
// Spans with a short period are left out: a run of one letter would otherwise be
// all anchors. Each such span is followed, within its period, by another of the
// same run or by a true anchor. So a stretch without anchors is one tandem run.
type anchorRanks struct {
	text *dna.Text
	// anchors is given up once they are ranked; numbering stays.
	anchors   *anchor.Set
	numbering anchor.Numbering
	buckets   *buckets
	// rank is by an anchor's index in text order, and lcp by its rank.
	rank, lcp []uint32
	least     *rmq.Table
	// links, by rank, is there only if it pays and fits; see copies.go.
	links []link
}

// findAnchors does the part of ranking that takes little time and memory, and
// tells what the rest will need.
func findAnchors(ctx context.Context, text *dna.Text, threads int) (_ *anchorRanks, err error) {
	if err := memory.Exists(ctx, anchor.SetBytes(text.Len())); err != nil {
		return nil, err
	}
	anchors, err := anchor.Find(ctx, text, rankShape, threads)
	if err != nil {
		return nil, err
	}
	r := &anchorRanks{text: text, anchors: anchors}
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
	if r.buckets, err = countBuckets(ctx, text, anchors, 0, threads); err != nil {
		return nil, err
	}
	if r.buckets.suffixes > anchor.MaxNumbered {
		return nil, errors.New("the input is too long for so many tandem repeats: it has more than 2^32 anchors")
	}
	return r, nil
}

func (r *anchorRanks) free() {
	r.anchors.Free()
	r.numbering.Free()
	memory.Free(r.rank)
	memory.Free(r.lcp)
	memory.Free(r.links)
}

// keptBytes is the memory of the finished ranks.
func (r *anchorRanks) keptBytes() int64 {
	count := r.buckets.suffixes
	return anchor.NumberingBytes(r.text.Len()) + r.buckets.tableBytes() + memory.SizeOf[uint32](2*count) + rmq.Bytes(count)
}

// rankingBytes is the memory that rankAll needs beyond keptBytes: for the order of the
// anchors, and first to sort them, then for their positions.
func (r *anchorRanks) rankingBytes(ctx context.Context, threads int) int64 {
	count := r.buckets.suffixes
	return anchor.SetBytes(r.text.Len()) + memory.SizeOf[uint32](count) +
		max(r.buckets.sortingBytes(threads, 0)+int64(threads)*doublingBytes(r.buckets.usualSize), NumbersBytes(ctx, count, r.text.Len()))
}

// rankAll sorts the anchors and fills in their ranks and LCP values. If mayLink is set, it
// may keep some of the spare bytes for links.
func (r *anchorRanks) rankAll(ctx context.Context, threads int, spare int64, mayLink bool) error {
	r.numbering = r.anchors.Number()
	count := r.buckets.suffixes
	r.rank, r.lcp = memory.Alloc[uint32](count), memory.Alloc[uint32](count)
	order := memory.Alloc[uint32](count)
	defer memory.Free(order)

	name := func(_ int, block Block) error {
		copy(r.lcp[block.Rank:], block.LCP)
		head := block.Rank
		for from := 0; from < len(block.Starts); from += lookAhead {
			rest := block.Starts[from:]
			part := rest[:min(lookAhead, len(rest))]
			r.numbering.Prefetch(rest[len(part):min(2*lookAhead, len(rest))], 0)
			for i, p := range part {
				part[i] = r.numbering.Index(p)
			}
			prefetch.Each(r.rank, part, 0, 0)
			for i, index := range part {
				if block.LCP[from+i] != tied {
					head = block.Rank + from + i
				}
				order[block.Rank+from+i], r.rank[index] = uint32(index), uint32(head)
			}
		}
		return nil
	}
	naming := sorter{text: r.text, ranks: r, naming: true}
	if err := sortBuckets(ctx, "sorting anchors", r.buckets, spare, naming, Job{Threads: threads, Visit: name}); err != nil {
		return err
	}
	if err := double(ctx, order, r.rank, r.lcp, threads); err != nil {
		return err
	}
	positions := NewNumbers(ctx, count, r.text.Len())
	defer positions.Free()
	if err := r.listPositions(ctx, positions, threads); err != nil {
		return err
	}
	r.anchors.Free()
	if err := r.kasai(ctx, order, positions, threads); err != nil {
		return err
	}
	r.least = rmq.New(r.lcp)
	if mayLink && memory.SizeOf[link](count) <= spare && r.manyTied() {
		return r.makeLinks(ctx, order, positions, threads)
	}
	return nil
}

// listPositions writes the position of each anchor, in text order.
func (r *anchorRanks) listPositions(ctx context.Context, positions Numbers, threads int) error {
	return parallel.Ranges(ctx, threads, r.text.Len(), 1<<20, func(_, from, to int) error {
		next := r.numbering.Index(from)
		for p := range r.anchors.Between(from, to) {
			positions.Set(next, p)
			next++
		}
		return nil
	})
}
