package collection

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

func TestOnlyUnrelatedPairsArePassedOver(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	genome, stranger := oracle.Random(rng, "ACGT", 300_000), oracle.Random(rng, "ACGT", 300_000)
	for name, c := range map[string]struct {
		bases     string
		isRelated bool
	}{
		"reversed, at 85%":    {oracle.ReverseComplement(oracle.Mutate(rng, genome, 0.15)), true},
		"a twentieth, at 95%": {oracle.Mutate(rng, genome[:15_000], 0.05) + stranger, true},
		"too short to tell":   {stranger[:3000], true},
		"empty":               {"", true},
		"a stranger":          {stranger, false},
	} {
		a, b := newSketch(harness.Text(genome)), newSketch(harness.Text(c.bases))
		if a.mayBeRelatedTo(b) != c.isRelated || b.mayBeRelatedTo(a) != c.isRelated || a.isReferenceFor(b) == b.isReferenceFor(a) {
			t.Errorf("%s: the pair is misjudged, or its order matters", name)
		}
	}
}

func TestShardsOfAllPairsFollowEachOther(t *testing.T) {
	t.Parallel()
	ref := oracle.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", 2000)
	var genomes []string
	for i := range 9 {
		genomes = append(genomes, oracle.ChangeAt(ref, 200*i+150))
	}
	for of := 1; of < 50; of += 8 {
		var got, want []string
		for index := 1; index <= of; index++ {
			d, err := AllPairs(t.Context(), sourcesOf(genomes...), AllPairsOptions{Shard: Shard{index, of}})
			harness.Must(t, err)
			pairs := pairsOf(t, d)
			if unlinked, alone, _ := d.Unlinked(t.Context()); len(pairs) > 36/of+1 || unlinked > 0 || alone != nil {
				t.Errorf("shard %d/%d has %d pairs, %d unlinked", index, of, len(pairs), unlinked)
			}
			for _, p := range pairs {
				got = append(got, fmt.Sprint(p.A, p.B, p.TrustedSNPs))
			}
		}
		for a := range genomes {
			for b := a + 1; b < len(genomes); b++ {
				want = append(want, fmt.Sprint(a, b, 2))
			}
		}
		harness.Equal(t, fmt.Sprint(of, " shards"), got, want)
	}
}

func TestAPlasmidOrAFragmentMakesNoLink(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	x, y, plasmid := oracle.Random(rng, "ACGT", 9000), oracle.Random(rng, "ACGT", 9000), oracle.Random(rng, "ACGT", 1000)
	sources := sourcesOf(x+plasmid, y+plasmid, x[:4999], x[:5000], "")
	for share, want := range map[float64][]int{0: {0, 1, 0, 0, 2}, 0.1: {0, 0, 0, 0, 1}, 1: {0, 1, 2, 3, 4}} {
		d, err := AllPairs(t.Context(), sources, AllPairsOptions{Options: Options{MinShare: share}})
		harness.Must(t, err)
		clusters, err := d.Clusters(t.Context(), 0)
		harness.Must(t, err)
		harness.Equal(t, fmt.Sprint("clusters at ", share), clusters, want)
		if share == 0 && (d.At(0, 2).IsLinked || !d.At(3, 0).IsLinked || !d.At(0, 1).IsRelated() || d.At(0, 4).IsRelated()) {
			t.Errorf("got %+v", pairsOf(t, d))
		}
	}
}

func TestOnlyManyAlikeGenomesAreSaidToBe(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	ref := oracle.Random(rng, "ACGT", 5000)
	for c, want := range map[struct {
		genomes int
		rate    float64
	}]bool{{20, 0.002}: true, {19, 0.002}: false, {30, 0.05}: false} {
		var sketches []sketch
		for range c.genomes {
			sketches = append(sketches, newSketch(harness.Text(oracle.Mutate(rng, ref, c.rate))))
		}
		if areManyAndAlike(sketches) != want {
			t.Errorf("%+v: got %t", c, !want)
		}
	}
}
