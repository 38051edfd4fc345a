package saindex

import (
	"context"
	"math/big"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/suffix/substrings"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// Stats describe a text.
type Stats struct {
	// Bases counts all positions of the records. ACGT counts those that are no
	// break, and GC those that are G or C.
	Bases, ACGT, GC int
	// DistinctSubstrings hold no break. On both strands, those of the reverse
	// complement count too.
	DistinctSubstrings *big.Int
	LongestRepeat      int
}

// Summarize returns the statistics of text, from its full suffix and LCP arrays.
func Summarize(ctx context.Context, text *Text, opts Options) (Stats, error) {
	ctx = memory.WithLimit(ctx, opts.Memory)
	forward := text.packed()
	strands, release, err := forward.Strands(ctx, opts.ForwardOnly, 0, forward.Records())
	if err != nil {
		return Stats{}, err
	}
	defer release()
	counter := substrings.NewCounter(opts.Threads)
	err = sufsort.Sort(ctx, strands, sufsort.Job{Threads: len(counter), Visit: func(worker int, block sufsort.Block) error {
		counter.Add(worker, block)
		return nil
	}})
	if err != nil {
		return Stats{}, err
	}
	return Stats(counter.Stats(forward, opts.ForwardOnly)), nil
}
