package align

import (
	"context"
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/prefetch"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
)

const (
	// bucketSlots fill one cache line. They bound the copies of a seed that are tried.
	bucketSlots = 8
	// bucketLoad is the mean number of seeds in a bucket. Few overflow by chance.
	bucketLoad = 3
	// A slot has part of a seed's hash, and below that its position plus one. 0 is empty.
	positionBits = 36
)

// seedTable finds the reference's anchors by the bases that follow them. Its memory is bounded
// beforehand, whatever will be left to seed: if the anchors are too many, it keeps a share of
// them, chosen by their hash.
type seedTable struct {
	// slots are made when it is known how many are needed, which is seldom near the most buckets.
	slots       []uint64
	held        memory.Plan
	mostBuckets int
	// length is that of a seed.
	length int
	// Seeds are spread over so many buckets, of which slots may hold only the first.
	buckets uint64
}

func (t *seedTable) plan(plan *memory.Plan, refPositions int) {
	const positionsPerBucket, ampleBuckets = 128, 1 << 18
	t.mostBuckets = max(refPositions/positionsPerBucket, min(refPositions+1, ampleBuckets))
	plan.Allow(memory.SizeOf[uint64](bucketSlots * t.mostBuckets))
}

func (t *seedTable) free() {
	t.held.Free()
	t.held, t.slots = memory.Plan{}, nil
}

// A probe is a seed, and where it belongs in the table.
type probe struct {
	position int
	tag      uint64
	bucket   []uint64
}

// probeAll calls visit for each anchor of text in [from, to) whose bucket is held. It asks for
// a batch of buckets before it visits the first, so that the cache misses overlap.
func (t *seedTable) probeAll(text *dna.Text, anchors *anchor.Set, from, to int, visit func(probe) error) error {
	var positions, firstSlots [batchSize]int
	var tags [batchSize]uint64
	n := 0
	visitBatch := func() error {
		prefetch.Each(t.slots, firstSlots[:n], 0, 0)
		for i, first := range firstSlots[:n] {
			if err := visit(probe{positions[i], tags[i], t.slots[first : first+bucketSlots]}); err != nil {
				return err
			}
		}
		n = 0
		return nil
	}
	for p := range anchors.Between(from, to) {
		const oddFactor = 0x9e3779b97f4a7c15
		hash := text.Window(p) >> (64 - 2*t.length) * oddFactor
		bucket, _ := bits.Mul64(hash, t.buckets)
		positions[n], firstSlots[n], tags[n] = p, bucketSlots*int(bucket), (hash^hash>>32)<<positionBits
		if firstSlots[n] < len(t.slots) {
			n++
		}
		if n == batchSize {
			if err := visitBatch(); err != nil {
				return err
			}
		}
	}
	return visitBatch()
}

// fill replaces the table's seeds. A full bucket keeps the first that came.
func (t *seedTable) fill(ctx context.Context, ref *dna.Text, anchors *anchor.Set, length, buckets int) error {
	t.length, t.buckets = length, uint64(buckets)
	if needed := bucketSlots * min(int(t.buckets), t.mostBuckets); needed <= len(t.slots) {
		clear(t.slots[:needed])
	} else {
		t.free()
		memory.Array(&t.held, &t.slots, needed)
		if err := t.held.Take(ctx); err != nil {
			return err
		}
	}
	const betweenChecks = 1 << 16
	for from := 0; from < ref.Len() && ctx.Err() == nil; from += betweenChecks {
		_ = t.probeAll(ref, anchors, from, min(from+betweenChecks, ref.Len()), insert) // insert never fails.
	}
	return ctx.Err()
}

// newWholeTable returns a table of all the anchors of a small reference, which then serves every query
// and round. It returns nil if a bucket is full: only the claims can thin out so many copies.
func (t *thresholds) newWholeTable(ctx context.Context, ref *dna.Text) (*seedTable, error) {
	if ref.Len() >= t.smallGenome {
		return nil, nil
	}
	ctx = memory.WithBudget(ctx, nil) // wholeTableBytes has allowed for it.
	anchors, err := anchor.Find(ctx, ref, anchor.ForSpan(t.shortSeed), 1)
	if err != nil {
		return nil, err
	}
	defer anchors.Free()
	// With a bucket for each position, none fills by chance.
	buckets := ref.Len() + 1
	table := &seedTable{mostBuckets: buckets, slots: make([]uint64, bucketSlots*buckets)}
	err = table.fill(ctx, ref, anchors, t.shortSeed, buckets)
	for last := bucketSlots - 1; last < len(table.slots); last += bucketSlots {
		if table.slots[last] != 0 {
			return nil, err
		}
	}
	return table, err
}

func (t *thresholds) wholeTableBytes(ref *dna.Text) int64 {
	if ref.Len() >= t.smallGenome {
		return 0
	}
	return memory.SizeOf[uint64](bucketSlots*(ref.Len()+1)) + anchor.SetBytes(ref.Len())
}

func insert(p probe) error {
	used := 0
	for _, slot := range p.bucket {
		used += int(min(slot, 1))
	}
	if used < bucketSlots {
		p.bucket[used] = p.tag | uint64(p.position+1)
	}
	return nil
}

// places appends the reference positions that may have the probe's seed.
func (p probe) places(found []int) []int {
	for _, slot := range p.bucket {
		// Another tag leaves high bits.
		if position := (slot ^ p.tag) - 1; position < 1<<positionBits && slot != 0 {
			found = append(found, int(position))
		}
	}
	return found
}
