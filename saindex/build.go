package saindex

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/lease"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/prefix"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// Build sorts the suffixes of text into an index in memory, of about 5.5 bytes a
// suffix. The caller must Close it.
func Build(ctx context.Context, text *Text, opts Options) (*Index, error) {
	return build(memory.WithLimit(ctx, opts.Memory), text.packed(), opts, 0)
}

// build sorts to the given depth, if that is positive, and then keeps no LCP array.
func build(ctx context.Context, text *dna.Text, opts Options, depth int) (*Index, error) {
	strands, release, err := text.Strands(ctx, opts.ForwardOnly, 0, text.Records())
	if err != nil {
		return nil, err
	}
	ix := &Index{text: strands}
	plan := new(memory.Plan)
	ix.lease = lease.New(func() {
		release()
		plan.Free()
	})
	if err := ix.sort(ctx, plan, opts.Threads, depth); err != nil {
		ix.lease.End()
		return nil, err
	}
	return ix, nil
}

func (ix *Index) sort(ctx context.Context, plan *memory.Plan, threads, depth int) error {
	text := ix.text
	suffixes := text.Bases()
	bases := prefix.BasesFor(suffixes / suffixesPerEntry)
	ix.starts.Plan(ctx, plan, suffixes, text.Len())
	ix.table.Plan(ctx, plan, text, bases)
	var long longValues
	job := sufsort.Job{
		Threads: threads, Plan: plan, Keeps: true,
		Visit: func(_ int, block sufsort.Block) error {
			ix.starts.SetAll(block.Rank, block.Starts)
			ix.table.Note(text, block)
			if depth == 0 {
				long.add(block.Rank, splitLCP(ix.lcp[block.Rank:], block.LCP))
			}
			return nil
		},
	}
	if depth > 0 {
		job.Depth = max(depth, bases)
	} else {
		memory.Array(plan, &ix.lcp, suffixes)
		plan.Allow(2 * memory.SizeOf[uint32](suffixes)) // At worst every value is long, and is copied once.
	}
	if err := sufsort.Sort(ctx, text, job); err != nil {
		return err
	}
	ix.table.Finish(suffixes, parallel.Threads(threads))
	ix.long = long.inOrder()
	ix.longBefore = countLong(ix.lcp)
	return nil
}

// splitLCP writes values to small as bytes, and returns those that are too long,
// in the memory of values.
func splitLCP(small []uint8, values []uint32) []uint32 {
	small, n := small[:len(values)], 0
	for i, value := range values {
		small[i] = uint8(value)
		if value >= longLCP {
			small[i], values[n] = longLCP, value
			n++
		}
	}
	return values[:n]
}

// countLong returns the longBefore of lcp.
func countLong(lcp []uint8) []uint64 {
	before := []uint64{0}
	for ; len(lcp) >= longStride; lcp = lcp[longStride:] {
		before = append(before, before[len(before)-1]+uint64(bytes.Count(lcp[:longStride], []byte{longLCP})))
	}
	return before
}

// longValues gathers the long LCP values of blocks that come in any order.
type longValues struct {
	lock   sync.Mutex
	blocks []longBlock
}

type longBlock struct {
	rank   int
	values []uint32
}

func (l *longValues) add(rank int, values []uint32) {
	block := longBlock{rank, slices.Clone(values)}
	l.lock.Lock()
	defer l.lock.Unlock()
	l.blocks = append(l.blocks, block)
}

func (l *longValues) inOrder() []uint32 {
	slices.SortFunc(l.blocks, func(a, b longBlock) int { return cmp.Compare(a.rank, b.rank) })
	parts := make([][]uint32, len(l.blocks))
	for i, block := range l.blocks {
		parts[i] = block.values
	}
	return slices.Concat(parts...)
}
