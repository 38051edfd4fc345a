package repeats

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func randomInexact(rng *rand.Rand, shared saindex.Options) (opts InexactOptions, kinds []int) {
	opts.Options.Options, opts.Mismatches = shared, rng.IntN(4)
	opts.MinLength = 4*opts.Mismatches + 6 + rng.IntN(30)
	for _, kind := range rng.Perm(4)[rng.IntN(4):] {
		opts.Kinds, kinds = append(opts.Kinds, Kind(kind)), append(kinds, kind)
	}
	return opts, kinds
}

func findInexact(ctx context.Context, t *testing.T, shapes oracle.Shapes, opts InexactOptions) (found []oracle.Inexact) {
	t.Helper()
	harness.Must(t, FindInexact(ctx, harness.Shaped(shapes), opts, harness.Into(&found, func(r Inexact) oracle.Inexact {
		return oracle.Inexact{
			Record1: r.First.Record, Start1: r.First.Start, Record2: r.Second.Record, Start2: r.Second.Start,
			Length: r.Length, Kind: int(r.Kind), Mismatches: r.Mismatches,
		}
	})))
	return found
}

func TestInexactFollowsTheRule(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 150, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		records := oracle.Genome(rng, 1+rng.IntN(3), 1+rng.IntN(350))
		opts, kinds := randomInexact(rng, shared)
		opts.Top = []int{0, 0, 5}[rng.IntN(3)]
		want := harness.Top(oracle.InexactRepeats(records, opts.MinLength, opts.Mismatches, kinds), opts.Top)
		harness.Equal(t, fmt.Sprintf("%q with %+v", records, opts), findInexact(ctx, t, oracle.Lines(records...), opts), want)
	})
}

// A circle that ends with a break has the direct repeats of its line, and turning any circle only shifts its repeats.
func TestInexactOnTurnedCircles(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 80, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		line := oracle.Genome(rng, 1, 300)[0] + "N"
		opts, _ := randomInexact(rng, shared)
		if rng.IntN(2) == 0 {
			line = oracle.Random(rng, "ACGT", 40) + strings.ReplaceAll(line, "N", "")
		}
		circle := oracle.Shapes{Records: []string{line}, IsCircle: []bool{true}}
		want, turn := findInexact(ctx, t, circle, opts), rng.IntN(len(line))
		if strings.HasSuffix(line, "N") && slices.Contains(opts.Kinds, Direct) {
			direct := slices.DeleteFunc(slices.Clone(want), func(r oracle.Inexact) bool { return r.Kind != int(Direct) })
			harness.Equal(t, "direct repeats", direct, oracle.InexactRepeats([]string{line}, opts.MinLength, opts.Mismatches, []int{int(Direct)}))
		}
		circle.Records[0] = circle.Window(0, turn, len(line))
		got := findInexact(ctx, t, circle, opts)
		for i, r := range got {
			first, second := (r.Start1+turn)%len(line), (r.Start2+turn)%len(line)
			got[i].Start1, got[i].Start2 = min(first, second), max(first, second)
		}
		slices.SortFunc(got, oracle.CompareInexact)
		harness.Equal(t, fmt.Sprintf("%s turned by %d with %+v", line, turn, opts), got, want)
	})
}
