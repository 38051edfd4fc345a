package repeats

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sufseq/sufseq/saindex"
)

// Microsatellites is Tandems for the runs with at least minCopies[p-1] whole copies of a unit of p
// bases, and no longer units. MISA's default is 10, 6, 5, 5, 5, 5.
func Microsatellites(ctx context.Context, text *saindex.Text, minCopies []int, opts TandemOptions, yield func(Tandem) error) error {
	if len(minCopies) == 0 || slices.Min(minCopies) < 2 {
		return errors.New("repeats: a microsatellite has two copies or more")
	}
	shortest := math.MaxInt
	for i, copies := range minCopies {
		shortest = min(shortest, (i+1)*copies)
	}
	opts.MinLength = max(opts.MinLength, shortest)
	if opts.MaxPeriod <= 0 || opts.MaxPeriod > len(minCopies) {
		opts.MaxPeriod = len(minCopies)
	}
	return Tandems(ctx, text, opts, func(run Tandem) error {
		if size(run.Region)/run.Period < minCopies[run.Period-1] {
			return nil
		}
		return yield(run)
	})
}
