package saindex

import (
	"context"
	"math/big"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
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
	workers := make([]struct {
		shared  big.Int
		longest uint32
	}, parallel.Threads(opts.Threads))
	err = sufsort.Sort(ctx, strands, sufsort.Job{Threads: len(workers), Visit: func(worker int, block sufsort.Block) error {
		own := &workers[worker]
		sum, longest := uint64(0), own.longest
		for _, shared := range block.LCP {
			sum, longest = sum+uint64(shared), max(longest, shared)
		}
		own.shared.Add(&own.shared, new(big.Int).SetUint64(sum))
		own.longest = longest
		return nil
	}})
	if err != nil {
		return Stats{}, err
	}
	stats := Stats{Bases: forward.ForwardLen() - forward.Records(), DistinctSubstrings: new(big.Int)}
	stats.ACGT, stats.GC = forward.Composition(0, forward.ForwardLen())
	// Each suffix adds those of its prefixes that the suffix before it lacks.
	var prefixes big.Int
	for start, end := range strands.Stretches(0, strands.Len()) {
		n := uint64(end - start)
		stats.DistinctSubstrings.Add(stats.DistinctSubstrings, prefixes.SetUint64(n*(n+1)/2))
	}
	for i := range workers {
		stats.DistinctSubstrings.Sub(stats.DistinctSubstrings, &workers[i].shared)
		stats.LongestRepeat = max(stats.LongestRepeat, int(workers[i].longest))
	}
	return stats, nil
}
