package kmer

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func wantedBins(records []string, k int, opts saindex.Options) (bins []Bin) {
	for _, count := range slices.Sorted(maps.Values(oracle.Kmers(records, k, !opts.ForwardOnly))) {
		if len(bins) == 0 || bins[len(bins)-1].Multiplicity != count {
			bins = append(bins, Bin{Multiplicity: count})
		}
		bins[len(bins)-1].Kmers++
	}
	return bins
}

func randomK(rng *rand.Rand) int {
	return []int{1, 2, 4, 7, 8, 9, 16, 17, 21, 28, 31, 32, 33, 56, 57, 64, 101, 600}[rng.IntN(18)]
}

// streamed feeds records as FASTA, or as a text.
func streamed(rng *rand.Rand, records []string) Input {
	if rng.IntN(2) == 0 {
		return func(c *Counter) error { return c.Add(harness.Text(records...)) }
	}
	return func(c *Counter) error {
		return c.Read(fasta.NewReader(strings.NewReader(">r\n"+strings.Join(records, "\n>r\n")), "test"))
	}
}

// counterRounds is harness.Rounds in which a Counter cuts tiny input into many chunks.
func counterRounds(t *testing.T, rounds int, run func(ctx context.Context, rng *rand.Rand, records []string, k int, opts Options)) {
	t.Helper()
	harness.Rounds(t, rounds, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		run(ctx, rng, oracle.Genome(rng, 2+rng.IntN(8), 1+rng.IntN(2500)), randomK(rng), Options{Options: opts})
		if left, _ := os.ReadDir(opts.TempDir); len(left) > 0 {
			t.Errorf("%v was left behind", left)
		}
	})
}

func TestHistogramAndCount(t *testing.T) {
	t.Parallel()
	counterRounds(t, 200, func(ctx context.Context, rng *rand.Rand, records []string, k int, opts Options) {
		want := wantedBins(records, k, opts.Options)
		got, err := Histogram(ctx, harness.Text(records...), k, opts.Options)
		harness.Must(t, err)
		harness.Equal(t, fmt.Sprint("Histogram at k = ", k), got, want)
		got, err = Count(ctx, streamed(rng, records), k, opts)
		harness.Must(t, err)
		harness.Equal(t, fmt.Sprint("Count at k = ", k), got, want)
	})
}

func TestCircles(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 80, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		shapes, k := oracle.RandomShapes(rng, 1+rng.IntN(5), 1+rng.IntN(600)), randomK(rng)
		got, err := Histogram(ctx, harness.Shaped(shapes), k, opts)
		harness.Must(t, err)
		harness.Equal(t, fmt.Sprint("bins at k = ", k), got, wantedBins(shapes.Windows(k), k, opts))
		summaries, err := Sweep(ctx, harness.Shaped(shapes), k, k+5, opts)
		harness.Must(t, err)
		var want []Summary
		for own := k; own <= k+5; own++ {
			want = append(want, Summarize(own, wantedBins(shapes.Windows(own), own, opts)))
		}
		harness.Equal(t, "summaries", summaries, want)
	})
}

func TestPerSequence(t *testing.T) {
	t.Parallel()
	counterRounds(t, 20, func(ctx context.Context, _ *rand.Rand, records []string, k int, opts Options) {
		got := make([][]Bin, len(records))
		harness.Must(t, PerSequence(ctx, harness.Text(records...), k, opts.Options, func(record int, bin Bin) error {
			got[record] = append(got[record], bin)
			return nil
		}))
		for i := range records {
			harness.Equal(t, "bins", got[i], wantedBins(records[i:i+1], k, opts.Options))
		}
	})
}

func TestList(t *testing.T) {
	t.Parallel()
	type row struct {
		kmer  string
		count int
	}
	counterRounds(t, 80, func(ctx context.Context, rng *rand.Rand, records []string, k int, opts Options) {
		filter := Filter{rng.IntN(3), rng.IntN(2) * rng.IntN(9), rng.IntN(2) * rng.IntN(20)}
		var got, want []row
		for kmer, count := range oracle.Kmers(records, k, !opts.ForwardOnly) {
			if count >= filter.MinCount && (filter.MaxCount == 0 || count <= filter.MaxCount) {
				want = append(want, row{kmer, count})
			}
		}
		slices.SortFunc(want, func(a, b row) int {
			return cmp.Or(min(filter.Top, 1)*(b.count-a.count), strings.Compare(a.kmer, b.kmer))
		})
		harness.Must(t, List(ctx, streamed(rng, records), k, filter, opts, func(letters []byte, count int) error {
			got = append(got, row{string(letters), count})
			return nil
		}))
		harness.Equal(t, "k-mers", got, harness.Top(want, filter.Top))
	})
}

func TestCompare(t *testing.T) {
	t.Parallel()
	counterRounds(t, 40, func(ctx context.Context, rng *rand.Rand, records []string, k int, opts Options) {
		a, b := oracle.Kmers(records[:1], k, !opts.ForwardOnly), oracle.Kmers(records[1:], k, !opts.ForwardOnly)
		want := Overlap{OnlyA: len(a), OnlyB: len(b)}
		for kmer := range a {
			if b[kmer] > 0 {
				want = Overlap{want.Shared + 1, want.OnlyA - 1, want.OnlyB - 1}
			}
		}
		got, err := Compare(ctx, streamed(rng, records[:1]), streamed(rng, records[1:]), k, opts)
		if err != nil || got != want {
			t.Errorf("got %+v, %v; want %+v", got, err, want)
		}
	})
}

func TestSweep(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 80, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		half := oracle.Random(rng, "ACGT", 30)
		records := append(oracle.Genome(rng, 2, rng.IntN(500)), half+oracle.ReverseComplement(half), strings.Repeat("AT", rng.IntN(40)))
		low := 1 + rng.IntN(30)
		got, err := Sweep(ctx, harness.Text(records...), low, low+rng.IntN(50), opts)
		harness.Must(t, err)
		want := make([]Summary, len(got))
		for i := range want {
			want[i].K = low + i
			for _, count := range oracle.Kmers(records, low+i, !opts.ForwardOnly) {
				s := &want[i]
				s.Total, s.Distinct, s.Unique, s.MaxCount = s.Total+count, s.Distinct+1, s.Unique+1/count, max(s.MaxCount, count)
			}
		}
		harness.Equal(t, "summaries", got, want)
	})
}

func countShards(ctx context.Context, t *testing.T, rng *rand.Rand, records []string, k, of int, opts Options) (shards []Shard) {
	t.Helper()
	for _, i := range rng.Perm(of) {
		shard, err := CountShard(ctx, streamed(rng, records), k, i+1, of, opts)
		harness.Must(t, err)
		shards = append(shards, shard)
	}
	return shards
}

func TestShardsAddUp(t *testing.T) {
	t.Parallel()
	counterRounds(t, 40, func(ctx context.Context, rng *rand.Rand, records []string, k int, opts Options) {
		got, err := Merge(countShards(ctx, t, rng, records, k, 1+rng.IntN(4), opts)...)
		harness.Must(t, err)
		harness.Equal(t, "bins", got, wantedBins(records, k, opts.Options))
	})
}

func TestShardWithoutKmersStillKnowsItsInput(t *testing.T) {
	t.Parallel()
	ctx := tuning.With(t.Context(), func(v *tuning.Values) { v.KmerBatch = 50 })
	got, err := Merge(countShards(ctx, t, rand.New(rand.NewPCG(1, 1)), []string{strings.Repeat("A", 1000)}, 5, 3, Options{})...)
	harness.Must(t, err)
	harness.Equal(t, "bins", got, []Bin{{996, 1}})
}

func TestShardsAreBalancedAtAnyComposition(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	const bases, of = 40_000, 8
	for _, shard := range countShards(t.Context(), t, rng, []string{oracle.Random(rng, "AAAATTTTCG", bases)}, 21, of, Options{}) {
		if n := Summarize(21, shard.Bins).Total; n < bases/of*9/10 || n > bases/of*11/10 {
			t.Errorf("shard %d has %d of %d k-mers", shard.Index, n, bases)
		}
	}
}

func TestMergeRefusesOddShards(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	s := oracle.Random(rng, "ACGT", 300)
	good := countShards(t.Context(), t, rng, []string{s}, 9, 2, Options{})
	short := good[1]
	short.Bins = short.Bins[1:]
	for want, shards := range map[string][]Shard{
		"missing":       good[:1],
		"repeated":      {good[0], good[1], good[0]},
		"k is":          {good[0], countShards(t.Context(), t, rng, []string{s}, 11, 2, Options{})[0]},
		"one of 3":      {good[0], countShards(t.Context(), t, rng, []string{s}, 9, 3, Options{})[0]},
		"other strands": {good[0], countShards(t.Context(), t, rng, []string{s}, 9, 2, Options{Options: saindex.Options{ForwardOnly: true}})[0]},
		"its input":     {good[0], countShards(t.Context(), t, rng, []string{s[1:] + "A"}, 9, 2, Options{})[0]},
		"corrupt":       {good[0], short},
	} {
		if _, err := Merge(shards...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// One k-mer outgrows a store, and the others a table.
func TestLeastBudgetCountsAnything(t *testing.T) {
	t.Parallel()
	ctx := tuning.With(t.Context(), func(v *tuning.Values) { v.KmerStore, v.KmerTable = 1<<14, 100 })
	rng := rand.New(rand.NewPCG(1, 1))
	records := []string{strings.Repeat("A", 60_000), oracle.Random(rng, "ACGT", 60_000)}
	for _, k := range []int{21, 40} {
		opts := Options{Options: saindex.Options{Memory: 1, Threads: 2, TempDir: t.TempDir()}}
		_, err := Count(ctx, streamed(rng, records), k, opts)
		opts.Memory, _ = saindex.MemoryNeeded(err)
		if opts.Memory == 0 {
			t.Fatalf("a budget of one byte gave %v", err)
		}
		got, err := Count(ctx, streamed(rng, records), k, opts)
		harness.Must(t, err)
		harness.Equal(t, "bins", got, wantedBins(records, k, opts.Options))
		opts.TempDir = "no such folder"
		if _, err := Count(ctx, streamed(rng, records), k, opts); err == nil {
			t.Error("nothing was spilled")
		}
	}
}
