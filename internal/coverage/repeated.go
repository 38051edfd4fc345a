package coverage

import (
	"iter"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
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
	below := block.NextLCP
	for i := len(block.Starts) - 1; i >= 0; i-- {
		if start := block.Starts[i]; int(max(block.LCP[i], below)) >= r.length && start < r.forwardLen {
			r.starts.SetShared(start, start+1)
		}
		below = block.LCP[i]
	}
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
