package pairwalk

import (
	"context"
	"errors"
	"math"

	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

type floodKey struct{}

// WithFloodWarning returns a context in which a list of all pairs that grows very long tells warn
// about how many they will be, long before they are sorted.
func WithFloodWarning(ctx context.Context, warn func(pairs int)) context.Context {
	return context.WithValue(ctx, floodKey{}, warn)
}

var errFlood = errors.New("the pairs are very many")

// listOrWarn is list, but for a flood it stops to count the pairs, warns, and starts again.
func (s Search) listOrWarn(ctx context.Context, least int, sorter *spill.Sorter, warn func(pairs int)) error {
	err := s.list(ctx, least, sorter, tuning.Of(ctx).FloodPairs)
	if !errors.Is(err, errFlood) {
		return err
	}
	sorter.Close()
	sorter.Allow(0)
	pairs, err := s.countPairs(ctx, least)
	if err != nil {
		return err
	}
	warn(pairs)
	return s.list(ctx, least, sorter, math.MaxInt)
}

// countPairs returns about the number of pairs of at least least bases, without listing them.
func (s Search) countPairs(ctx context.Context, least int) (int, error) {
	// A pair is met from both its members, and an inverted one on both strands.
	quarters := make([]float64, s.threads())
	err := s.walk(ctx, least, visitorNeeds{bytes: spill.LeastBytes}, func(w *walker, f fork) error {
		for first, end := range sufsort.Runs(f.lcp, least-f.left) {
			var members [classes]float64
			for _, c := range f.class[first:end] {
				members[c]++
			}
			for c := range class(classes) {
				for other := range class(classes) {
					if w.partners(c)>>other&1 != 0 {
						quarters[w.worker] += members[c] * members[other] * float64(2-(c^other)&1)
					}
				}
			}
		}
		return nil
	})
	var sum float64
	for _, own := range quarters {
		sum += own
	}
	return int(sum / 4), err
}
