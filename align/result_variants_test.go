package align

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func variantsOf(c *Comparison) (variants []oracle.Variant) {
	for v := range c.Variants() {
		variants = append(variants, oracle.Variant{Start: v.Start, Ref: v.Ref, Alt: v.Alt})
	}
	return variants
}

func TestPlantedVariantsAreFound(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 40, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		repeat := random(rng, 1500)
		ref := random(rng, 9000) + repeat + random(rng, 5000) + repeat + random(rng, 500) + oracle.ReverseComplement(repeat) + random(rng, 3000)
		query, planted := oracle.PlantVariants(rng, ref, 200<<rng.IntN(4))
		c := someThresholds(rng).compare(ctx, t, []string{ref}, []string{query}, AlignOptions{Options: opts})
		harness.Equal(t, "variants", variantsOf(c), planted)
		if s := c.Summary(); s.SNPs+s.Insertions+s.Deletions != len(planted) || s.RefAligned != len(ref) || s.QueryAligned != len(query) {
			t.Errorf("got %+v for %d variants", s, len(planted))
		}
	})
}

func TestVariantsRebuildADistantQuery(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 20, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		first, middle, last := random(rng, 30), random(rng, 20_000), random(rng, 30)
		ref, query := first+middle+last, first+oracle.Mutate(rng, middle, 0.1)+last
		rebuilt := strings.Split(ref, "")
		for _, v := range variantsOf(compare(ctx, t, []string{ref}, []string{query}, AlignOptions{Options: opts})) {
			if len(v.Ref) == len(v.Alt) {
				rebuilt[v.Start] = v.Alt
			}
			rebuilt[v.Start] += v.Alt[1:]
			clear(rebuilt[v.Start+1 : v.Start+len(v.Ref)])
		}
		if strings.Join(rebuilt, "") != query {
			t.Error("the variants give another sequence")
		}
	})
}

func TestTurningOrCuttingTheQueryChangesNoVariantAwayFromTheCuts(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 30, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		const cut, margin = 8000, 200
		ref := random(rng, 20_000)
		rate := 0.1 * rng.Float64()
		head, tail := oracle.Mutate(rng, ref[:cut], rate), oracle.Mutate(rng, ref[cut:], rate)
		away := func(query ...string) []oracle.Variant {
			return slices.DeleteFunc(variantsOf(compare(ctx, t, []string{ref}, query, AlignOptions{})), func(v oracle.Variant) bool {
				return v.Start < margin || v.Start > len(ref)-margin || v.Start > cut-margin && v.Start < cut+margin
			})
		}
		want := away(head + tail)
		harness.Equal(t, "reversed", away(oracle.ReverseComplement(head+tail)), want)
		harness.Equal(t, "rotated", away(tail+head), want)
		harness.Equal(t, "cut", away(oracle.ReverseComplement(tail), head), want)
	})
}

func TestVariantsAtEndsAndBreaks(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	a, b := "G"+random(rng, 498)+"C", "G"+random(rng, 498)+"C"
	for name, c := range map[string]struct {
		ref, query string
		want       []oracle.Variant
		examined   []saindex.Region
	}{
		"first and last base": {"A" + a + "A", "T" + a + "T", nil, []saindex.Region{{Start: 1, End: 501}}},
		"second base":         {"CA" + a + "AC", "CT" + a + "TC", []oracle.Variant{{Start: 1, Ref: "A", Alt: "T"}, {Start: 502, Ref: "A", Alt: "T"}}, []saindex.Region{{End: 504}}},
		"foreign ends":        {"GGCACAC" + a + "AAAACGG", "CTCTG" + a + "TTTTC", nil, []saindex.Region{{Start: 7, End: 507}}},
		"indel near an end":   {a + "TTGACA", a + "GACA", []oracle.Variant{{Start: 499, Ref: "CTT", Alt: "C"}}, []saindex.Region{{End: 506}}},
		"run of N":            {a + "ATTA" + b, a + "NNNN" + b, nil, []saindex.Region{{End: 500}, {Start: 504, End: 1004}}},
		"too short a run":     {a + "ATTATA" + b, a + "NN" + b, nil, []saindex.Region{{End: 500}, {Start: 506, End: 1006}}},
		"too long a run":      {a + "AT" + b, a + "NNNNNNN" + b, nil, []saindex.Region{{End: 500}, {Start: 502, End: 1002}}},
	} {
		got := compare(t.Context(), t, []string{c.ref}, []string{c.query}, AlignOptions{})
		harness.Equal(t, name, variantsOf(got), c.want)
		harness.Equal(t, name, slices.Collect(got.Examined()), c.examined)
	}
}
