package coverage

import (
	"iter"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/prefetch"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// Repeated marks the windows of one length that occur again. They cover what the maximal pairs of that
// length or more do, and come almost free with a sort of all suffixes.
type Repeated struct {
	length, forwardLen int
	starts             Bits
}

// PlanRepeated states the memory of the marks.
func PlanRepeated(plan *memory.Plan, forward *dna.Text, length int) *Repeated {
	r := &Repeated{length: length, forwardLen: forward.ForwardLen()}
	memory.Array(plan, (*[]uint64)(&r.starts), Words(r.forwardLen))
	return r
}

// Add takes in a block of the full arrays. Several calls may run at once.
func (r *Repeated) Add(block sufsort.Block) {
	// The starts wait in batches, so that the cache misses of their bits overlap.
	var batch [128]int
	waiting := 0
	flush := func() {
		prefetch.Each(r.starts, batch[:waiting], 0, 6)
		for _, start := range batch[:waiting] {
			r.starts.SetShared(start, start+1)
		}
		waiting = 0
	}
	add := func(starts []int) {
		for _, start := range starts {
			batch[waiting] = start
			if start < r.forwardLen {
				waiting++
			}
			if waiting == len(batch) {
				flush()
			}
		}
	}
	for first, end := range sufsort.Runs(block.LCP, r.length) {
		add(block.Starts[first:end])
	}
	if int(block.LCP[0]) >= r.length {
		add(block.Starts[:1])
	}
	if int(block.NextLCP) >= r.length {
		add(block.Starts[len(block.Starts)-1:])
	}
	flush()
}

// Ranges yields, in order and without overlaps, the forward positions that the windows cover.
func (r *Repeated) Ranges() iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		done := 0
		for first, end := range r.starts.SetRuns(0, r.forwardLen) {
			start := max(first, done)
			done = end - 1 + r.length
			if !yield(start, done) {
				return
			}
		}
	}
}
