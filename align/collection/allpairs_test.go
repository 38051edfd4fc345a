package distance

import (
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
		a, b := NewSketch(harness.Text(genome)), NewSketch(harness.Text(c.bases))
		if mayBeRelated(a, b) != c.isRelated || mayBeRelated(b, a) != c.isRelated || a.isReferenceFor(b) == b.isReferenceFor(a) {
			t.Errorf("%s: the pair is misjudged, or its order matters", name)
		}
	}
}

func TestShardsFollowEachOther(t *testing.T) {
	t.Parallel()
	sketches := make([]Sketch, 9)
	for of := 1; of < 50; of += 6 {
		whole, next := NewTable(sketches), 0
		for index := 1; index <= of; index++ {
			shard := NewTable(sketches)
			shard.KeepShard(index, of)
			for _, p := range shard.Pairs {
				if want, found := whole.Pairs[next], whole.At(p.B, p.A); p.A != want.A || p.B != want.B || found.A != p.A || found.B != p.B {
					t.Fatalf("shard %d/%d has %v, want %v", index, of, p, want)
				}
				next++
			}
			if len(shard.Pairs) > 36/of+1 {
				t.Errorf("shard %d/%d has %d pairs", index, of, len(shard.Pairs))
			}
		}
		if next != 36 {
			t.Errorf("%d shards have %d pairs", of, next)
		}
	}
}

func TestCluster(t *testing.T) {
	t.Parallel()
	table := NewTable(make([]Sketch, 5))
	identities := map[[2]int]float64{{0, 3}: 99, {0, 4}: 95, {3, 4}: 93, {1, 2}: 98}
	for i, p := range table.Pairs {
		if identity, isRelated := identities[[2]int{p.A, p.B}]; isRelated {
			table.Pairs[i].Identity = identity
		}
	}
	root := table.Cluster()
	harness.Equal(t, "leaves", root.Leaves(), []int{0, 3, 4, 1, 2})
	harness.Equal(t, "distances", []float64{root.Distance, root.Left.Distance, root.Left.Left.Distance, root.Right.Distance}, []float64{Unrelated, 6, 1, 2})
}
