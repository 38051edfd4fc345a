package saindex

import (
	"cmp"
	"context"
	"fmt"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/suffix/lce"
)

// Comparer compares any two forward suffixes of a text in constant time.
type Comparer struct {
	text  *dna.Text
	table *lce.Table
	// nextBreak has the first break from each breakStride-th position on, which ends
	// the comparison of a suffix with itself.
	nextBreak []int
}

const breakStride = 4096

// NewComparer prepares text, in about nine bytes a base.
func NewComparer(ctx context.Context, text *Text, opts Options) (*Comparer, error) {
	c := &Comparer{text: text.packed()}
	var err error
	if c.table, err = lce.New(memory.WithLimit(ctx, opts.Memory), c.text, opts.Threads); err != nil {
		return nil, err
	}
	c.nextBreak = make([]int, c.text.Len()/breakStride+2)
	c.nextBreak[len(c.nextBreak)-1] = c.text.Len()
	for i := len(c.nextBreak) - 2; i >= 0; i-- {
		c.nextBreak[i] = c.breakFrom(i * breakStride)
	}
	return c, nil
}

func (c *Comparer) breakFrom(p int) int {
	next := p/breakStride + 1
	if found := c.text.NextBreak(p, next*breakStride); found < next*breakStride {
		return found
	}
	return c.nextBreak[next]
}

// Compare returns the length of the common prefix of the suffixes at a and b, and
// their order as -1, 0 or +1. A suffix ends at the next break, and after length
// bases unless length is negative.
func (c *Comparer) Compare(a, b Place, length int) (common, order int, err error) {
	p, errA := c.position(a)
	q, errB := c.position(b)
	if err := cmp.Or(errA, errB); err != nil {
		return 0, 0, err
	}
	ownP, ownQ := c.breakFrom(p)-p, c.breakFrom(q)-q
	if length >= 0 {
		ownP, ownQ = min(ownP, length), min(ownQ, length)
	}
	common = min(ownP, ownQ)
	if p != q {
		common = min(common, c.table.Common(p, q))
	}
	if common == min(ownP, ownQ) {
		return common, cmp.Compare(ownP, ownQ), nil
	}
	return common, cmp.Compare(c.text.Symbol(p+common), c.text.Symbol(q+common)), nil
}

func (c *Comparer) position(at Place) (int, error) {
	if at.Record < 0 || at.Record >= c.text.Records() || at.Start < 0 || at.Start >= (*Text)(c.text).Len(at.Record) {
		return 0, fmt.Errorf("saindex: there is no position %d in record %d", at.Start, at.Record)
	}
	return c.text.Start(at.Record) + at.Start, nil
}
