// Package substrings reads a text's distinct substrings, and its longest repeat, off its LCP array.
package substrings

import (
	"math/big"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// Stats describe a text, as in saindex.Stats.
type Stats struct {
	Bases, ACGT, GC    int
	DistinctSubstrings *big.Int
	LongestRepeat      int
}

// Counter has each worker's sum and maximum of the LCP values.
type Counter []struct {
	shared  big.Int
	longest uint32
}

// NewCounter returns one for a sort on so many threads.
func NewCounter(threads int) Counter { return make(Counter, parallel.Threads(threads)) }

// Add takes in a block of the full arrays.
func (c Counter) Add(worker int, block sufsort.Block) {
	own := &c[worker]
	sum, longest := uint64(0), own.longest
	rest := block.LCP
	for ; len(rest) >= 4; rest = rest[4:] { // The compiler does not unroll.
		sum += uint64(rest[0]) + uint64(rest[1]) + uint64(rest[2]) + uint64(rest[3])
		if rest[0]|rest[1]|rest[2]|rest[3] > longest {
			longest = max(longest, rest[0], rest[1], rest[2], rest[3])
		}
	}
	for _, shared := range rest {
		sum, longest = sum+uint64(shared), max(longest, shared)
	}
	own.shared.Add(&own.shared, new(big.Int).SetUint64(sum))
	own.longest = longest
}

// Stats returns those of the text whose blocks have all been added.
func (c Counter) Stats(forward *dna.Text, forwardOnly bool) Stats {
	stats := Stats{Bases: forward.ForwardLen() - forward.Records(), DistinctSubstrings: new(big.Int)}
	stats.ACGT, stats.GC = forward.Composition(0, forward.ForwardLen())
	// Each suffix adds those of its prefixes that the suffix before it lacks.
	distinct := stats.DistinctSubstrings
	var prefixes big.Int
	for start, end := range forward.Stretches(0, forward.ForwardLen()) {
		n := uint64(end - start)
		distinct.Add(distinct, prefixes.SetUint64(n*(n+1)/2))
	}
	if !forwardOnly {
		distinct.Add(distinct, distinct)
	}
	for i := range c {
		distinct.Sub(distinct, &c[i].shared)
		stats.LongestRepeat = max(stats.LongestRepeat, int(c[i].longest))
	}
	return stats
}
