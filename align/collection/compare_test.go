package collection

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func TestCompareRunsEachSourceOnceAndStopsAtTheFirstFailure(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 10, func(ctx context.Context, rng *rand.Rand, settings saindex.Options) {
		ref, errBad := oracle.Random(rng, "ACGT", 3000), errors.New("bad source")
		var runs atomic.Int64
		var sources []Source
		var got, want []string
		for i := range 30 {
			var batch []Genome
			for range rng.IntN(4) {
				name := fmt.Sprint(len(want))
				batch, want = append(batch, Genome{name, harness.Text(ref[:100*i])}), append(want, name)
			}
			sources = append(sources, func(_ context.Context, use func(...Genome) error) error {
				runs.Add(1)
				return use(batch...)
			})
		}
		sources = append(sources, func(context.Context, func(...Genome) error) error { return errBad }, Hold(Genome{"late", harness.Text(ref)}))
		opts := Options{AlignOptions: align.AlignOptions{Options: settings}}
		err := Compare(ctx, harness.Text(ref), slices.Values(sources), opts, harness.Into(&got, func(g Aligned) string { return g.Name }))
		harness.Equal(t, "genomes", got, want)
		if !errors.Is(err, errBad) || runs.Load() != 30 {
			t.Errorf("got %v after %d runs", err, runs.Load())
		}
	})
}

func TestOnlyAFileOfSeveralGenomesIsSaidToHoldThem(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	ref := oracle.Random(rng, "ACGT", 30_000)
	for name, c := range map[string]struct {
		records []string
		want    bool
	}{
		"two close genomes":      {[]string{ref, oracle.Mutate(rng, ref, 0.001)}, true},
		"two distant genomes":    {[]string{oracle.Mutate(rng, ref, 0.05), oracle.Mutate(rng, ref, 0.05)}, true},
		"a draft":                {oracle.Draft(rng, ref, 20, 77), false},
		"a plasmid and its host": {[]string{oracle.Random(rng, "ACGT", 100_000), ref}, false},
	} {
		var got []bool
		sources := slices.Values([]Source{Hold(Genome{name, harness.Text(c.records...)})})
		harness.Must(t, Compare(t.Context(), harness.Text(ref), sources, Options{}, harness.Into(&got, func(g Aligned) bool { return g.HoldsSeveral })))
		harness.Equal(t, name, got, []bool{c.want})
	}
}
