// Package lce answers longest-common-extension queries in constant time, from the
// rank of each suffix and range minima over the LCP array.
package lce

import (
	"context"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/rmq"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// Table is safe for concurrent readers. The collector owns its memory.
type Table struct {
	text  *dna.Text
	rank  sufsort.Numbers
	least rmq.Table
}

// New prepares text. Given its sorted suffixes, that takes linear time.
func New(ctx context.Context, text *dna.Text, threads int) (*Table, error) {
	t := &Table{text: text}
	var lcp []uint32
	plan := memory.Plan{Collected: true}
	defer plan.Free()
	t.rank.Plan(ctx, &plan, text.Len(), text.Len())
	memory.Array(&plan, &lcp, text.Len())
	t.least.Plan(&plan, text.Len())
	err := sufsort.Sort(ctx, text, sufsort.Job{
		Threads: threads, Plan: &plan,
		Visit: func(_ int, block sufsort.Block) error {
			copy(lcp[block.Rank:], block.LCP)
			for i, p := range block.Starts {
				t.rank.Set(p, block.Rank+i)
			}
			return nil
		},
	})
	if err != nil {
		return nil, err
	}
	t.least.Fill(lcp, parallel.Threads(threads))
	return t, nil
}

// Common returns the number of bases that agree from p and q on. p is not q.
func (t *Table) Common(p, q int) int {
	// Most suffixes differ at once, and the text is likelier to be in cache.
	if same := t.text.CommonPrefix(p, q, dna.WindowBases); same < dna.WindowBases {
		return same
	}
	a, b := t.rank.At(p), t.rank.At(q)
	return int(t.least.Min(min(a, b)+1, max(a, b)+1))
}
