package sufsort

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

// shrunk returns a context with buckets of the given size, and perhaps wide positions.
func shrunk(t *testing.T, bucketSize int, wide bool) context.Context {
	return tuning.With(t.Context(), func(v *tuning.Values) {
		v.SuffixBucket = bucketSize
		if wide {
			v.NarrowText = 0
		}
	})
}

// ranking returns a context in which anchors are ranked however short the text is.
func ranking(ctx context.Context) context.Context {
	return tuning.With(ctx, func(v *tuning.Values) { v.ShallowDepth = 0 })
}

func collect(ctx context.Context, t *testing.T, text *dna.Text, job Job) (starts, lcp []int) {
	t.Helper()
	starts, lcp = []int{}, []int{}
	var promised uint32
	job.Visit = func(int, Block) error { return nil }
	job.Deliver = func(_ int, block Block) error {
		if block.Rank != len(starts) || block.LCP[0] != promised {
			t.Errorf("block at rank %d with LCP %d follows %d suffixes and NextLCP %d", block.Rank, block.LCP[0], len(starts), promised)
		}
		if job.Together > 0 && int(block.LCP[0]) >= job.Together {
			t.Errorf("a border parts suffixes that share %d bases", block.LCP[0])
		}
		starts, promised = append(starts, block.Starts...), block.NextLCP
		for _, shared := range block.LCP {
			lcp = append(lcp, int(shared))
		}
		return nil
	}
	if err := Sort(ctx, text, job); err != nil {
		t.Fatal(err)
	}
	return starts, lcp
}

func expectArrays(ctx context.Context, t *testing.T, records []string, both bool, job Job, sort func(string) []int) {
	t.Helper()
	text, joined := oracle.Pack(records...), oracle.Joined(records, both)
	if both {
		text = text.BothStrands()
	}
	want := sort(joined)
	starts, lcp := collect(ctx, t, text, job)
	if !slices.Equal(starts, want) {
		t.Fatalf("wrong suffix array for %q (both strands: %v)", records, both)
	}
	if !slices.Equal(lcp, oracle.LCP(joined, want)) {
		t.Fatalf("wrong LCP array for %q (both strands: %v)", records, both)
	}
}

func TestEveryShortString(t *testing.T) {
	t.Parallel()
	ctx := shrunk(t, 1, false)
	var extend func(s string)
	extend = func(s string) {
		expectArrays(ctx, t, []string{s}, len(s)%2 == 1, Job{Threads: 1}, oracle.SortSuffixes)
		if len(s) < 6 {
			for _, letter := range dna.Letters {
				extend(s + string(letter))
			}
		}
	}
	extend("")
}

func TestRandomGenomes(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for range 250 {
		ctx := shrunk(t, 1<<rng.IntN(12), rng.IntN(2) == 0)
		if rng.IntN(2) == 0 {
			ctx = ranking(ctx)
		}
		records := oracle.Genome(rng, 1+rng.IntN(3), 1+rng.IntN(3000))
		job := Job{Threads: 1 + rng.IntN(4), Together: rng.IntN(4)}
		expectArrays(ctx, t, records, rng.IntN(2) == 0, job, oracle.SortSuffixes)
	}
}

func TestDegenerateInputAgainstTextbookDoubling(t *testing.T) {
	t.Parallel()
	ctx := shrunk(t, 100, false)
	for name, s := range oracle.Degenerate(2500) {
		t.Run(name, func(t *testing.T) {
			expectArrays(ctx, t, []string{s, "G" + s[:1900] + "G"}, true, Job{Threads: 3}, oracle.DoubleSuffixes)
		})
	}
}

func TestNearIdenticalStrains(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(6, 6))
	for range 100 {
		ctx := ranking(shrunk(t, 1<<rng.IntN(12), rng.IntN(2) == 0))
		ancestor := oracle.Random(rng, "ACGT", 300) + oracle.Genome(rng, 1, 400)[0]
		strains := make([]string, 2+rng.IntN(6))
		for i := range strains {
			strain := []byte(ancestor[rng.IntN(40) : len(ancestor)-rng.IntN(40)])
			for range rng.IntN(12) {
				strain[rng.IntN(len(strain))] = dna.Letters[rng.IntN(len(dna.Letters))]
			}
			strains[i] = string(strain)
		}
		expectArrays(ctx, t, strains, rng.IntN(2) == 0, Job{Threads: 1 + rng.IntN(3)}, oracle.SortSuffixes)
	}
}

func TestTwinsLongerThanALinkCounts(t *testing.T) {
	t.Parallel()
	// No 40 random bases recur, so each suffix of the second twin follows that of the first.
	const length, unique = maxLinkLCP + 1000, 40
	twin, seen := oracle.Random(rand.New(rand.NewPCG(7, 7)), "ACGT", length), 0
	starts, lcp := collect(t.Context(), t, oracle.Pack(twin, twin), Job{})
	for i, p := range starts {
		if own := p - (length + 1); own >= 0 && own <= length-unique {
			seen++
			if starts[i-1] != own || lcp[i] != length-own {
				t.Fatalf("suffix %d follows %d with LCP %d, want %d with %d", p, starts[i-1], lcp[i], own, length-own)
			}
		}
	}
	if seen != length-unique+1 {
		t.Fatalf("saw %d suffixes of the second twin, want %d", seen, length-unique+1)
	}
}

func expectSubset(ctx context.Context, t *testing.T, records []string, shape anchor.Shape, job Job) (wasOwnSample bool) {
	t.Helper()
	text, joined := oracle.Pack(records...), oracle.Joined(records, false)
	subset, err := anchor.Find(ctx, text, shape, 1)
	if err != nil {
		t.Fatal(err)
	}
	job.Subset = subset
	want := slices.DeleteFunc(oracle.SortSuffixes(joined), func(p int) bool { return subset.Behind(p) > 0 })
	starts, lcp := collect(ctx, t, text, job)
	if !slices.Equal(starts, want) || !slices.Equal(lcp, oracle.LCP(joined, want)) {
		t.Fatalf("wrong sparse arrays for %q", records)
	}
	return isOwnSample(subset, text)
}

func TestSubset(t *testing.T) {
	t.Parallel()
	ctx := shrunk(t, 20, false)
	rng := rand.New(rand.NewPCG(2, 2))
	for range 60 {
		expectSubset(ctx, t, oracle.Genome(rng, 2, 3000), anchor.Shape{Gap: 2 + rng.IntN(anchor.MaxGap-1)}, Job{})
	}
}

func TestSparseAnchorsAreTheirOwnSample(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(8, 8))
	ownSamples := 0
	for range 150 {
		ctx := ranking(shrunk(t, 1<<rng.IntN(10), rng.IntN(2) == 0))
		// The run of N keeps the anchors sparse, though a tandem run may be all anchors.
		records := append(oracle.Genome(rng, 1+rng.IntN(3), 1200), strings.Repeat("N", 20_000))
		records = append(records, records[0], strings.Repeat(oracle.Random(rng, "ACGT", 1+rng.IntN(20)), 20+rng.IntN(60)))
		if expectSubset(ctx, t, records, anchor.Shape{Gap: 2 + rng.IntN(anchor.MaxGap-1)}, Job{Threads: 1 + rng.IntN(3), Together: rng.IntN(9)}) {
			ownSamples++
		}
	}
	if ownSamples < 100 {
		t.Errorf("only %d subsets were ranked as they are", ownSamples)
	}
}

func TestDepth(t *testing.T) {
	t.Parallel()
	ctx := shrunk(t, 20, false)
	rng := rand.New(rand.NewPCG(3, 3))
	for range 60 {
		records, depth := oracle.Genome(rng, 2, 1500), 1+rng.IntN(120)
		joined := oracle.Joined(records, false)
		want := oracle.SortSuffixes(joined)
		wantLCP := oracle.LCP(joined, want)
		starts, lcp := collect(ctx, t, oracle.Pack(records...), Job{Depth: depth})
		cut := func(p int) string { return oracle.Suffix(joined[:min(p+depth, len(joined))], p) }
		for i := range want {
			if cut(starts[i]) != cut(want[i]) || min(lcp[i], depth) != min(wantLCP[i], depth) {
				t.Fatalf("rank %d is wrong at depth %d for %q", i, depth, records)
			}
		}
	}
}

func TestLeastBudgetGivesTheSameArrays(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(4, 4))
	for round := range 20 {
		ctx := shrunk(t, 16, round%2 == 0)
		records := append(oracle.Genome(rng, 20, 500), oracle.Random(rng, "ACGT", 4000))
		job := Job{Threads: 2, Visit: func(int, Block) error { return nil }}
		text := oracle.Pack(records...)
		need, refused := errors.AsType[*memory.NeedError](Sort(memory.WithLimit(ctx, 1), text, job))
		if !refused {
			t.Fatal("a budget of one byte was not refused")
		}
		if Sort(memory.WithLimit(ctx, need.Need-1), text, job) == nil {
			t.Fatal("a budget below the stated need was not refused")
		}
		expectArrays(memory.WithLimit(ctx, need.Need), t, records, false, job, oracle.SortSuffixes)
	}
}

func TestCancelledContextStops(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Sort(ctx, oracle.Pack("ACGT"), Job{}); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want context.Canceled", err)
	}
}
