package collection

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func merge(ctx context.Context, ref string, opts Options, shards ...string) (*Collection, error) {
	c := New(ctx, harness.Text(ref), opts)
	merger := NewMerger(c)
	for _, shard := range shards {
		if err := merger.Read(strings.NewReader(shard)); err != nil {
			return nil, err
		}
	}
	_, err := merger.Finish()
	return c, err
}

func TestMergedShardsEqualTheWhole(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 10, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		ref := oracle.Random(rng, "ACGT", 5000)
		genomes := []string{"", strings.Repeat("N", 100)}
		for range rng.IntN(8) {
			genomes = append(genomes, oracle.Mutate(rng, ref[rng.IntN(3000):], 0.03))
		}
		whole, shards := gather(ctx, t, ref, genomes...), make([]string, 1+rng.IntN(5))
		for i := range shards {
			shard := Shard{i + 1, len(shards)}
			var own []string
			for number, genome := range genomes {
				if shard.Has(number) {
					own = append(own, genome)
				}
			}
			var saved bytes.Buffer
			harness.Must(t, gather(ctx, t, ref, own...).WriteShard(&saved, shard, List{Names: whole.Names()}))
			shards[i] = saved.String()
		}
		rng.Shuffle(len(shards), func(i, j int) { shards[i], shards[j] = shards[j], shards[i] })
		merged, err := merge(ctx, ref, Options{}, shards...)
		harness.Must(t, err)
		harness.Equal(t, "sites", spelled(merged), spelled(whole))
		harness.Equal(t, "rows", rowsOf(merged.Full()), rowsOf(whole.Full()))
		got, gotErr := merged.Distances(ctx)
		want, wantErr := whole.Distances(ctx)
		if gotErr != nil || wantErr != nil || fmt.Sprint(pairsOf(t, got)) != fmt.Sprint(pairsOf(t, want)) {
			t.Error("the distances differ")
		}
	})
}

// fixtureRef is the reference of the shard of format 1 in testdata, whose genomes were spelled by hand.
const fixtureRef = "GATTACAGGCTTAACCGTAT"

func fixture(t testing.TB) string {
	t.Helper()
	content, err := os.ReadFile("testdata/v1.shard")
	harness.Must(t, err)
	return string(content)
}

func TestAShardOfFormat1OpensWhole(t *testing.T) {
	t.Parallel()
	c, err := merge(t.Context(), fixtureRef, Options{}, fixture(t))
	harness.Must(t, err)
	harness.Equal(t, "names", c.Names(), []string{"a.fa", "b.fa"})
	harness.Equal(t, "rows", rowsOf(c.Full()), []string{fixtureRef, "GATTGCAGGC--AACCGTAT", "--TTACAGGCTTAACCNN--"})
	d, err := c.Distances(t.Context())
	harness.Must(t, err)
	if p := d.At(0, 1); p.Compared != 12 || p.SNPs != 1 || p.TrustedSNPs != 0 {
		t.Errorf("got %+v", p)
	}
}

func TestAWrongShardIsRefused(t *testing.T) {
	t.Parallel()
	good := fixture(t)
	half := strings.Replace(good, `"of":1`, `"of":2`, 1)
	for want, shards := range map[string][]string{
		"no shard of a collection": {">a\nACGT\n"},
		"of format 2":              {strings.Replace(good, `"version":1`, `"version":2`, 1)},
		"truncated shard":          {good[:len(good)-20]},
		"more follows":             {good + good},
		"1/1 is given twice":       {good, good},
		"2/2 is missing":           {half},
		"another list":             {good, half},
		"do not fit the reference": {strings.Replace(good, "CTT>C", "CTA>C", 1)},
	} {
		if _, err := merge(t.Context(), fixtureRef, Options{}, shards...); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	_, otherRef := merge(t.Context(), fixtureRef+"A", Options{}, good)
	_, otherMask := merge(t.Context(), fixtureRef, Options{Mask: []saindex.Region{{End: 1}}}, good)
	for _, err := range []error{otherRef, otherMask} {
		if !strings.Contains(fmt.Sprint(err), "another reference, mask") {
			t.Errorf("got %v", err)
		}
	}
}

// Whatever is accepted must serve every output.
func FuzzShard(f *testing.F) {
	f.Add(fixture(f))
	f.Fuzz(func(t *testing.T, shard string) {
		c, err := merge(t.Context(), fixtureRef, Options{}, shard)
		if err != nil {
			return
		}
		d, err := c.Distances(t.Context())
		harness.Must(t, err)
		pairsOf(t, d)
		spelled(c)
		c.ConstantSites()
		if slices.ContainsFunc(rowsOf(c.Full()), func(row string) bool { return len(row) != len(fixtureRef) }) {
			t.Error("a row is not of the reference's length")
		}
	})
}
